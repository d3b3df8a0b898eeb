/** Tied failures show that times were rounded or grouped, which must not count against a family. */
import { countAtMost } from '../component.ts'
import { endOf, type LifeData, type Observation, tally, totals } from '../inference/life-data.ts'

/** Ties of a smaller share of the failures are too fine to matter. */
const COARSE_TIE = 0.005

interface Rounding {
  /** How far towards the next time a failure may truly have been. */
  readonly reach: number
  /** Whether withdrawals were moved in the same direction. */
  readonly movesWithdrawals: boolean
}

/** To the nearest, counted at inspections, rounded up, and rounded down. */
const ROUNDINGS: readonly Rounding[] = [
  { reach: 0.5, movesWithdrawals: false },
  { reach: 0, movesWithdrawals: false },
  { reach: 0, movesWithdrawals: true },
  { reach: 1, movesWithdrawals: true }
]

/** The same test with its failures as intervals, for each way in which they may have been rounded. */
export function unroundedTests(data: LifeData): LifeData[] {
  const leastTie = Math.max(2, COARSE_TIE * totals(data).failed)
  if (!data.failed.some(count => count >= leastTie)) return []
  return ROUNDINGS.map(rounding => unrounded(data, rounding))
}

function unrounded(data: LifeData, { reach, movesWithdrawals }: Rounding): LifeData {
  const { entries } = data
  const times = data.times.filter((_, index) => data.failed[index] > 0)
  const counts = data.failed.filter(count => count > 0)
  const last = times[times.length - 1]
  const afterLast = 2 * last - (times.at(-2) ?? 0)
  const endOfTest = (data.withdrawn.at(-1) ?? 0) > 0 ? endOf(data) : Infinity
  const edges = times.map((time, index) =>
    Math.min(endOfTest, time + reach * ((times.at(index + 1) ?? afterLast) - time))
  )
  const observations: Observation[] = []
  const middles = new Map<number, number>()
  times.forEach((time, index) => {
    // Any of these units may be the one that entered last.
    const entered = entries.times[countAtMost(entries.times, time * (1 - 1e-12)) - 1] ?? 0
    const lastWorking = Math.max(edges[index - 1] ?? 0, entered)
    observations.push({ time: edges[index], lastWorking, failed: true, quantity: counts[index] })
    if (movesWithdrawals && time < endOfTest) middles.set(time, (lastWorking + edges[index]) / 2)
  })
  data.times.forEach((time, index) => {
    const quantity = data.withdrawn[index]
    observations.push({ time: middles.get(time) ?? time, failed: false, quantity })
  })
  for (const { after, by, failed } of data.intervals)
    observations.push({ time: by, lastWorking: after, failed: true, quantity: failed })
  return { ...tally(observations), entries }
}
