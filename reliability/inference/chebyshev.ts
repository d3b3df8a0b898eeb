/** Polynomial interpolation at the Chebyshev points of an interval. */

/** T_degree at one of the points. */
export const chebyshevAt = (size: number, degree: number, point: number): number =>
  Math.cos((degree * Math.PI * (size - point - 0.5)) / size)

/** Ascending. */
export function chebyshevPoints(size: number, start: number, end: number): number[] {
  const middle = (start + end) / 2
  const radius = (end - start) / 2
  return Array.from({ length: size }, (_, point) => middle + radius * chebyshevAt(size, 1, point))
}

const tables = new Map<number, number[][]>()

function tableOf(size: number): number[][] {
  const known = tables.get(size)
  if (known !== undefined) return known
  const table = Array.from({ length: size }, (_, point) =>
    Array.from({ length: size }, (_, degree) => chebyshevAt(size, degree, point))
  )
  tables.set(size, table)
  return table
}

/**
 * Weights on the points that give the same weighted sum as `positions` do, for any polynomial of
 * degree below `size`.
 */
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
  return tableOf(size).map(values => {
    const series = values.reduce((sum, value, degree) => sum + value * moments[degree], 0)
    return (2 * series - moments[0]) / size
  })
}
