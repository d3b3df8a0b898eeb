/**
 * How far a fit is from the product-limit estimate. Life is cut into bands of age with about equally
 * many failures, and the fit's hazard is given a free factor in each. The deviance is twice what
 * that adds to the log likelihood. With exact times it compares each band's failures with those
 * that the fit expects of the units at risk, as Hjort's chi-squared test does.
 */
import { countAtMost } from '../component.ts'
import { withFailuresAt } from '../inference/inspections.ts'
import { endOf, type LifeData, totals } from '../inference/life-data.ts'
import { fewIntervals } from './few-intervals.ts'

export interface Deviance {
  readonly deviance: number
  readonly degreesOfFreedom: number
}

/** Failures found at an inspection, with the fit's hazard over their interval in each band. */
interface Found {
  readonly failed: number
  readonly hazards: readonly number[]
}

const MOST_BANDS = 30
const MOST_ITERATIONS = 300

export function hazardDeviance(data: LifeData, hazardBy: (time: number) => number): Deviance {
  const ends = bandEnds(data)
  const edges = [0, ...ends, endOf(data)].map(hazardBy)
  const bands = edges.slice(1).map((end, band) => ({ start: edges[band], end }))
  const bandOf = (time: number): number => {
    const passed = countAtMost(ends, time)
    return ends[passed - 1] === time ? passed - 1 : passed
  }

  const observed = bands.map(() => 0)
  const expected = bands.map(() => 0)
  const leaving = bands.map(() => 0)
  const addSurvivors = (time: number, units: number): void => {
    const band = bandOf(time)
    expected[band] += units * (hazardBy(time) - bands[band].start)
    leaving[band] += units
  }
  data.times.forEach((time, index) => {
    observed[bandOf(time)] += data.failed[index]
    addSurvivors(time, data.failed[index] + data.withdrawn[index])
  })
  data.entries.times.forEach((time, index) => {
    addSurvivors(time, -data.entries.units[index])
  })
  for (const { after, failed } of data.intervals) addSurvivors(after, failed)
  let passing = 0
  for (let band = bands.length - 1; band >= 0; band--) {
    if (passing !== 0) expected[band] += passing * (bands[band].end - bands[band].start)
    passing += leaving[band]
  }

  const found = fewIntervals(data.intervals).map(({ after, by, failed }) => {
    const [from, to] = [hazardBy(after), hazardBy(by)]
    const hazards = bands.map(({ start, end }) =>
      Math.max(0, Math.min(to, end) - Math.max(from, start))
    )
    return { failed, hazards }
  })
  // The quiet time after the last failure is a waiting time, and twice that has two degrees.
  const ofQuietTime = expected[ends.length] > 0 ? 2 : 0
  return {
    deviance: 2 * mostGain(observed, expected, found),
    degreesOfFreedom: ends.length - 1 + ofQuietTime
  }
}

/** Each band ends with a failure, and ties stay together. */
function bandEnds(data: LifeData): number[] {
  const intervals = fewIntervals(data.intervals)
  const { times, failed } = withFailuresAt(({ by }) => by, { ...data, intervals })
  const failures = totals(data).failed
  const count = Math.min(MOST_BANDS, Math.floor(failures / 2), Math.ceil(1.5 * failures ** 0.4))
  const last = Math.max(
    times[failed.findLastIndex(units => units > 0)],
    data.intervals.at(-1)?.by ?? 0
  )
  const ends: number[] = []
  let soFar = 0
  let shares = 0
  times.forEach((time, index) => {
    soFar += failed[index]
    const reached = Math.floor((soFar * count) / failures)
    if (reached <= shares || time === 0 || time >= last) return
    ends.push(time)
    shares = reached
  })
  return [...ends, last]
}

/**
 * By EM, with the shocks that a unit took during its interval as the missing data. Every step gains,
 * so stopping early can only favour the fit.
 */
function mostGain(
  observed: readonly number[],
  expected: readonly number[],
  found: readonly Found[]
): number {
  const exposures = expected.map((hazard, band) =>
    found.reduce((sum, { failed, hazards }) => sum + failed * hazards[band], hazard)
  )
  const step = (factors: readonly number[]): { logLikelihood: number; next: number[] } => {
    const shocks = [...observed]
    let logLikelihood = 0
    factors.forEach((factor, band) => {
      if (observed[band] > 0) logLikelihood += observed[band] * Math.log(factor)
      logLikelihood -= factor * expected[band]
    })
    for (const { failed, hazards } of found) {
      const hazard = hazards.reduce((sum, part, band) => sum + factors[band] * part, 0)
      if (hazard === 0) continue
      const chance = -Math.expm1(-hazard)
      logLikelihood += failed * Math.log(chance)
      hazards.forEach((part, band) => (shocks[band] += (failed * factors[band] * part) / chance))
    }
    const next = shocks.map((count, band) => count / Math.max(exposures[band], 1e-100))
    return { logLikelihood, next }
  }
  const ofFit = step(observed.map(() => 1))
  let best = ofFit
  for (let iteration = 0, gain = 1; iteration < MOST_ITERATIONS && gain > 1e-4; iteration++) {
    const better = step(best.next)
    gain = better.logLikelihood - best.logLikelihood
    best = better
  }
  return best.logLikelihood - ofFit.logLikelihood
}
