/** The confidence limit of the worst test that has these summaries. */
import { isLater } from '../component.ts'
import type { Chances } from '../law.ts'
import {
  afterFailures,
  EMPTY_PRODUCT,
  limitOf,
  risingLimits,
  SURELY_FAILED
} from './beta-product.ts'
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

export function smoothedLimits(
  summaries: Summaries,
  times: readonly number[],
  confidence: number
): Chances[] {
  const { groups, end } = summaries
  const withdrawnBefore = mostWithdrawn(summaries)
  let passed = 0
  let unfailed = unitsTested(summaries)
  /** Of the groups before the latest, whose failures are all in the past. */
  let settled = EMPTY_PRODUCT
  let latest: Group | undefined
  return risingLimits(times, time => {
    if (isLater(time, end)) return SURELY_FAILED
    while (passed < groups.length && groups[passed].time <= justAfter(time)) {
      if (latest !== undefined)
        settled = afterFailures(settled, latest.outlasting + latest.failed, latest.failed)
      latest = groups[passed++]
      unfailed -= latest.failed
    }
    // Each failure counts as coming after every withdrawal that may have come before it.
    const left = unfailed - withdrawnBefore(time)
    const product =
      latest === undefined
        ? settled
        : afterFailures(settled, Math.max(left, latest.outlasting) + latest.failed, latest.failed)
    const next = groups.at(passed)
    if (next === undefined) return limitOf(product, left, confidence)
    const atRisk = Math.max(left, next.outlasting + next.failed)
    const failed = mostBefore(next.failed, next.early)
    return limitOf(afterFailures(product, atRisk, failed), atRisk - failed, confidence)
  })
}
