/**
 * The part of a likelihood that comes from failures found at inspections: for each, the chance of
 * failing by the inspection, given that it worked at the one before.
 */
import { chebyshevPoints } from './chebyshev.ts'
import type { Family } from './families.ts'
import type { Interval } from './life-data.ts'
import { patched, type Surface } from './patches.ts'
import { byWidth, condense, logRatio, sumOver } from './sample.ts'
import { logComplement, type LogDistribution } from './special-functions.ts'

/** An interval in log(time / reference time). Its length is kept apart, so a short one keeps its digits. */
interface Span {
  readonly middle: number
  readonly length: number
  readonly weight: number
}

/** With fewer intervals, a sum is as quick as an interpolation. */
const WORTH_PATCHES = 40

export function intervalLikelihood(
  family: Family,
  intervals: readonly Interval[],
  reference: number
): Surface {
  if (intervals.length === 0) return () => () => 0
  const fromNew = intervals.filter(({ after }) => after === 0)
  const firstInspections = {
    positions: fromNew.map(({ by }) => logRatio(by, reference)),
    weights: fromNew.map(({ failed }) => failed)
  }
  const spans = intervals.filter(({ after }) => after > 0).map(one => spanOf(one, reference))
  // The log of a length is no polynomial, so it is taken out of what is condensed.
  const ofLengths = spans.reduce((sum, { length, weight }) => sum + weight * Math.log(length), 0)
  const condensed = byWidth(width => ({
    ofFirst: condense(firstInspections, width, -Infinity),
    ofLater: cellsOf(spans, width).flatMap(onFewSpans)
  }))
  const surface: Surface = spread => {
    const standard = family.standard(spread)
    const { ofFirst, ofLater } = condensed(spread)
    return age => {
      let sum = ofLengths + sumOver(ofFirst, standard.logFailure, spread, age)
      for (const { middle, length, weight } of ofLater) {
        const logChance = logChanceWithin(standard, age + middle / spread, length / spread)
        sum += weight * (logChance - Math.log(length))
      }
      return sum
    }
  }
  return intervals.length < WORTH_PATCHES ? surface : patched(surface, family.fixedSpread)
}

function spanOf({ after, by, failed }: Interval, reference: number): Span {
  const length = by < 2 * after ? Math.log1p((by - after) / after) : logRatio(by, after)
  return { middle: logRatio(by, reference) - length / 2, length, weight: failed }
}

const GAUSS_NODE = 1 / Math.sqrt(12)

/** The log of the chance that Z is within an interval, given that it is past its start. */
function logChanceWithin(standard: LogDistribution, middle: number, length: number): number {
  const { logDensity, logSurvival, logFailure } = standard
  const start = middle - length / 2
  const end = middle + length / 2
  const atEnd = logSurvival(end)
  if (atEnd === -Infinity) return 0
  const atStart = logSurvival(start)
  if (atEnd < -1e-280) {
    const hazard = atStart - atEnd
    if (hazard > Math.min(0.01, -0.001 * atEnd)) return logComplement(-hazard)
  } else {
    // So early that the hazard underflows.
    const byEnd = logFailure(end)
    const growth = byEnd - logFailure(start)
    if (growth > 0.01) return byEnd + logComplement(-growth)
  }
  // Too short for a difference to keep its digits, and short enough for Gauss's two-point rule.
  const early = logDensity(middle - GAUSS_NODE * length)
  const late = logDensity(middle + GAUSS_NODE * length)
  return early - atStart + Math.log((length * (1 + Math.exp(late - early))) / 2)
}

const OCTAVES = 8

/** Spans of about the same middle and length. Short ones are told apart by ratio, long ones by difference. */
function cellsOf(spans: readonly Span[], width: number): Span[][] {
  const cells = new Map<number, Map<number, Span[]>>()
  for (const span of spans) {
    const size = span.length / width
    const row = Math.floor(size < 1 ? Math.max(-OCTAVES, Math.log2(size)) : size - 1)
    const column = Math.floor(span.middle / width)
    const columns = cells.get(row) ?? new Map<number, Span[]>()
    const cell = columns.get(column) ?? []
    if (cell.length === 0) cells.set(row, columns.set(column, cell))
    cell.push(span)
  }
  return [...cells.values()].flatMap(columns => [...columns.values()])
}

const MIDDLES = 9
const LENGTHS = 7

/** A grid of spans that gives the same sum for any polynomial of low degree in the middle and the length. */
function onFewSpans(cell: readonly Span[]): readonly Span[] {
  if (cell.length <= MIDDLES * LENGTHS) return cell
  const middles = axisOf(
    cell.map(({ middle }) => middle),
    MIDDLES
  )
  const lengths = axisOf(
    cell.map(({ length }) => length),
    LENGTHS
  )
  const weights = new Float64Array(MIDDLES * LENGTHS)
  for (const { middle, length, weight } of cell) {
    const ofMiddle = middles.sharesOf(middle)
    const ofLength = lengths.sharesOf(length)
    for (let row = 0; row < ofMiddle.length; row++) {
      const share = weight * ofMiddle[row]
      for (let column = 0; column < ofLength.length; column++)
        weights[row * LENGTHS + column] += share * ofLength[column]
    }
  }
  return middles.points.flatMap((middle, row) =>
    lengths.points.map((length, column) => ({
      middle,
      length,
      weight: weights[row * LENGTHS + column]
    }))
  )
}

interface Axis {
  readonly points: readonly number[]
  /** The Lagrange weights of the points at a value, in an array that the next call overwrites. */
  readonly sharesOf: (value: number) => Float64Array
}

function axisOf(values: readonly number[], size: number): Axis {
  const start = values.reduce((least, value) => Math.min(least, value))
  const end = values.reduce((most, value) => Math.max(most, value))
  if (start === end) {
    const whole = Float64Array.of(1)
    return { points: [start], sharesOf: () => whole }
  }
  const nodes = chebyshevPoints(size, -1, 1)
  const scales = nodes.map(own =>
    nodes.reduce((scale, other) => (other === own ? scale : scale / (own - other)), 1)
  )
  const shares = new Float64Array(size)
  return {
    points: chebyshevPoints(size, start, end),
    sharesOf: value => {
      const x = (2 * (value - start)) / (end - start) - 1
      for (let node = 0, before = 1; node < size; before *= x - nodes[node++])
        shares[node] = scales[node] * before
      for (let node = size - 1, after = 1; node >= 0; after *= x - nodes[node--])
        shares[node] *= after
      return shares
    }
  }
}
