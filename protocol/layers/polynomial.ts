/** Polynomials as rows of residues, one row for each prime. Every prime is below 2^52, so doubles are exact. */
import { bitLength, inverse, product } from '../planning/primes.ts'
import type { Stream } from '../randomness.ts'
import { packRows, unpackRows } from '../wire/bit-packing.ts'
import { ProtocolError } from '../wire/protocol-error.ts'
import { bytesAt, DEGREE, LEVEL, PRIMES } from './plan.ts'

export const MODULI = PRIMES.map(Number)

export interface Rows {
  readonly level: number
  /** The length of a row: the ring's degree, or less for a list of opened coefficients. */
  readonly length: number
  readonly values: Float64Array
}

export const zeros = (level: number, length = DEGREE): Rows => ({
  level,
  length,
  values: new Float64Array(level * length)
})

/** The same polynomial modulo fewer primes. It shares its values. */
export const atLevel = ({ length, values }: Rows, level: number): Rows => ({
  level,
  length,
  values: values.subarray(0, level * length)
})

/** sum ← sum + sign × term, where the term has at least the sum's level. */
export function addTo(sum: Rows, term: Rows, sign: 1 | -1 = 1): Rows {
  const { values, length } = sum
  for (let row = 0; row < sum.level; row++) {
    const prime = MODULI[row]
    for (let at = row * length; at < (row + 1) * length; at++) {
      const value = values[at] + sign * term.values[at]
      values[at] = value < 0 ? value + prime : value >= prime ? value - prime : value
    }
  }
  return sum
}

/** Of coefficients that are smaller than every prime of the level. */
export function fromSmall(small: ArrayLike<number>, level: number): Rows {
  const rows = zeros(level, small.length)
  for (let row = 0; row < level; row++)
    for (let at = 0; at < small.length; at++)
      rows.values[row * small.length + at] = small[at] < 0 ? small[at] + MODULI[row] : small[at]
  return rows
}

export function fromIntegers(integers: readonly bigint[], level: number): Rows {
  const rows = zeros(level, integers.length)
  for (let row = 0; row < level; row++)
    integers.forEach((integer, at) => {
      const residue = Number(integer % PRIMES[row])
      rows.values[row * integers.length + at] = residue < 0 ? residue + MODULI[row] : residue
    })
  return rows
}

const OPENED_PRIMES = PRIMES.slice(0, LEVEL.opened)
const OPENED_MODULUS = product(OPENED_PRIMES)
const BASIS = OPENED_PRIMES.map(
  prime => (OPENED_MODULUS / prime) * inverse(OPENED_MODULUS / prime, prime)
)

/** The integers nearest to zero modulo Q′, by the Chinese remainder theorem. */
export function toIntegers({ length, values }: Rows): bigint[] {
  return Array.from({ length }, (_, at) => {
    const sum = BASIS.reduce(
      (all, basis, row) => all + basis * BigInt(values[row * length + at]),
      0n
    )
    const residue = sum % OPENED_MODULUS
    return 2n * residue > OPENED_MODULUS ? residue - OPENED_MODULUS : residue
  })
}

/** The transform of a constant is that constant at every point. */
export function transformedConstant(constant: bigint, level: number): Rows {
  const rows = zeros(level)
  for (let row = 0; row < level; row++)
    rows.values.fill(Number(constant % PRIMES[row]), row * DEGREE, (row + 1) * DEGREE)
  return rows
}

/** By rejection. It is as uniform transformed as not. */
export function uniform(stream: Stream, level: number, length = DEGREE): Rows {
  const rows = zeros(level, length)
  for (let row = 0, filled = 0; row < level; row++) {
    const scale = 2 ** (bitLength(PRIMES[row]) - 52)
    const end = (row + 1) * length
    while (filled < end) {
      const words = new Uint32Array(stream(8 * (end - filled)).buffer)
      for (let at = 0; at < words.length; at += 2) {
        const value = Math.floor((words[at] + (words[at + 1] >>> 12) * 2 ** 32) * scale)
        if (value < MODULI[row]) rows.values[filled++] = value
      }
    }
  }
  return rows
}

/** As SEAL holds them: eight bytes each. */
export function widened({ values }: Rows): Uint8Array {
  const halves = new Uint32Array(2 * values.length)
  for (let at = 0; at < values.length; at++) {
    const high = Math.floor(values[at] / 2 ** 32)
    halves[2 * at] = values[at] - high * 2 ** 32
    halves[2 * at + 1] = high
  }
  return new Uint8Array(halves.buffer)
}

/** `wide` must start on a whole word of its buffer. */
export function narrowed(wide: Uint8Array, level: number, length = DEGREE): Rows {
  const rows = zeros(level, length)
  const halves = new Uint32Array(wide.buffer, wide.byteOffset, 2 * rows.values.length)
  for (let at = 0; at < rows.values.length; at++)
    rows.values[at] = halves[2 * at] + halves[2 * at + 1] * 2 ** 32
  return rows
}

export function toWire(all: readonly Rows[]): Uint8Array {
  const sizes = all.map(({ level, length }) => bytesAt(level, length))
  const wire = new Uint8Array(sizes.reduce((sum, size) => sum + size))
  let start = 0
  all.forEach((rows, index) => {
    packRows(widened(rows), rows.length, PRIMES.slice(0, rows.level), wire.subarray(start))
    start += sizes[index]
  })
  return wire
}

/** Takes polynomials from a peer's bytes. Each length and residue is checked before SEAL sees it. */
export class WireReader {
  #rest: Uint8Array

  constructor(wire: Uint8Array) {
    this.#rest = wire
  }

  bytes(length: number): Uint8Array {
    if (this.#rest.length < length) throw new ProtocolError('less came than was agreed')
    const bytes = this.#rest.subarray(0, length)
    this.#rest = this.#rest.subarray(length)
    return bytes
  }

  /** As SEAL holds them. */
  wide(level: number, length = DEGREE): Uint8Array {
    const wide = new Uint8Array(8 * level * length)
    unpackRows(this.bytes(bytesAt(level, length)), length, PRIMES.slice(0, level), wide)
    return wide
  }

  rows(level: number, length = DEGREE): Rows {
    return narrowed(this.wide(level, length), level, length)
  }

  several(count: number, level: number): Rows[] {
    return Array.from({ length: count }, () => this.rows(level))
  }
}
