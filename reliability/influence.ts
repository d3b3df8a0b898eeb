import { rowCount } from './signature.ts'

/**
 * For each type, the most that the system's chance of working can change between none of its
 * components working and all of them. The values are a signature's, which never fall.
 */
export function swings(counts: readonly number[], values: Float64Array): number[] {
  return counts.map((count, type) => {
    const stride = rowCount(counts.slice(type + 1))
    let most = 0
    for (let start = 0; start < values.length; start += (count + 1) * stride) {
      for (let row = start; row < start + stride; row++)
        most = Math.max(most, values[row + count * stride] - values[row])
    }
    return most
  })
}
