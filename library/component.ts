/** Finds one type's entry, fits it, and gives the curve of a single such component. */
import { existsSync } from 'node:fs'
import type { ComponentEntry } from '../config/components/component-entry.ts'
import { inspectComponent, type Inspection } from '../config/components/component.ts'
import { closest, quote } from '../config/formats/wording.ts'
import { homeAt } from '../node/home/home.ts'
import { checkedCounts, type ComponentModel } from '../reliability/component.ts'
import type { Curve } from '../reliability/curve.ts'
import { InputError } from '../reliability/input-error.ts'
import { type GridReach, gridReach, timesWithin } from '../reliability/reach.ts'
import type { ComponentOptions } from './public/types.ts'

const DEFAULT_STEPS = 100

export interface Examination {
  readonly entry: ComponentEntry
  readonly inspection: Inspection
  readonly curve: Curve
  /** What a designer who asked for these times would be told. */
  readonly reach: GridReach
  readonly warnings: string[]
}

export async function examineComponent(
  type: string,
  options: ComponentOptions
): Promise<Examination> {
  const entry = await findEntry(type, options)
  const inspection = await inspectComponent(entry)
  const { model, reach, timeless, warnings, warningsAt } = inspection.component
  const span = inspection.span ?? [0, timeless === true ? 0 : wornOutBy(model)]
  const times = options.times ?? timesOver(span)
  const ascending = times.toSorted((one, other) => one - other)
  const supported = timesWithin(ascending, reach.supported)
  const tested = timesWithin(ascending, reach.tested)
  return {
    entry,
    inspection,
    curve: curveOf(model, times, entry),
    reach: gridReach(ascending, supported, tested),
    warnings: [...warnings, ...warningsAt(times)]
  }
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
  const { components } =
    chain === undefined
      ? (await import('../config/node-config.ts')).loadNodeConfig(file)
      : (await import('../config/chain.ts')).loadChain(file)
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

function timesOver([first, last]: readonly [number, number]): number[] {
  if (first === last) return [last]
  return Array.from({ length: DEFAULT_STEPS + 1 }, (_, step) =>
    step === DEFAULT_STEPS ? last : first + ((last - first) * step) / DEFAULT_STEPS
  )
}

/** The first round time by which 95% of components have failed. */
function wornOutBy(model: ComponentModel): number {
  const round = Array.from({ length: 61 }, (_, power) =>
    [1, 2, 5].map(digit => Number(`${digit}e${power - 30}`))
  ).flat()
  const isWornOut = (time: number): boolean => model.survivorCounts(1, [time])[0][1] <= 0.05
  return round.find(isWornOut) ?? round[round.length - 1]
}

function curveOf(model: ComponentModel, times: readonly number[], entry: ComponentEntry): Curve {
  try {
    const rows = checkedCounts(model, 1, times)
    return { times, survival: rows.map(row => row[1]), failure: rows.map(row => row[0]) }
  } catch (error) {
    throw error instanceof InputError ? error.at(entry.place) : error
  }
}
