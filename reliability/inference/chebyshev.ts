/** Polynomial interpolation at the Chebyshev points of an interval. */

/** T_degree at one of the points. */
export const chebyshevAt = (size: number, degree: number, point: number): number =>
  Math.cos((degree * Math.PI * (size - point - 0.5)) / size)

/** Ascending. */
export function chebyshevPoints(size: number, start: number, end: number): number[] {
  return Array.from(
    { length: size },
    (_, point) => (start + end) / 2 + ((end - start) / 2) * chebyshevAt(size, 1, point)
  )
}

const tables = new Map<number, number[][]>()

function tableOf(size: number): number[][] {
  const table =
    tables.get(size) ??
    Array.from({ length: size }, (_, point) =>
      Array.from({ length: size }, (_, degree) => chebyshevAt(size, degree, point))
    )
  tables.set(size, table)
  return table
}

/** Weights on the points that give the same weighted sum as `positions` do, for any polynomial of degree below `size`. */
export function chebyshevWeights(
  size: number,
  start: number,
  end: number,
  positions: readonly number[],
  weights: readonly number[]
): number[] {
  const moments = new Float64Array(size)
  for (let index = 0; index < positions.length; index++) {
    const x = (2 * (positions[index] - start)) / (end - start) - 1
    let current = weights[index]
    let next = current * x
    for (let degree = 0; degree < size; degree++) {
      moments[degree] += current
      const following = 2 * x * next - current
      current = next
      next = following
    }
  }
  return tableOf(size).map(
    values =>
      (2 * values.reduce((sum, value, degree) => sum + value * moments[degree], 0) - moments[0]) /
      size
  )
}
