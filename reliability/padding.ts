import { makeMonotone, rowCount, type Signature } from './signature.ts'

/**
 * The signature of the same system with spare components that never matter, up to `counts`.
 * Components of one type are exchangeable, so the curve is the same.
 */
export function padSignature(signature: Signature, counts: readonly number[]): Signature {
  if (counts.every((count, type) => count === signature.counts[type])) return signature
  const pad = (table: Float64Array): Float64Array =>
    counts.reduce((values: Float64Array, count, type) => {
      const stride = rowCount(signature.counts.slice(type + 1))
      for (let had = signature.counts[type]; had < count; had++)
        values = addSpare(values, had, stride)
      return values
    }, table)
  const padded = {
    ...signature,
    counts,
    working: pad(signature.working),
    failing: pad(signature.failing)
  }
  makeMonotone(padded)
  return padded
}

/** With l of m + 1 working, the spare is one of them with probability l / (m + 1). */
function addSpare(values: Float64Array, had: number, stride: number): Float64Array {
  const padded = new Float64Array((values.length / (had + 1)) * (had + 2))
  let cell = 0
  for (let start = 0; start < values.length; start += (had + 1) * stride) {
    for (let working = 0; working <= had + 1; working++) {
      const spareFailed = start + Math.min(had, working) * stride
      const spareWorks = start + Math.max(0, working - 1) * stride
      for (let offset = 0; offset < stride; offset++) {
        const base = values[spareFailed + offset]
        padded[cell++] = base + ((values[spareWorks + offset] - base) * working) / (had + 1)
      }
    }
  }
  return padded
}
