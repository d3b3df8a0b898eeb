import {
  afterFailures,
  EMPTY_PRODUCT,
  limitOf,
  risingLimits,
  SURELY_FAILED
} from './beta-product.ts'
import { normalised } from './binomial.ts'
import { type ComponentModel, countAtMost, earliestFirst, isLater } from '../component.ts'
import { fewestWatched } from './late-entry.ts'
import { type LifeData, unitsAtRisk, unitsRemaining } from './life-data.ts'
import { betaBinomial, thin } from './thinning.ts'
import { usableTest } from './usable-test.ts'

/** A Beta(alpha, beta) belief about the chance that one component outlives a time. */
export interface BetaPrior {
  readonly alpha: number
  readonly beta: number
}

export const UNIFORM_PRIOR: BetaPrior = { alpha: 1, beta: 1 }

/** What a test shows at one time. The counts need not be whole. */
interface Standing {
  /** How many of the test's times have passed. */
  readonly passed: number
  /** Units known to outlive the time or, if fewer, an earlier one. */
  readonly outliving: number
}

/**
 * The chance of outliving t is a product of independent factors: Beta(α + β + r − d, d) for each
 * time up to t at which d of r units at risk failed, and Beta(α + s, β), where s units are known to
 * outlive t. So units withdrawn early lend no confidence to late times. With late entry, s is the
 * fewest at any age up to t, so units that enter late lend none to the ages that they missed.
 *
 * Beta(a, b) × Beta(a + b, c) is Beta(a, b + c). With nothing withdrawn the product is therefore
 * Beta(α + s, β + n − s): the paper's estimator (Aslett, Coolen and Wilson 2015).
 */
export function nonparametricModel(
  test: LifeData,
  prior: BetaPrior = UNIFORM_PRIOR
): ComponentModel {
  const { alpha, beta } = prior
  if (!(alpha > 0 && beta > 0 && Number.isFinite(alpha + beta)))
    throw new RangeError('prior must have a positive, finite alpha and beta')
  if (!test.times.every(time => time >= 0))
    throw new RangeError('lifetimes must be numbers of at least 0')
  const { data, arrivals } = usableTest(test)
  const { failed, withdrawn } = data
  const size = data.times.length
  const atRisk = unitsAtRisk(data)
  const allFromZero = data.entries.times.length === 0
  const remaining = allFromZero ? atRisk : unitsRemaining(data)
  const fewestOf = fewestWatched(arrivals)
  const firstWithdrawal = withdrawn.findIndex(count => count > 0)
  const survivorsOf = (index: number): number => atRisk[index] - failed[index]

  function standingAt(time: number): Standing {
    const passed = countAtMost(data.times, time)
    // Past the last observation, the standing is held as it was there.
    const onObservation = passed > 0 && (passed === size || data.times[passed - 1] === time)
    const leavingNow = onObservation ? withdrawn[passed - 1] : 0
    return { passed, outliving: fewestOf(remaining[passed] + leavingNow) }
  }

  const noneWithdrawnBefore = ({ passed, outliving }: Standing): boolean =>
    firstWithdrawal === -1 ||
    passed <= firstWithdrawal ||
    outliving === survivorsOf(firstWithdrawal)

  /** Failures with no withdrawal or entry between them make one factor. */
  function thinByFailures(counts: Float64Array, from: number, to: number): void {
    let run = 0
    for (let index = from; index < to; index++) {
      run += failed[index]
      if (atRisk[index + 1] === survivorsOf(index) && index < to - 1) continue
      thin(counts, alpha + beta + survivorsOf(index), run)
      run = 0
    }
  }

  return {
    survivorCounts: (components, times) => {
      const rows = new Array<Float64Array>(times.length)
      const thinned = new Float64Array(components + 1).fill(1, components)
      let applied = 0
      const rowOf = (standing: Standing): Float64Array => {
        if (allFromZero && noneWithdrawnBefore(standing)) {
          const dead = atRisk[0] - standing.outliving
          return betaBinomial(components, alpha + standing.outliving, beta + dead)
        }
        thinByFailures(thinned, applied, standing.passed)
        applied = standing.passed
        const row = thinned.slice()
        thin(row, alpha + standing.outliving, beta)
        return normalised(row)
      }
      let previous: (Standing & { row: Float64Array }) | undefined
      for (const index of earliestFirst(times)) {
        const standing = standingAt(times[index])
        if (previous?.passed !== standing.passed || previous.outliving !== standing.outliving)
          previous = { ...standing, row: rowOf(standing) }
        rows[index] = previous.row
      }
      return rows
    },
    limits: (times, confidence) => {
      let product = EMPTY_PRODUCT
      let applied = 0
      return risingLimits(times, time => {
        if (isLater(time, data.times[size - 1])) return SURELY_FAILED
        const { passed, outliving } = standingAt(time)
        for (; applied < passed; applied++)
          product = afterFailures(product, atRisk[applied], failed[applied])
        return limitOf(product, outliving, confidence)
      })
    }
  }
}
