import type { ComponentModel } from './component.ts'

/** A Beta(alpha, beta) belief about the chance that one component outlives a time. */
export interface BetaPrior {
  readonly alpha: number
  readonly beta: number
}

export const UNIFORM_PRIOR: BetaPrior = { alpha: 1, beta: 1 }

/**
 * The paper's estimator (Aslett, Coolen and Wilson 2015). Where s of n tested units outlived t, the
 * number of new components alive at t is beta-binomial with (α + s, β + n − s).
 */
export function nonparametricModel (lifetimes: ArrayLike<number>, prior: BetaPrior = UNIFORM_PRIOR): ComponentModel {
  const sorted = Float64Array.from(lifetimes).sort()
  if (!sorted.every(lifetime => lifetime >= 0)) throw new RangeError('lifetimes must be numbers of at least 0')
  if (!(prior.alpha > 0 && prior.beta > 0 && Number.isFinite(prior.alpha + prior.beta))) throw new RangeError('prior must have a positive, finite alpha and beta')
  return {
    survivorCounts: (components, times) => times.map(time => {
      const failed = failedBy(sorted, time)
      return betaBinomial(components, prior.alpha + (sorted.length - failed), prior.beta + failed)
    })
  }
}

/** A lifetime equal to the time has failed by then. */
function failedBy (sorted: Float64Array, time: number): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] <= time) low = middle + 1
    else high = middle
  }
  return low
}

/**
 * P(l) = C(m, l) B(a + l, b + m − l) / B(a, b), for l from 0 to m.
 *
 * Differences of log-gammas lose digits as a and b grow, and P(0) may underflow. So start at the mean,
 * walk outwards by the ratio of neighbours, and normalise.
 */
export function betaBinomial (m: number, a: number, b: number): Float64Array {
  // The brackets keep a tiny b from being rounded away.
  const nextOverThis = (l: number): number => (m - l) / (l + 1) * ((a + l) / (b + (m - l - 1)))
  const weights = new Float64Array(m + 1)
  const mean = Math.round(m * (a / (a + b)))
  weights[mean] = 1
  for (let l = mean; l < m; l++) weights[l + 1] = weights[l] * nextOverThis(l)
  for (let l = mean; l > 0; l--) weights[l - 1] = weights[l] / nextOverThis(l - 1)
  const total = weights.reduce((sum, weight) => sum + weight)
  return weights.map(weight => weight / total)
}
