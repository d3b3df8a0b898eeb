/**
 * The beta product confidence procedure (Fay, Brittain and Proschan 2013), by their method of
 * moments. With no withdrawals the product is one beta, and the limit is Clopper and Pearson's.
 */
import { earliestFirst } from '../component.ts'
import type { Chances } from '../law.ts'
import { lowerBetaQuantile } from './beta-quantile.ts'

/** A product of independent beta-distributed chances. */
export interface BetaProduct {
  readonly logMean: number
  /** log(E[X²] / E[X]²) */
  readonly logSpread: number
}

export const EMPTY_PRODUCT: BetaProduct = { logMean: 0, logSpread: 0 }
export const SURELY_FAILED: Chances = { working: 0, failing: 1 }

/** Multiplies by Beta(atRisk − failed + 1, failed). */
export function afterFailures(product: BetaProduct, atRisk: number, failed: number): BetaProduct {
  const alive = atRisk - failed + 1
  return {
    logMean: product.logMean - Math.log1p(failed / alive),
    logSpread: product.logSpread + Math.log1p(failed / (alive * (atRisk + 2)))
  }
}

/** The limit allows that one of the units known to outlive the time is about to fail. */
export function limitOf(product: BetaProduct, outliving: number, confidence: number): Chances {
  if (outliving <= 0 || product.logMean === -Infinity) return SURELY_FAILED
  const { logMean, logSpread } = afterFailures(product, outliving, 1)
  const working = Math.exp(logMean)
  const failing = -Math.expm1(logMean)
  const size = failing / (working * Math.expm1(logSpread)) - 1
  return lowerBetaQuantile(size * working, size * failing, confidence)
}

/** Asks for the times in order. Failure never falls, though matching moments could let it. */
export function risingLimits(
  times: readonly number[],
  limitAt: (time: number) => Chances
): Chances[] {
  const limits = new Array<Chances>(times.length)
  let highest: Chances = { working: 1, failing: 0 }
  for (const index of earliestFirst(times)) {
    const limit = limitAt(times[index])
    if (limit.failing > highest.failing) highest = limit
    limits[index] = highest
  }
  return limits
}
