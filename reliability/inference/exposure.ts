/** The ages through which units were seen to work. */
import type { Family, LogScale } from './families.ts'
import { refusal } from '../diagnostic.ts'
import { type LifeData, totals } from './life-data.ts'

interface Exposure {
  /**
   * The longest that a unit was seen to work. Nothing bounds the hazard at a later time, so a prior
   * set there would swamp the data.
   */
  readonly reference: number
  /** Ascending. */
  readonly times: Float64Array
  /** The units last seen working at each time, less those that entered then. */
  readonly outlived: Float64Array
}

export function exposureOf(data: LifeData): Exposure {
  const { times, outlived } = netSurvivals(data)
  const lastSurvival = times[outlived.findLastIndex(count => count > 0)] ?? 0
  const lastFailure = data.times[data.failed.findLastIndex(count => count > 0)] ?? 0
  const reference = Math.max(lastSurvival, lastFailure)
  if (reference > 0) return { reference, times, outlived }
  if (data.intervals.length > 0) {
    throw refusal(
      'no-fit',
      'every unit had failed by its first inspection, so the lifetimes could be as short as ' +
        'anything and no distribution can be fitted',
      'Add the units that were found working, or the last time at which each failed unit ' +
        'was seen to work.'
    )
  }
  const problem = 'no unit was on test for any time, so no distribution can be fitted'
  throw refusal('no-fit', problem, 'Check that the right column holds the times.')
}

/** Counting first lets an entry cancel a survival to the same time exactly. */
function netSurvivals(data: LifeData): Pick<Exposure, 'times' | 'outlived'> {
  const { intervals, entries } = data
  if (intervals.length === 0 && entries.times.length === 0)
    return { times: data.times, outlived: data.withdrawn }
  const all = new Float64Array(data.times.length + entries.times.length + intervals.length)
  all.set(data.times)
  all.set(entries.times, data.times.length)
  all.set(
    intervals.map(({ after }) => after),
    data.times.length + entries.times.length
  )
  const times = all.sort().filter((time, index) => index === 0 || time !== all[index - 1])
  const outlived = new Float64Array(times.length)
  data.times.forEach((time, index) => (outlived[indexOf(times, time)] += data.withdrawn[index]))
  entries.times.forEach((time, index) => (outlived[indexOf(times, time)] -= entries.units[index]))
  for (const { after, failed } of intervals) outlived[indexOf(times, after)] += failed
  return { times, outlived }
}

function indexOf(ascending: Float64Array, time: number): number {
  let [low, high] = [0, ascending.length - 1]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (ascending[middle] < time) low = middle + 1
    else high = middle
  }
  return low
}

const LOG_SURVIVAL_THAT_MATTERS = Math.log(0.99)

/**
 * Whether every unit entered late, and over 1% may have failed before the earliest did. `fit` is
 * absent where the data show too little to tell.
 */
export function isStartUnseen(family: Family, data: LifeData, fit?: LogScale): boolean {
  const late = data.entries.units.reduce((sum, units) => sum + units, 0)
  if (late < totals(data).tested) return false
  if (fit === undefined) return true
  const z = (Math.log(data.entries.times[0]) - fit.location) / fit.spread
  return family.standard(fit.spread).logSurvival(z) < LOG_SURVIVAL_THAT_MATTERS
}
