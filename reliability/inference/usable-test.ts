/** The part of a test that the non-parametric method can use, in the form that it needs. */
import { countAtMost } from '../component.ts'
import { refusal } from '../diagnostic.ts'
import { checkSchedule, startOf, withFailuresAt } from './inspections.ts'
import { type Watch, watchOf } from './late-entry.ts'
import { type LifeData, totals } from './life-data.ts'

export interface UsableTest extends Watch {
  /** The test as it was recorded, but stopped at the gap. */
  readonly recorded: LifeData
  /** The same, with each interval's failures at its start. */
  readonly data: LifeData
}

export function usableTest(whole: LifeData): UsableTest {
  checkSchedule(whole)
  const data = withFailuresAt(startOf, whole)
  const watch = watchOf(data)
  if (watch.gap === undefined) return { ...watch, recorded: whole, data }
  const recorded = stoppedAt(watch.gap, whole)
  if (totals(recorded).tested === 0) {
    throw refusal(
      'all-entered-late',
      'every unit came under observation late, the first well after time 0, ' +
        'so the data do not show how many fail before that age',
      'Fit a distribution, which extrapolates to the early ages: add "method: weibull", ' +
        'for example. Or add units that were observed from new.'
    )
  }
  return { ...watch, recorded, data: withFailuresAt(startOf, recorded) }
}

/** Units still running at `end`, which is a time of entry, are withdrawn. Later ones never come. */
function stoppedAt(end: number, whole: LifeData): LifeData {
  const kept = countAtMost(whole.times, end)
  const entered = countAtMost(whole.entries.times, end) - 1
  const before: LifeData = {
    times: whole.times.slice(0, kept),
    failed: whole.failed.slice(0, kept),
    withdrawn: whole.withdrawn.slice(0, kept),
    intervals: whole.intervals.filter(({ by }) => by <= end),
    entries: {
      times: whole.entries.times.slice(0, entered),
      units: whole.entries.units.slice(0, entered)
    }
  }
  const neverCome = whole.entries.units.subarray(entered).reduce((sum, units) => sum + units, 0)
  const running = totals(whole).tested - neverCome - totals(before).tested
  if (running === 0) return before
  if (before.times.at(-1) === end) {
    const withdrawn = before.withdrawn.with(-1, before.withdrawn[kept - 1] + running)
    return { ...before, withdrawn }
  }
  return {
    ...before,
    times: Float64Array.from([...before.times, end]),
    failed: Float64Array.from([...before.failed, 0]),
    withdrawn: Float64Array.from([...before.withdrawn, running])
  }
}
