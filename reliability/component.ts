import type { Chances } from './law.ts'

/** `counts[i][l]` is the probability that exactly l components work at the i-th time. */
export type SurvivorCounts = readonly Float64Array[]

/** Constant failure rates, each with a weight in proportion to its chance. */
export type Rates = ReadonlyArray<{ readonly rate: number; readonly weight: number }>

/** What is believed about the lifetimes of one type of component. */
export interface ComponentModel {
  /** Whether components fail independently, so that the chances of one give all the counts. */
  readonly independent?: boolean
  /** Each row sums to 1, and its small entries keep their digits. */
  survivorCounts: (components: number, times: readonly number[]) => SurvivorCounts
  /**
   * One component's chances at the upper confidence limit of its failure. Absent where the model
   * brings no uncertainty, as with a data sheet.
   */
  readonly limits?: (times: readonly number[], confidence: number) => Chances[]
  /** Where the law is exponential and its rate is uncertain. */
  readonly rates?: () => Rates
}

/** The distribution over the rows of several independent types, the last type changing fastest. */
export function jointCounts(types: readonly SurvivorCounts[], time: number): Float64Array {
  let joint = Float64Array.of(1)
  for (const type of types) {
    const own = type[time]
    const before = joint
    joint = new Float64Array(before.length * own.length)
    for (let row = 0; row < joint.length; row++)
      joint[row] = before[Math.floor(row / own.length)] * own[row % own.length]
  }
  return joint
}

/**
 * A model's counts, scaled to sum to 1 as the error bound assumes. A model that is far from that
 * has a fault.
 */
export function checkedCounts(
  model: ComponentModel,
  components: number,
  times: readonly number[]
): SurvivorCounts {
  return model.survivorCounts(components, times).map(row => {
    const total = row.reduce((sum, probability) => sum + probability, 0)
    const sumsToOne = Math.abs(total - 1) < 1e-8
    const hasNegative = row.some(probability => probability < 0)
    if (row.length !== components + 1 || !sumsToOne || hasNegative) {
      throw new Error("a component's model gave probabilities that are not a distribution")
    }
    return row.map(probability => probability / total)
  })
}

/** How many of the ascending times are at or before `time`. */
export function countAtMost(ascending: ArrayLike<number>, time: number): number {
  let low = 0
  let high = ascending.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (ascending[middle] <= time) low = middle + 1
    else high = middle
  }
  return low
}

/** The positions of the times, from that of the earliest to that of the latest. */
export const earliestFirst = (times: readonly number[]): number[] =>
  [...times.keys()].sort((one, other) => times[one] - times[other])

/** Whether a time is later than another by more than the rounding of a change of unit. */
export const isLater = (time: number, other: number): boolean => time > other * (1 + 1e-12)

/** The most rows in which the services of one type share what is unknown of its rate. */
export const MOST_JOINT_ROWS = 256
