/** The confidence limit of the worst test that has these summaries. */
import { isLater } from '../component.ts'
import type { Chances } from '../law.ts'
import {
  afterFailures,
  type BetaProduct,
  EMPTY_PRODUCT,
  limitOf,
  risingLimits,
  SURELY_FAILED
} from './beta-product.ts'
import { fewestWatched } from './late-entry.ts'
import { justAfter, justBefore } from './smoothed-counts.ts'
import { type Group, type Summaries, unitsTested } from './summaries.ts'

/** The most of a group that can have gone before its time. One unit, at least, is not below the mean. */
const mostBefore = (units: number, early: number | undefined): number => early ?? units - 1

/** The most units that can have been withdrawn before each time. Ask in ascending order. */
function mostWithdrawn({ withdrawals }: Summaries): (time: number) => number {
  let passed = 0
  let withdrawn = 0
  return time => {
    while (passed < withdrawals.length && withdrawals[passed].time <= justBefore(time))
      withdrawn += withdrawals[passed++].withdrawn
    const next = withdrawals.at(passed)
    return withdrawn + (next === undefined ? 0 : mostBefore(next.withdrawn, next.early))
  }
}

/** The worst that can be true of the units at risk. `left` have not failed or been withdrawn. */
interface WorstRisk {
  /** Multiplies by `failed` of a group's failures, after which at least `left` units remained. */
  after: (product: BetaProduct, group: Group, failed: number, left: number) => BetaProduct
  /** The units known to outlive the time, by which `failed` of the next group have failed. */
  outliving: (left: number, next: Group | undefined, failed: number) => number
}

const unitsAfter = (group: Group, failed: number, left: number): number =>
  Math.max(left, group.outlasting + group.failed - failed)

/** Each failure counts as coming after every withdrawal that may have come before it. */
const ALL_FROM_ZERO: WorstRisk = {
  after: (product, group, failed, left) =>
    afterFailures(product, unitsAfter(group, failed, left) + failed, failed),
  outliving: (left, next, failed) => (next === undefined ? left : unitsAfter(next, failed, left))
}

/** Entries may have replaced the units that failed, so each failure may have left only the fewest. */
function withLateEntry(fewestOf: (left: number) => number): WorstRisk {
  return {
    after: (product, group, failed, left) => {
      // An `outlasting` of 0 promises nothing, and −1 makes the factor 0.
      const promised = group.outlasting > 0 ? group.outlasting : -1
      const watched = left > 0 ? fewestOf(left) : 0
      const outlasting = Math.max(promised, watched + 1 - failed)
      return afterFailures(product, outlasting + failed, failed)
    },
    outliving: fewestOf
  }
}

export function smoothedLimits(
  summaries: Summaries,
  times: readonly number[],
  confidence: number
): Chances[] {
  const { groups, entries, end } = summaries
  const withdrawnBefore = mostWithdrawn(summaries)
  const worst = entries === undefined ? ALL_FROM_ZERO : withLateEntry(fewestWatched(entries))
  let passed = 0
  let unfailed = unitsTested(summaries)
  /** Of the groups before the latest, whose failures are all in the past. */
  let settled = EMPTY_PRODUCT
  let latest: Group | undefined
  return risingLimits(times, time => {
    if (isLater(time, end)) return SURELY_FAILED
    while (passed < groups.length && groups[passed].time <= justAfter(time)) {
      if (latest !== undefined) settled = worst.after(settled, latest, latest.failed, 0)
      latest = groups[passed++]
      unfailed -= latest.failed
    }
    const left = unfailed - withdrawnBefore(time)
    const past = latest === undefined ? settled : worst.after(settled, latest, latest.failed, left)
    const next = groups.at(passed)
    const failed = next === undefined ? 0 : mostBefore(next.failed, next.early)
    const product = next === undefined ? past : worst.after(past, next, failed, left - failed)
    return limitOf(product, worst.outliving(left - failed, next, failed), confidence)
  })
}
