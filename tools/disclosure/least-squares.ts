/** Fits the groups' mean times to the curve, by Levenberg–Marquardt with the true distributions as a prior. */
import type { ComponentModel } from '../../reliability/component.ts'
import { systemCurve } from '../../reliability/curve.ts'
import { UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import type { Counts, View } from './view.ts'

const ITERATIONS = 20
const NUDGE = 1e-5

/** The smoothed survivor count at each time, to the nearest whole unit. */
export const nearestCounts = (model: ComponentModel, { times, units }: View): number[] =>
  model.survivorCounts(1, times).map(row => Math.round(row[1] * (units + 2) - 1))

/** Of a test in which every unit failed, whose groups have these mean times. */
export function completeTestModel(means: readonly number[], groupSize: number): ComponentModel {
  const groups = means.map((time, group) => {
    const atRisk = (means.length - group) * groupSize
    return { time, failed: groupSize, atRisk, outlasting: atRisk - groupSize, withdrawnBefore: 0 }
  })
  return smoothedModel({ groups, withdrawnAfter: 0, withdrawals: [], end: Infinity }, UNIFORM_PRIOR)
}

/**
 * A guess after each tolerance in turn, each fit starting from the one before. `knownMeans` are each
 * type's first mean times, to within a step of the grid.
 */
export function leastSquares(
  view: View,
  groupSize: number,
  tolerances: readonly number[],
  knownMeans: readonly (readonly number[])[] = []
): Counts[] {
  const { signature, times, units, distributions } = view
  const groups = units / groupSize
  // In cumulative hazard, the gap before the i-th of n failures has mean 1 / (n − i), and the gaps are independent.
  const gaps = Array.from({ length: groups }, (_, group) => {
    const shares = Array.from(
      { length: units },
      (_, failure) =>
        Math.max(0, 1 - Math.abs(failure - group * groupSize) / groupSize) / (units - failure)
    )
    const mean = shares.reduce((sum, share) => sum + share)
    return { mean, spread: Math.hypot(...shares) / mean }
  })
  /** A parameter is the log of one gap, in its prior's deviations. */
  const meansOf = (parameters: readonly number[], type: number): number[] => {
    const { shape, scale } = distributions[type]
    let hazard = 0
    return gaps.map(({ mean, spread }, group) => {
      hazard += mean * Math.exp(spread * parameters[type * groups + group])
      return scale * hazard ** (1 / shape)
    })
  }
  const modelOf = (parameters: readonly number[], type: number): ComponentModel =>
    completeTestModel(meansOf(parameters, type), groupSize)
  // The deviation of a time that is anywhere in one step of the grid.
  const deviation = (times[1] - times[0]) / Math.sqrt(12)
  const strays = (parameters: readonly number[]): number[] =>
    knownMeans.flatMap((known, type) => {
      const means = meansOf(parameters, type)
      return known.map((time, group) => (means[group] - time) / deviation)
    })
  const curveOf = (parameters: readonly number[]): readonly number[] => {
    const survivors = signature.counts.map((count, type) =>
      modelOf(parameters, type).survivorCounts(count, times)
    )
    return systemCurve(signature, survivors, times).survival
  }

  let parameters = new Array<number>(groups * distributions.length).fill(0)
  return tolerances.map(tolerance => {
    const misfits = (point: readonly number[]): number[] =>
      curveOf(point).map((value, time) => (value - view.curve[time]) / tolerance)
    // A parameter is its own residual against the prior.
    parameters = minimise(point => [...misfits(point), ...strays(point), ...point], parameters)
    return distributions.map((_, type) => nearestCounts(modelOf(parameters, type), view))
  })
}

const dot = (one: readonly number[], other: readonly number[]): number =>
  one.reduce((sum, value, index) => sum + value * other[index], 0)

function minimise(residualsAt: (point: readonly number[]) => number[], start: number[]): number[] {
  let point = start
  let residuals = residualsAt(point)
  for (let iteration = 0, damping = 1; iteration < ITERATIONS; iteration++) {
    const slopes = point.map((value, index) => {
      const nudged = residualsAt(point.with(index, value + NUDGE))
      return nudged.map((moved, row) => (moved - residuals[row]) / NUDGE)
    })
    const gradient = slopes.map(slope => dot(slope, residuals))
    const normal = slopes.map(one => slopes.map(other => dot(one, other)))
    for (; ; damping *= 4) {
      if (damping > 1e9) return point
      const damped = normal.map((row, index) => row.with(index, row[index] + damping))
      const step = solve(damped, gradient)
      const next = point.map((value, index) => value - step[index])
      const nextResiduals = residualsAt(next)
      if (!(dot(nextResiduals, nextResiduals) < dot(residuals, residuals))) continue
      point = next
      residuals = nextResiduals
      damping /= 4
      break
    }
  }
  return point
}

/** Gauss–Jordan, which needs no pivoting on a positive definite matrix. */
function solve(matrix: readonly number[][], right: readonly number[]): number[] {
  const rows = matrix.map((row, index) => [...row, right[index]])
  rows.forEach((pivot, index) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[index] / pivot[index]
      for (let column = index; column < row.length; column++) row[column] -= factor * pivot[column]
    }
  })
  return rows.map((row, index) => row[rows.length] / row[index])
}
