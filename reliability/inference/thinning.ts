/**
 * What becomes of a count of working components when each survives with one shared,
 * beta-distributed chance.
 */
import { normalised } from './binomial.ts'

/** Terms below this are left out, which is most of them when there are many components. */
const NEGLIGIBLE = 1e-60

/**
 * P(l) = C(m, l) B(a + l, b + m − l) / B(a, b), for l from 0 to m.
 *
 * Differences of log-gammas lose digits as a and b grow, and P(0) may underflow. So start at the
 * mean, walk outwards by the ratio of neighbours, and normalise.
 */
export function betaBinomial(m: number, a: number, b: number): Float64Array {
  // The brackets keep a tiny b from being rounded away.
  const nextOverThis = (l: number): number => ((m - l) / (l + 1)) * ((a + l) / (b + (m - l - 1)))
  const weights = new Float64Array(m + 1)
  const mean = Math.round(m * (a / (a + b)))
  weights[mean] = 1
  for (let l = mean; l < m; l++) weights[l + 1] = weights[l] * nextOverThis(l)
  for (let l = mean; l > 0; l--) weights[l - 1] = weights[l] / nextOverThis(l - 1)
  return normalised(weights)
}

/** Beyond this many, steps of one cost more than the general sum. */
const MOST_STEPS = 200

/**
 * Thins the distribution `counts`, in place, by a Beta(a, b) chance. Neither a nor b need be whole.
 * Only positive terms are added, so small probabilities keep their digits.
 */
export function thin(counts: Float64Array, a: number, b: number): void {
  if (b === 0) return
  let top = counts.length - 1
  while (top > 0 && counts[top] < NEGLIGIBLE) counts[top--] = 0
  // Beta(a, b) is the product of Beta(a, 1), Beta(a + 1, 1) and so on.
  if (Number.isInteger(b) && b <= Math.min(top, MOST_STEPS))
    for (let step = 0; step < b; step++) thinByOne(counts, top, a + step)
  else thinByAny(counts, top, a, b)
}

/**
 * Under Beta(a, 1), a count of l stays with probability a / (a + l), and otherwise goes on as a
 * count of l − 1.
 */
function thinByOne(counts: Float64Array, top: number, a: number): void {
  let falling = 0
  for (let l = top; l >= 0; l--) {
    const share = 1 / (a + l)
    const arrived = counts[l] + falling
    if (arrived < NEGLIGIBLE) {
      falling = 0
      continue
    }
    counts[l] = arrived * (a * share)
    falling = arrived * (l * share)
  }
}

/**
 * Spreads each count over its beta-binomial, walked as in `betaBinomial` but only while the terms
 * matter.
 */
function thinByAny(counts: Float64Array, top: number, a: number, b: number): void {
  const kept = new Float64Array(top + 1)
  const lost = new Float64Array(top + 1)
  const terms = new Float64Array(top + 1)
  for (let k = 0; k < top; k++) {
    kept[k] = (a + k) / (k + 1)
    lost[k] = (b + k) / (k + 1)
  }
  for (let l = 1; l <= top; l++) {
    const weight = counts[l]
    if (weight < NEGLIGIBLE) continue
    counts[l] = 0
    const least = NEGLIGIBLE / weight
    const mean = Math.round(l * (a / (a + b)))
    terms[mean] = 1
    let total = 1
    let high = mean
    let low = mean
    for (let term = 1; high < l && term > least; high++) {
      term *= kept[high] / lost[l - high - 1]
      terms[high + 1] = term
      total += term
    }
    for (let term = 1; low > 0 && term > least; low--) {
      term *= lost[l - low] / kept[low - 1]
      terms[low - 1] = term
      total += term
    }
    const scale = weight / total
    for (let k = low; k <= high; k++) counts[k] += terms[k] * scale
  }
}
