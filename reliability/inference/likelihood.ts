/** The likelihood of a life test, at a cost that hardly grows with the number of units. */
import { exposureOf } from './exposure.ts'
import type { Family, LogScale } from './families.ts'
import { refusal } from '../diagnostic.ts'
import { intervalLikelihood } from './interval-likelihood.ts'
import { type LifeData, totals } from './life-data.ts'
import { byWidth, condense, logRatio, sampleOf, sumOver } from './sample.ts'

/** The parameters are taken as the spread and the "age": the value of Z at the reference time. */
export interface Likelihood {
  readonly family: Family
  readonly failed: number
  readonly tested: number
  /** The longest that a unit was seen to work. Measuring from it makes everything independent of the unit. */
  readonly reference: number
  /** The log of the first time by which a unit had failed, over the reference. Infinity if none did. */
  readonly firstFailure: number
  /** With intervals or late entry, the likelihood can be flat in the spread, or have several peaks. */
  readonly isField: boolean
  /** A spread to start a search from. */
  readonly roughSpread: number
  /** What `atSpread` leaves out, since no parameter changes it. Families compare only with it. */
  readonly constant: number
  /** The log likelihood as a function of the age. */
  readonly atSpread: (spread: number) => (age: number) => number
}

export const logScaleOf = ({ reference }: Likelihood, spread: number, age: number): LogScale => ({
  location: Math.log(reference) - spread * age,
  spread
})

/** So far below a peak of the log likelihood, no other is looked for at smaller spreads, which cost more. */
export const surveyDepth = ({ failed }: Likelihood): number => 100 + failed

export function likelihoodOf(family: Family, test: LifeData): Likelihood {
  const isExponential = family.name === 'exponential'
  const isField = test.intervals.length > 0 || test.entries.times.length > 0
  const data = isExponential && !isField ? atMeanTime(test) : test
  const { reference, times, outlived } = exposureOf(data)
  const failedAtStart = data.times[0] === 0 ? data.failed[0] : 0
  if (failedAtStart > 0 && !isExponential) {
    const problem = `a unit failed at time 0, which a ${family.name} distribution cannot explain`
    const hint =
      'Give its true time, or remove it if it was never in service. ' +
      'The non-parametric method accepts it: leave out "method".'
    throw refusal('failed-at-start', problem, hint)
  }
  const failures = sampleOf(data.times, data.failed, reference)
  const survivals = sampleOf(times, outlived, reference)
  const { failed, tested } = totals(data)
  const exact = data.failed.reduce((sum, count) => sum + count, 0)
  const firstFailure = Math.min(
    failures.positions.at(0) ?? Infinity,
    logRatio(data.intervals.at(0)?.by ?? Infinity, reference)
  )
  // Late entrants say nothing of the hazard before they came, so it need not be small there.
  const firstEntry = logRatio(data.entries.times.at(0) ?? Infinity, reference)
  const quietUntil = Math.min(0, firstFailure, firstEntry)
  const condensed = byWidth(width =>
    [failures, survivals].map(sample => condense(sample, width, quietUntil))
  )
  const ofIntervals = intervalLikelihood(family, data.intervals, reference)
  return {
    family,
    failed,
    tested,
    reference,
    firstFailure,
    isField,
    roughSpread: firstFailure < 0 ? -firstFailure / (1 + Math.log(failed)) : 1,
    constant: -sumOver(failures, position => position, 1, 0) - exact * Math.log(reference),
    atSpread: spread => {
      const { logDensity, logSurvival } = family.standard(spread)
      const [ofFailures, ofSurvivals] = condensed(spread)
      const intervalsAt = ofIntervals(spread)
      return age => {
        const value =
          sumOver(ofFailures, logDensity, spread, age) +
          sumOver(ofSurvivals, logSurvival, spread, age) -
          exact * Math.log(spread) +
          failedAtStart * age +
          intervalsAt(age)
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

/** Exact times of failure, and intervals, each counted once. */
export const distinctFailureTimes = ({ failed, intervals }: LifeData): number =>
  failed.reduce((count, units) => count + Math.sign(units), intervals.length)
