/**
 * SEAL spends 64 bits on a coefficient; the wire spends only its prime's length. Both are
 * little-endian.
 */
import { bitLength } from '../planning/primes.ts'
import { polynomialBytes } from '../planning/traffic.ts'
import { ProtocolError } from './protocol-error.ts'

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)

/** The low and the high 32 bits. */
export const halvesOf = (value: bigint): number[] => [
  Number(value & 0xffffffffn),
  Number(value >> 32n)
]

/**
 * Packs one row of `degree` coefficients for each prime. A row ends on a whole word, as 32 divides
 * the degree.
 */
export function packRows(
  wide: Uint8Array,
  degree: number,
  primes: readonly bigint[],
  packed: Uint8Array
): void {
  const from = viewOf(wide)
  const to = viewOf(packed)
  let read = 0
  let written = 0
  for (const prime of primes) {
    const lowBits = Math.min(32, bitLength(prime))
    const highBits = bitLength(prime) - lowBits
    let word = 0
    let filled = 0
    for (let half = 0; half < 2 * degree; half++, read += 4) {
      const value = from.getInt32(read, true)
      const before = filled
      word |= value << before
      filled += (half & 1) === 0 ? lowBits : highBits
      if (filled >= 32) {
        to.setInt32(written, word, true)
        written += 4
        filled -= 32
        word = before === 0 ? 0 : value >>> (32 - before)
      }
    }
  }
}

/** The reverse, for a peer's bytes: every coefficient must lie below its prime. */
export function unpackRows(
  packed: Uint8Array,
  degree: number,
  primes: readonly bigint[],
  wide: Uint8Array
): void {
  const from = viewOf(packed)
  const to = viewOf(wide)
  let bit = 0
  let written = 0
  const take = (bits: number): number => {
    const at = (bit >>> 5) << 2
    const shift = bit & 31
    let value = from.getInt32(at, true) >>> shift
    if (shift + bits > 32) value |= from.getInt32(at + 4, true) << (32 - shift)
    bit += bits
    return value & (-1 >>> (32 - bits))
  }
  for (const prime of primes) {
    const lowBits = Math.min(32, bitLength(prime))
    const highBits = bitLength(prime) - lowBits
    const [primeLow, primeHigh] = halvesOf(prime)
    for (let coefficient = 0; coefficient < degree; coefficient++, written += 8) {
      const low = take(lowBits)
      const high = highBits === 0 ? 0 : take(highBits)
      if (high > primeHigh || (high === primeHigh && low >>> 0 >= primeLow))
        throw new ProtocolError('a coefficient is out of range')
      to.setInt32(written, low, true)
      to.setInt32(written + 4, high, true)
    }
  }
}

/** One polynomial, from its row for each prime. */
export function packed(rows: readonly BigUint64Array[], primes: readonly bigint[]): Uint8Array {
  const degree = rows[0].length
  const wide = Buffer.concat(
    rows.map(row => new Uint8Array(row.buffer, row.byteOffset, 8 * degree))
  )
  const wire = new Uint8Array(polynomialBytes(degree, primes))
  packRows(wide, degree, primes, wire)
  return wire
}

/** The rows of the first polynomial on the wire. */
export function unpacked(
  wire: Uint8Array,
  degree: number,
  primes: readonly bigint[]
): BigUint64Array[] {
  const wide = new BigUint64Array(degree * primes.length)
  unpackRows(wire, degree, primes, new Uint8Array(wide.buffer))
  return primes.map((_, row) => wide.subarray(row * degree, (row + 1) * degree))
}
