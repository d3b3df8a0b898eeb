/** Counts at thousands of times from a few hundred evaluations, where they change smoothly. */
import { normalised } from './binomial.ts'
import { chebyshevAt, chebyshevPoints, chebyshevWeights } from './chebyshev.ts'

const POINTS = 17
/** Keeps the logarithm of a probability finite. */
const FLOOR = 1e-32
const LAST_TERMS = [POINTS - 2, POINTS - 1].map(degree =>
  Array.from({ length: POINTS }, (_, point) => (2 / POINTS) * chebyshevAt(POINTS, degree, point))
)

/** The relative error allowed in a probability: 1e-7 near 1, 2e-5 at 1e-11, and any below 1e-20. */
const tolerance = (probability: number): number => 1e-7 / probability ** 0.2 + 1e-20 / probability

/**
 * The rows at ascending positions. Log probabilities are interpolated, on stretches split until
 * that is accurate.
 */
export function interpolatedCounts(
  rowAt: (position: number) => Float64Array,
  positions: readonly number[]
): Float64Array[] {
  const start = positions[0]
  const end = positions[positions.length - 1]
  if (positions.length <= 2 * POINTS) return positions.map(position => rowAt(position))
  if (start === end) return new Array<Float64Array>(positions.length).fill(rowAt(start))
  const logRows = chebyshevPoints(POINTS, start, end).map(point =>
    rowAt(point).map(probability => Math.log(probability + FLOOR))
  )
  const excess = errorOverTolerance(logRows)
  if (excess > 1) {
    const parts = excess > 1e4 ? 4 : 2
    const partOf = (position: number): number =>
      Math.min(parts - 1, Math.floor((parts * (position - start)) / (end - start)))
    const stretches = [...Map.groupBy(positions, partOf).values()]
    return stretches.flatMap(stretch => interpolatedCounts(rowAt, stretch))
  }
  return positions.map(position => {
    const row = combine(logRows, chebyshevWeights(POINTS, start, end, [position], [1]))
    for (let count = 0; count < row.length; count++)
      row[count] = Math.max(0, Math.exp(row[count]) - 2 * FLOOR)
    return normalised(row)
  })
}

/** At the worst count, judged by the polynomial's last terms. */
function errorOverTolerance(logRows: readonly Float64Array[]): number {
  const peaks = logRows[0].map((_, count) => Math.exp(Math.max(...logRows.map(row => row[count]))))
  let worst = 0
  for (const term of LAST_TERMS) {
    const sizes = combine(logRows, term)
    for (let count = 0; count < sizes.length; count++)
      worst = Math.max(worst, Math.abs(sizes[count]) / tolerance(peaks[count]))
  }
  return worst
}

function combine(rows: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(rows[0].length)
  rows.forEach((row, index) => {
    const weight = weights[index]
    for (let count = 0; count < sum.length; count++) sum[count] += weight * row[count]
  })
  return sum
}
