import type { ComponentModel } from '../reliability/component.ts'
import { InputError } from '../reliability/input-error.ts'
import { nonparametricModel } from '../reliability/nonparametric.ts'
import { type ComponentEntry, DEFAULT_SMOOTHING } from './component-entry.ts'

export interface Component {
  readonly model: ComponentModel
  /** The unit in which `model` takes its times. */
  readonly unit?: string
  readonly method: string
  readonly smoothing?: number
  /** For the owner of the data. They name files and lines, never a lifetime. */
  readonly warnings: string[]
}

/** Reads the data that an entry names, and fits its model. */
export async function loadComponent (entry: ComponentEntry): Promise<Component> {
  const { data, prior, smoothing, unit, place } = entry
  if (smoothing !== 0) {
    throw new InputError(
      `smoothing is not available yet, and this component asks for ${smoothing}${smoothing === DEFAULT_SMOOTHING ? ', the default' : ''}`,
      'Write "smoothing: 0" to use the paper\'s estimator. With it, a designer can work out from the curve how many of your tested units outlived each time.',
      place
    )
  }
  // Imported late, so that a party without data files never loads the CSV parser.
  const { readLifetimes } = await import('./lifetimes.ts')
  const { lifetimes, warnings } = readLifetimes(data)
  return { model: nonparametricModel(lifetimes, prior), unit, method: 'nonparametric', smoothing, warnings }
}
