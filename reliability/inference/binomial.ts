/** Counts of components that fail independently, and mixtures of such counts. */
import type { ComponentModel } from '../component.ts'

/** A mixture leaves out terms below this, which is most of them when there are many components. */
const NEGLIGIBLE = 1e-36

export function normalised(weights: Float64Array): Float64Array {
  let total = 0
  for (let index = 0; index < weights.length; index++) total += weights[index]
  for (let index = 0; index < weights.length; index++) weights[index] /= total
  return weights
}

/** A weighted sum of binomial distributions of the same number of components. */
class BinomialSum {
  readonly row: Float64Array
  /** C(m, l + 1) / C(m, l) */
  readonly #ratios: Float64Array
  readonly #terms: Float64Array

  constructor(components: number) {
    this.row = new Float64Array(components + 1)
    this.#terms = new Float64Array(components + 1)
    this.#ratios = new Float64Array(components)
    for (let l = 0; l < components; l++) this.#ratios[l] = (components - l) / (l + 1)
  }

  /** `odds` is survival over failure. Walks outwards from the mode, where nothing underflows. */
  add(weight: number, odds: number, least = NEGLIGIBLE): void {
    const row = this.row
    const ratios = this.#ratios
    const terms = this.#terms
    const m = ratios.length
    const against = 1 / odds
    const mode = Math.min(m, Math.floor((m + 1) / (1 + against)))
    terms[mode] = 1
    let total = 1
    let high = mode
    let low = mode
    for (let term = 1; high < m && term * weight > least; high++) {
      term *= ratios[high] * odds
      terms[high + 1] = term
      total += term
    }
    for (let term = 1; low > 0 && term * weight > least; low--) {
      term *= ratios[m - low] * against
      terms[low - 1] = term
      total += term
    }
    const scale = weight / total
    for (let l = low; l <= high; l++) row[l] += terms[l] * scale
  }
}

export function binomial(components: number, odds: number): Float64Array {
  const sum = new BinomialSum(components)
  sum.add(1, odds, 0)
  return sum.row
}

/** Components that fail independently, from the odds that one works at a time. */
export function independentModel(oddsAt: (time: number) => number): ComponentModel {
  return {
    independent: true,
    survivorCounts: (components, times) => times.map(time => binomial(components, oddsAt(time)))
  }
}

export const oddsOf = (logSurvival: number): number => 1 / Math.expm1(Math.abs(logSurvival))

/**
 * A scale for the odds on which the probability of every count changes little over a distance of 1.
 */
export function countScale(components: number, odds: number, logOdds = Math.log(odds)): number {
  const inMiddle = 2 * Math.sqrt(components) * Math.atan(Math.sqrt(odds))
  const inTails = 0.6 * Math.max(0, Math.min(60, logOdds + 30))
  return inMiddle + inTails
}

const BIN_WIDTH = 0.1
const FEWEST_COMPONENTS_TO_BIN = 24

/**
 * A mixture of very many binomials. Those of nearly equal odds share a bin, and each bin is
 * replaced by the two that match its first three moments in log odds: its Gauss rule, whose weights
 * are positive.
 */
export class BinomialMixture {
  readonly #components: number
  readonly #sum: BinomialSum
  /**
   * For each bin: the log odds that first fell in it, and the moments of order 0 to 3 about those.
   */
  readonly #bins: Float64Array

  constructor(components: number) {
    this.#components = components
    this.#sum = new BinomialSum(components)
    const bins = Math.ceil(countScale(components, Infinity) / BIN_WIDTH)
    this.#bins = new Float64Array(components < FEWEST_COMPONENTS_TO_BIN ? 0 : 5 * bins)
  }

  add(weight: number, odds: number): void {
    const bins = this.#bins
    if (bins.length === 0 || odds > 1e13 || odds < 1e-13) {
      this.#sum.add(weight, odds)
      return
    }
    const logOdds = Math.log(odds)
    const bin = 5 * Math.floor(countScale(this.#components, odds, logOdds) / BIN_WIDTH)
    if (bins[bin + 1] === 0) bins[bin] = logOdds
    const offset = logOdds - bins[bin]
    bins[bin + 1] += weight
    bins[bin + 2] += weight * offset
    bins[bin + 3] += weight * offset * offset
    bins[bin + 4] += weight * offset * offset * offset
  }

  finish(): Float64Array {
    for (let bin = 0; bin < this.#bins.length; bin += 5) {
      if (this.#bins[bin + 1] === 0) continue
      const [origin, weight, first, second, third] = this.#bins.subarray(bin, bin + 5)
      const mean = first / weight
      const variance = second / weight - mean * mean
      if (variance < 1e-14) {
        this.#sum.add(weight, Math.exp(origin + mean))
        continue
      }
      const lean = (third / weight - 3 * mean * variance - mean ** 3) / (2 * variance)
      const reach = Math.sqrt(lean * lean + variance)
      const middle = origin + mean + lean
      const upperWeight = (weight * (reach - lean)) / (2 * reach)
      const lowerWeight = (weight * (reach + lean)) / (2 * reach)
      this.#sum.add(upperWeight, Math.exp(middle + reach))
      this.#sum.add(lowerWeight, Math.exp(middle - reach))
    }
    return normalised(this.#sum.row)
  }
}
