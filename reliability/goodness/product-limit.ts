/**
 * The product-limit estimate, to be plotted: Kaplan and Meier's, with late entry, and Turnbull's
 * where failures were found at inspections.
 */
import { countAtMost } from '../component.ts'
import { withFailuresAt } from '../inference/inspections.ts'
import { type LifeData, unitsAtRisk } from '../inference/life-data.ts'
import { fewIntervals } from './few-intervals.ts'

export interface PlottingPosition {
  readonly time: number
  /** Halfway down the step for an exact failure, and at its foot for an inspection. */
  readonly survival: number
}

const MOST_ITERATIONS = 2000
/** Of iterations times steps, so that a huge test takes no longer than a large one. */
const MOST_WORK = 3e7
/** Keeps survival above 0, so that later units can still be shared out. */
const MOST_HAZARD = 1 - 1e-9
/** Turnbull's estimate has no step where fewer units than this are left. */
const LEAST_FAILURES = 0.05

/**
 * The data say nothing of ages at which no unit was observed. So each stretch of observation starts
 * from `survivalTo` its first entry, as in Meeker and Escobar's plots of truncated data.
 */
export function plottingPositions(
  test: LifeData,
  survivalTo: (age: number) => number
): PlottingPosition[] {
  const intervals = fewIntervals(test.intervals)
  const found = withFailuresAt(({ by }) => by, { ...test, intervals })
  const { times } = found
  const exact = new Float64Array(times.length)
  test.times.forEach((time, index) => (exact[countAtMost(times, time) - 1] = test.failed[index]))
  const spans = intervals.map(({ after, by, failed }) => ({
    first: countAtMost(times, after),
    end: countAtMost(times, by),
    failed
  }))
  const starts = stretchStarts(found)

  let failed = found.failed
  let steps = stepsOf(found, starts)
  const iterations = spans.length === 0 ? 0 : Math.min(MOST_ITERATIONS, MOST_WORK / times.length)
  for (let iteration = 0; iteration < iterations; iteration++) {
    // Each interval's failures are shared among its steps, in proportion to their heights.
    const { before, after } = steps
    const changes = new Float64Array(times.length + 1)
    for (const { first, end, failed } of spans) {
      const unitsPerHeight = failed / (before[first] - after[end - 1])
      changes[first] += unitsPerHeight
      changes[end] -= unitsPerHeight
    }
    let unitsPerHeight = 0
    failed = exact.map((count, index) => {
      unitsPerHeight += changes[index]
      return count + Math.max(0, unitsPerHeight) * (before[index] - after[index])
    })
    steps = stepsOf({ ...found, failed }, starts)
  }

  const positions: PlottingPosition[] = []
  let reached = 1
  times.forEach((time, index) => {
    const start = starts.get(index)
    if (start !== undefined) reached = survivalTo(start)
    if (!(failed[index] >= LEAST_FAILURES)) return
    const height = steps.before[index] - steps.after[index]
    const survival = steps.after[index] + (height * exact[index]) / failed[index] / 2
    positions.push({ time, survival: reached * survival })
  })
  return positions
}

/** The ages at which units entered with none under observation, by the index of the next time. */
function stretchStarts(data: LifeData): Map<number, number> {
  const { times, withdrawn, entries } = data
  const starts = new Map<number, number>()
  const atRisk = unitsAtRisk(data)
  let entry = 0
  times.forEach((time, index) => {
    const firstEntry = entries.times[entry]
    let entered = 0
    while (entries.times[entry] < time) entered += entries.units[entry++]
    // Units withdrawn at the age of the entry outlived it, and so hand over with no gap.
    const isHandedOver = times[index - 1] === firstEntry && withdrawn[index - 1] > 0
    if (entered > 0 && atRisk[index] - entered < 0.5 && !isHandedOver) starts.set(index, firstEntry)
  })
  return starts
}

/** Survival on each side of each time, from the start of its stretch. */
function stepsOf(
  data: LifeData,
  starts: ReadonlyMap<number, number>
): Record<'before' | 'after', Float64Array> {
  const atRisk = unitsAtRisk(data)
  const before = new Float64Array(data.times.length)
  let survival = 1
  const after = data.failed.map((failed, index) => {
    if (starts.has(index)) survival = 1
    before[index] = survival
    if (failed > 0) survival *= 1 - Math.min(MOST_HAZARD, failed / Math.max(failed, atRisk[index]))
    return survival
  })
  return { before, after }
}
