/** Finds one type's entry, fits it, and gives the curve of a single such component. */
import { existsSync } from 'node:fs'
import type { Chain } from '../config/chain.ts'
import type { ComponentEntry } from '../config/components/component-entry.ts'
import {
  type Component,
  inspectComponent,
  type Inspection
} from '../config/components/component.ts'
import { closest, quote } from '../config/formats/wording.ts'
import { homeAt } from '../node/home/home.ts'
import { checkedCounts, type ComponentModel, isLater } from '../reliability/component.ts'
import type { Curve } from '../reliability/curve.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { compareFits, type FamilyFit } from '../reliability/goodness/fit-test.ts'
import { InputError } from '../reliability/input-error.ts'
import { type GridReach, gridReach, type Reach, timesWithin } from '../reliability/reach.ts'
import { ROUND_TIMES } from '../views/time-grid.ts'
import type { Known } from './component-page.ts'
import { type ComponentSummary, summariseComponent } from './component-summary.ts'
import type { ComponentOptions } from './public/types.ts'

const DEFAULT_STEPS = 100
/** The confidence of the lower bound that an owner is shown. */
const CONFIDENCE = 0.9
const SAMPLED_TIMES = 11

export interface FittedComponent {
  readonly entry: ComponentEntry
  readonly inspection: Inspection
  readonly curve: Curve
  /** What a designer who asked for these times would be told. */
  readonly reach: GridReach
  readonly diagnostics: readonly Diagnostic[]
}

export interface SampleRow {
  readonly time: number
  readonly survival: number
  readonly failure: number
  readonly lower?: number
  readonly basis: 'tested' | 'extrapolated' | 'unsupported'
}

/** All that an owner is shown of a component, as plain data. */
export interface ComponentReport extends Omit<FittedComponent, 'inspection'> {
  readonly summary: ComponentSummary
  /** The ages to which the data support the curve and the test ran, where there is a limit. */
  readonly limits: Partial<Reach>
  /** The confidence of each sample's `lower`. */
  readonly confidence: number
  /** The curve at every time that was asked for, or else at a few of its times. */
  readonly samples: readonly SampleRow[]
  /** Of a life test: every family's fit to it. */
  readonly fits?: readonly FamilyFit[]
  /** Where component.html was written, if `out` was given. */
  readonly page?: string
}

export async function fitComponent(
  type: string,
  options: ComponentOptions
): Promise<FittedComponent> {
  return fitEntry(await findEntry(type, options), options.times)
}

export async function fitEntry(
  entry: ComponentEntry,
  asked?: readonly number[]
): Promise<FittedComponent> {
  const inspection = await inspectComponent(entry)
  const { model, reach, warnings, warningsAt } = inspection.component
  const times = asked ?? ownTimes(inspection)
  const ascending = times.toSorted((one, other) => one - other)
  const supported = timesWithin(ascending, reach.supported)
  const tested = timesWithin(ascending, reach.tested)
  return {
    entry,
    inspection,
    curve: curveOf(model, times, entry),
    reach: gridReach(ascending, supported, tested),
    diagnostics: [...warnings, ...warningsAt(times)]
  }
}

/** What both the terminal and the pages show. */
export function knownOf(type: string, { entry, inspection, diagnostics }: FittedComponent): Known {
  const { test } = inspection
  const fits = test && compareFits(test, 'method' in entry ? entry : undefined)
  const summary = summariseComponent(inspection)
  return { type, entry, summary, diagnostics, fits, confidence: CONFIDENCE }
}

export async function reportComponent(
  type: string,
  options: ComponentOptions & { readonly out?: string }
): Promise<ComponentReport> {
  const { inspection, ...fitted } = await fitComponent(type, options)
  const { component } = inspection
  const known = knownOf(type, { inspection, ...fitted })
  const { summary, fits } = known
  let page: string | undefined
  if (options.out !== undefined) {
    const { writeComponentPage } = await import('./component-page.ts')
    page = writeComponentPage(options.out, known, inspection, ownTimes(inspection))
  }
  const limits = Object.entries(component.reach).filter(([, age]) => age !== Infinity)
  return {
    ...fitted,
    summary,
    fits,
    page,
    limits: Object.fromEntries(limits),
    confidence: CONFIDENCE,
    samples: sampleRows(component, fitted.curve, options.times?.length ?? SAMPLED_TIMES)
  }
}

function sampleRows({ model, reach }: Component, curve: Curve, most: number): SampleRow[] {
  const { times, survival, failure } = curve
  const count = Math.min(most, times.length)
  const indices = Array.from({ length: count }, (_, row) =>
    Math.round((row * (times.length - 1)) / Math.max(1, count - 1))
  )
  const sampled = indices.map(index => times[index])
  const bounds = model.limits?.(sampled, CONFIDENCE)
  return indices.map((index, row) => ({
    time: times[index],
    survival: survival[index],
    failure: failure[index],
    // As in a run, the bound is never above the estimate.
    lower: bounds && Math.min(survival[index], bounds[row].working),
    basis: basisAt(times[index], reach)
  }))
}

function basisAt(time: number, { supported, tested }: Reach): SampleRow['basis'] {
  if (isLater(time, supported)) return 'unsupported'
  return isLater(time, tested) ? 'extrapolated' : 'tested'
}

/** What reads the file that holds the entries. */
export async function loaderFor({
  chain
}: ComponentOptions): Promise<(file: string) => Pick<Chain, 'components'>> {
  return chain === undefined
    ? (await import('../config/node-config.ts')).loadNodeConfig
    : (await import('../config/chain.ts')).loadChain
}

async function findEntry(type: string, { chain, home }: ComponentOptions): Promise<ComponentEntry> {
  const file = chain ?? homeAt(home).configFile
  if (chain === undefined && !existsSync(file)) {
    throw new InputError(
      'there is no such file',
      'Name your folder with --home, make one with "survseal init", ' +
        'or read a chain file with --chain.',
      { file }
    )
  }
  const { components } = (await loaderFor({ chain }))(file)
  const entry = components.get(type)
  if (entry !== undefined) return entry
  const suggestion = closest(type, components.keys())
  const known =
    components.size === 0 ? 'Add one.' : `It has ${[...components.keys()].map(quote).join(', ')}.`
  throw new InputError(
    `"components" has no entry for the type ${quote(type)}`,
    suggestion === undefined ? known : `Did you mean ${quote(suggestion)}?`,
    { file }
  )
}

/** The times that the data cover, or else those until the component has worn out. */
export function ownTimes({ span, component }: Inspection): number[] {
  const [first, last] = span ?? [0, component.timeless === true ? 0 : wornOutBy(component.model)]
  if (first === last) return [last]
  return Array.from({ length: DEFAULT_STEPS + 1 }, (_, step) =>
    step === DEFAULT_STEPS ? last : first + ((last - first) * step) / DEFAULT_STEPS
  )
}

/** The first round time by which 95% of components have failed. */
function wornOutBy(model: ComponentModel): number {
  const isWornOut = (time: number): boolean => model.survivorCounts(1, [time])[0][1] <= 0.05
  return ROUND_TIMES.find(isWornOut) ?? ROUND_TIMES[ROUND_TIMES.length - 1]
}

function curveOf(model: ComponentModel, times: readonly number[], entry: ComponentEntry): Curve {
  try {
    const rows = checkedCounts(model, 1, times)
    return { times, survival: rows.map(row => row[1]), failure: rows.map(row => row[0]) }
  } catch (error) {
    throw error instanceof InputError ? error.at(entry.place) : error
  }
}
