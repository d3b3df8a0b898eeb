/** Which ages a test watched, and with how few units, when some came under observation late. */
import { countAtMost } from '../component.ts'
import { type LifeData, totals, unitsAtRisk, unitsRemaining } from './life-data.ts'

/** Consecutive entries. Their times are not needed. */
export interface EntryGroup {
  readonly entered: number
  /** The fewest units that were under observation as one of them came. */
  readonly fewest: number
}

export interface Watch {
  /** Survival is conditional on reaching this age. Entries up to it count as there from 0. */
  readonly start: number
  /** One for each later time of entry, up to the gap. */
  readonly arrivals: readonly EntryGroup[]
  /** The time of the first entry that found no unit, or next to none, under observation. */
  readonly gap?: number
}

/** So many units can speak for the early ages. */
const ENOUGH = 10
/** Shares of the typical age: the latest first entry, and the range in which the start is put. */
const SLIGHTLY_LATE = 0.05
const EARLIEST_START = 0.01
const LATEST_START = 0.1
/** So few cannot speak for ten times as many that are still to come. */
const NEXT_TO_NONE = 2

/** Of data with no intervals. */
export function watchOf(data: LifeData): Watch {
  const { times, failed, withdrawn, entries } = data
  if (entries.times.length === 0) return { start: 0, arrivals: [] }
  let toCome = entries.units.reduce((sum, units) => sum + units, 0)
  let present = totals(data).tested - toCome
  const start = startAge(data, present)
  const arrivals: EntryGroup[] = []
  let next = 0
  for (const [index, time] of entries.times.entries()) {
    for (; times[next] < time; next++) present -= failed[next] + withdrawn[next]
    // Units withdrawn at this time outlived it, and so hand over with no gap.
    const fewest = present - (times[next] === time ? failed[next] : 0)
    const entered = entries.units[index]
    if (time > start) {
      if (fewest <= NEXT_TO_NONE && 10 * fewest <= toCome) return { start, arrivals, gap: time }
      arrivals.push({ entered, fewest })
    }
    present += entered
    toCome -= entered
  }
  return { start, arrivals }
}

/** Field data begin with one unit, which would otherwise hold the whole curve down. */
function startAge(data: LifeData, fromZero: number): number {
  if (fromZero >= ENOUGH) return 0
  const { times, units } = data.entries
  const typical = typicalAge(data)
  if (fromZero === 0 && times[0] > SLIGHTLY_LATE * typical) return 0
  let start = 0
  let gained = 0
  for (const [index, time] of times.entries()) {
    // Failures before the start are missed, so it is no later than it need be.
    const latest = fromZero + gained < ENOUGH ? LATEST_START : EARLIEST_START
    if (time > latest * typical) break
    start = time
    gained += units[index]
  }
  return gained > fromZero ? start : 0
}

/** The product-limit median or, if earlier, the age by which half of the units had left. */
function typicalAge(data: LifeData): number {
  const atRisk = unitsAtRisk(data)
  const remaining = unitsRemaining(data)
  let surviving = 1
  for (const [index, time] of data.times.entries()) {
    if (data.failed[index] > 0) surviving *= 1 - data.failed[index] / atRisk[index]
    if (surviving <= 0.5 || remaining[index + 1] <= remaining[0] / 2) return time
  }
  return 0
}

/** Groups of at least `least` entries. Too few left over join the last, or stand alone. */
export function groupsOfEntries(arrivals: readonly EntryGroup[], least: number): EntryGroup[] {
  const groups: { entered: number; fewest: number }[] = []
  let left = arrivals.reduce((sum, { entered }) => sum + entered, 0)
  for (const { entered, fewest } of arrivals) {
    const last = groups.at(-1)
    if (last !== undefined && (last.entered < least || left < least)) {
      last.entered += entered
      last.fewest = Math.min(last.fewest, fewest)
    } else groups.push({ entered, fewest })
    left -= entered
  }
  return groups
}

/**
 * From the units that have not left by a time, those still to enter among them: the fewest that
 * were under observation at any age until then. Survival is no better known than at that age.
 *
 * For any k it is at least the lesser of two counts: the fewest that the first k groups found, and
 * the units remaining without the later groups. The first falls with k and the second rises, so the
 * best k is where they cross. With a group for each time of entry, that is exact.
 */
export function fewestWatched(groups: readonly EntryGroup[]): (remaining: number) => number {
  const toCome = new Float64Array(groups.length + 1)
  for (let index = groups.length - 1; index >= 0; index--)
    toCome[index] = toCome[index + 1] + groups[index].entered
  let lowest = Infinity
  const fewest = groups.map(group => (lowest = Math.min(lowest, group.fewest)))
  // Negated, so that they ascend.
  const crossings = fewest.map((count, index) => -(count + toCome[index + 1]))
  return remaining => {
    const crossed = countAtMost(crossings, -remaining)
    return Math.max(fewest.at(crossed) ?? 0, remaining - toCome[crossed])
  }
}
