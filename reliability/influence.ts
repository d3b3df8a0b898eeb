import { rowCount } from './signature.ts'

/**
 * For each type, the most that the system's chance of working can change with the number of its
 * components that work. The values are a signature's.
 */
export function swings(counts: readonly number[], values: Float64Array): number[] {
  return counts.map((count, type) => {
    const stride = rowCount(counts.slice(type + 1))
    let most = 0
    for (let start = 0; start < values.length; start += (count + 1) * stride) {
      for (let row = start; row < start + stride; row++) {
        let [low, high] = [1, 0]
        for (let cell = row; cell <= row + count * stride; cell += stride) {
          low = Math.min(low, values[cell])
          high = Math.max(high, values[cell])
        }
        most = Math.max(most, high - low)
      }
    }
    return most
  })
}
