/** The likelihood of a life test, at a cost that hardly grows with the number of units. */
import { chebyshevPoints, chebyshevWeights } from './chebyshev.ts'
import type { Family, LogScale } from './families.ts'
import { InputError } from '../input-error.ts'
import { type LifeData, totals } from './life-data.ts'

/** Ascending values of log(time / reference time), with the units at each. */
interface Sample {
  readonly positions: readonly number[]
  readonly weights: readonly number[]
}

/** The parameters are taken as the spread and the "age": the value of Z at the reference time. */
export interface Likelihood {
  readonly family: Family
  readonly failed: number
  readonly tested: number
  /** The longest time on test. Measuring from it makes everything independent of the unit. */
  readonly reference: number
  /** A spread to start a search from. */
  readonly roughSpread: number
  /** The log likelihood as a function of the age. */
  readonly atSpread: (spread: number) => (age: number) => number
}

export const logScaleOf = ({ reference }: Likelihood, spread: number, age: number): LogScale => ({
  location: Math.log(reference) - spread * age,
  spread
})

export function likelihoodOf(family: Family, test: LifeData): Likelihood {
  const data = family.name === 'exponential' ? atMeanTime(test) : test
  const reference = data.times[data.times.length - 1]
  if (!(reference > 0))
    throw new InputError(
      'no unit was on test for any time, so no distribution can be fitted',
      'Check that the right column holds the times.'
    )
  if (data.times[0] === 0 && data.failed[0] > 0) {
    throw new InputError(
      `a unit failed at time 0, which a ${family.name} distribution cannot explain`,
      'Give its true time, or remove it if it was never in service. ' +
        'The non-parametric method accepts it: leave out "method".'
    )
  }
  const failures = sampleOf(data.times, data.failed, reference)
  const withdrawals = sampleOf(data.times, data.withdrawn, reference)
  const { failed, tested } = totals(data)
  const firstFailure = failures.positions.at(0) ?? 0
  const levels = new Map<number, Sample[]>()
  const condensed = (spread: number): Sample[] => {
    const width = 2 ** Math.min(1, Math.ceil(Math.log2(spread)))
    const known = levels.get(width)
    if (known !== undefined) return known
    const samples = [failures, withdrawals].map(sample => condense(sample, width, firstFailure))
    levels.set(width, samples)
    return samples
  }
  return {
    family,
    failed,
    tested,
    reference,
    roughSpread: firstFailure < 0 ? -firstFailure / (1 + Math.log(failed)) : 1,
    atSpread: spread => {
      const { logDensity, logSurvival } = family.standard(spread)
      const [ofFailures, ofWithdrawals] = condensed(spread)
      return age => {
        const value =
          sumOver(ofFailures, logDensity, spread, age) +
          sumOver(ofWithdrawals, logSurvival, spread, age) -
          failed * Math.log(spread)
        // Far from the peak a term overflows, and a condensed weight may have either sign.
        return Number.isFinite(value) ? value : -Infinity
      }
    }
  }
}

/** An exponential's likelihood depends only on the failures and the total time on test. */
function atMeanTime(data: LifeData): LifeData {
  const { tested, failed, withdrawn } = totals(data)
  const shareAt = (index: number): number => (data.failed[index] + data.withdrawn[index]) / tested
  const mean = data.times.reduce((sum, time, index) => sum + time * shareAt(index), 0)
  return {
    ...data,
    times: Float64Array.of(mean),
    failed: Float64Array.of(failed),
    withdrawn: Float64Array.of(withdrawn)
  }
}

function sampleOf(times: Float64Array, counts: Float64Array, reference: number): Sample {
  const positions: number[] = []
  const weights: number[] = []
  times.forEach((time, index) => {
    if (time === 0 || counts[index] === 0) return
    positions.push(logRatio(time, reference))
    weights.push(counts[index])
  })
  return { positions, weights }
}

export function logRatio(time: number, reference: number): number {
  const ratio = time / reference
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(time) - Math.log(reference)
}

function sumOver(
  { positions, weights }: Sample,
  term: (z: number) => number,
  spread: number,
  age: number
): number {
  let sum = 0
  for (let index = 0; index < positions.length; index++)
    sum += weights[index] * term(age + positions[index] / spread)
  return sum
}

const POINTS = 12

/**
 * Replaces the units in each stretch of `width` by a few points that give the same sum for any
 * polynomial of low degree. Long before the first failure every term is nearly 0, so stretches can
 * be longer there.
 */
function condense(sample: Sample, width: number, firstFailure: number): Sample {
  const positions: number[] = []
  const weights: number[] = []
  let to = 0
  while (to < sample.positions.length) {
    const from = to
    const start = sample.positions[from]
    const limit = start + Math.max(width, (firstFailure - start) / 3)
    while (to < sample.positions.length && sample.positions[to] <= limit) to++
    const stretch = onFewPoints({
      positions: sample.positions.slice(from, to),
      weights: sample.weights.slice(from, to)
    })
    for (const position of stretch.positions) positions.push(position)
    for (const weight of stretch.weights) weights.push(weight)
  }
  return { positions, weights }
}

function onFewPoints(stretch: Sample): Sample {
  const { positions, weights } = stretch
  const start = positions[0]
  const end = positions[positions.length - 1]
  if (positions.length <= POINTS || end === start) return stretch
  return {
    positions: chebyshevPoints(POINTS, start, end),
    weights: chebyshevWeights(POINTS, start, end, positions, weights)
  }
}
