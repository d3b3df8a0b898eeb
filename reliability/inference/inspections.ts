/** How the non-parametric method takes failures that were only found at inspections. */
import { countAtMost } from '../component.ts'
import { refusal } from '../diagnostic.ts'
import type { InputError } from '../input-error.ts'
import { type Interval, type LifeData, type Observation, tally } from './life-data.ts'

/** Where a failure of an interval from 0 is put. */
export const JUST_AFTER_ZERO = 1e-300

/**
 * The earliest that an interval's failures can have been, so that no time inside it is flattered.
 * It is later than the inspection by more than the rounding of a change of unit.
 */
export const startOf = ({ after, by }: Interval): number =>
  Math.min(by, Math.max(JUST_AFTER_ZERO, after * (1 + 1e-11)))

/** The same test, with each interval's failures at one time. */
export function withFailuresAt(timeOf: (interval: Interval) => number, data: LifeData): LifeData {
  if (data.intervals.length === 0) return data
  const observations: Observation[] = data.intervals.map(interval => ({
    time: timeOf(interval),
    failed: true,
    quantity: interval.failed
  }))
  data.times.forEach((time, index) => {
    observations.push({ time, failed: true, quantity: data.failed[index] })
    observations.push({ time, failed: false, quantity: data.withdrawn[index] })
  })
  return { ...tally(observations), entries: data.entries }
}

/** Only on a common schedule is it known how many units were at risk of each failure. */
export function checkSchedule({ intervals, times, failed, entries }: LifeData): void {
  if (intervals.some(({ after }, index) => index > 0 && after < intervals[index - 1].by))
    throw offSchedule('the intervals in which units failed overlap')
  for (const { after, by } of intervals) {
    const next = countAtMost(times, after)
    if (times[next] < by) {
      const event = failed[next] > 0 ? 'failed at a known time' : 'was withdrawn'
      throw offSchedule(`a unit ${event} inside an interval in which another failed`)
    }
    if (entries.times[countAtMost(entries.times, after)] < by)
      throw offSchedule('a unit came under observation inside an interval in which another failed')
  }
}

function offSchedule(cause: string): InputError {
  const problem =
    `${cause}, and the non-parametric method ` + `needs all units inspected at the same ages`
  const hint = 'Fit a distribution, which takes any intervals: add "method: weibull", for example.'
  return refusal('uneven-inspections', problem, hint)
}
