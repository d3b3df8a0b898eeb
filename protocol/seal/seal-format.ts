/**
 * Between the wire and SEAL 4.1's uncompressed serialisation. The wire carries only coefficients
 * and seeds. Every header and length that SEAL parses is written here, from the accepted plan.
 */
import { halvesOf, packRows, unpackRows, viewOf } from '../wire/bit-packing.ts'
import { polynomialBytes, SEED_BYTES } from '../planning/traffic.ts'
import { ProtocolError } from '../wire/protocol-error.ts'

const HEADER = 16
const ARRAY_HEADER = HEADER + 8
const CIPHERTEXT_DATA = HEADER + 32 + 1 + 5 * 8 + ARRAY_HEADER
/** Where the coefficients of a plaintext or a secret key begin. */
const PLAINTEXT_DATA = HEADER + 32 + 2 * 8 + ARRAY_HEADER
const SEED_RECORD = HEADER + 1 + SEED_BYTES
const BLAKE2XB = 1

/** A ciphertext's fields follow its header and its level's id. */
const FIELDS = HEADER + 32
const FIELD_AT = {
  transformed: FIELDS,
  polynomials: FIELDS + 1,
  degree: FIELDS + 9,
  primeCount: FIELDS + 17,
  scale: FIELDS + 25,
  correction: FIELDS + 33
}

export interface Level {
  readonly degree: number
  readonly primes: readonly bigint[]
  /** SEAL's hash of the level's parameters. */
  readonly id: BigUint64Array
}

/**
 * A seeded object has a seed in place of its second polynomial. A public key of SEAL's making is
 * seeded, and transformed. A locked table is transformed, and has no seed.
 */
export type Form = 'ciphertext' | 'seeded' | 'public-key' | 'transformed'
const isSeeded = (form: Form): boolean => form === 'seeded' || form === 'public-key'
const isTransformed = (form: Form): boolean => form === 'transformed' || form === 'public-key'

function writeHeader(view: DataView, at: number, size: number): void {
  view.setUint16(at, 0xa15e, true)
  view.setUint8(at + 2, HEADER)
  view.setUint8(at + 3, 4)
  view.setUint8(at + 4, 1)
  view.setBigUint64(at + 8, BigInt(size), true)
}

function newObject(
  size: number,
  level: Level,
  dataAt: number,
  coefficients: number
): { bytes: Uint8Array; view: DataView } {
  const bytes = new Uint8Array(size)
  const view = viewOf(bytes)
  writeHeader(view, 0, size)
  level.id.forEach((word, index) => {
    view.setBigUint64(HEADER + 8 * index, word, true)
  })
  writeHeader(view, dataAt - ARRAY_HEADER, ARRAY_HEADER + 8 * coefficients)
  view.setBigUint64(dataAt - 8, BigInt(coefficients), true)
  return { bytes, view }
}

const rowsOf = (primes: readonly bigint[], form: Form): readonly bigint[] =>
  isSeeded(form) ? primes : [...primes, ...primes]

export function toWire(
  saved: Uint8Array,
  degree: number,
  primes: readonly bigint[],
  form: Form
): Uint8Array {
  const rows = rowsOf(primes, form)
  const seeded = isSeeded(form)
  if (saved.length !== CIPHERTEXT_DATA + 8 * degree * rows.length + (seeded ? SEED_RECORD : 0))
    throw new Error('SEAL saved an object in an unknown format')
  const wire = new Uint8Array(polynomialBytes(degree, rows) + (seeded ? SEED_BYTES : 0))
  packRows(saved.subarray(CIPHERTEXT_DATA), degree, rows, wire)
  if (seeded) wire.set(saved.subarray(-SEED_BYTES), wire.length - SEED_BYTES)
  return wire
}

/** A ciphertext or key whose coefficients are all zero as yet. */
function newPair(level: Level, seeded: boolean, transformed: boolean): Uint8Array {
  const coefficients = level.degree * level.primes.length * (seeded ? 1 : 2)
  const end = CIPHERTEXT_DATA + 8 * coefficients
  const size = end + (seeded ? SEED_RECORD : 0)
  const { bytes, view } = newObject(size, level, CIPHERTEXT_DATA, coefficients)
  view.setUint8(FIELD_AT.transformed, Number(transformed))
  view.setBigUint64(FIELD_AT.polynomials, 2n, true)
  view.setBigUint64(FIELD_AT.degree, BigInt(level.degree), true)
  view.setBigUint64(FIELD_AT.primeCount, BigInt(level.primes.length), true)
  view.setFloat64(FIELD_AT.scale, 1, true)
  view.setBigUint64(FIELD_AT.correction, 1n, true)
  if (seeded) {
    writeHeader(view, end, SEED_RECORD)
    view.setUint8(end + HEADER, BLAKE2XB)
  }
  return bytes
}

export function fromWire(wire: Uint8Array, level: Level, form: Form): Uint8Array {
  const rows = rowsOf(level.primes, form)
  const seeded = isSeeded(form)
  if (wire.length !== polynomialBytes(level.degree, rows) + (seeded ? SEED_BYTES : 0))
    throw new ProtocolError('a ciphertext has the wrong length')
  const bytes = newPair(level, seeded, isTransformed(form))
  unpackRows(wire, level.degree, rows, bytes.subarray(CIPHERTEXT_DATA))
  if (seeded) bytes.set(wire.subarray(-SEED_BYTES), bytes.length - SEED_BYTES)
  return bytes
}

/** From the rows of its two polynomials, at eight bytes a coefficient. A missing second is 0. */
export function pairFromRows(
  level: Level,
  transformed: boolean,
  ...halves: Uint8Array[]
): Uint8Array {
  const bytes = newPair(level, false, transformed)
  halves.forEach((half, index) => bytes.set(half, CIPHERTEXT_DATA + index * half.length))
  return bytes
}

export function singleFromRows(level: Level, rows: Uint8Array): Uint8Array {
  const bytes = newSingle(level)
  bytes.set(rows, PLAINTEXT_DATA)
  return bytes
}

/** Copies, so that the rows start on a whole word. */
export const rowsOfPair = (saved: Uint8Array): Uint8Array => saved.slice(CIPHERTEXT_DATA)
export const rowsOfSingle = (saved: Uint8Array): Uint8Array => saved.slice(PLAINTEXT_DATA)

/** One relinearisation key, from a saved pair for each prime of a ciphertext. */
export function relinearisationKey(level: Level, pairs: readonly Uint8Array[]): Uint8Array {
  const start = FIELDS + 16
  const bytes = new Uint8Array(start + pairs.length * pairs[0].length)
  const view = viewOf(bytes)
  writeHeader(view, 0, bytes.length)
  const words = [...level.id, 1n, BigInt(pairs.length)]
  words.forEach((word, index) => view.setBigUint64(HEADER + 8 * index, word, true))
  pairs.forEach((pair, index) => bytes.set(pair, start + index * pair.length))
  return bytes
}

export function aloneFromWire(wire: Uint8Array, level: Level): Uint8Array {
  if (wire.length !== polynomialBytes(level.degree, level.primes))
    throw new ProtocolError('a ciphertext has the wrong length')
  const bytes = newPair(level, false, true)
  unpackRows(wire, level.degree, level.primes, bytes.subarray(CIPHERTEXT_DATA))
  return bytes
}

/** The transform of a constant is that constant at every point. */
export function constantPair(residues: readonly bigint[], level: Level): Uint8Array {
  const bytes = newPair(level, false, true)
  residues.forEach((residue, row) => {
    const points = new BigUint64Array(level.degree).fill(residue)
    bytes.set(new Uint8Array(points.buffer), CIPHERTEXT_DATA + 8 * level.degree * row)
  })
  return bytes
}

/**
 * A secret key's row of coefficients for each prime. Any of its primes make the same key in a
 * smaller ring.
 */
export type SecretRows = ReadonlyMap<bigint, Uint8Array>

export function splitSecretKey(saved: Uint8Array, level: Level): SecretRows {
  const rowAt = (index: number): number => PLAINTEXT_DATA + 8 * level.degree * index
  return new Map(
    level.primes.map((prime, index) => [prime, saved.slice(rowAt(index), rowAt(index + 1))])
  )
}

/** A transformed plaintext, or a secret key, whose coefficients are all zero as yet. */
function newSingle(level: Level): Uint8Array {
  const coefficients = level.degree * level.primes.length
  const size = PLAINTEXT_DATA + 8 * coefficients
  const { bytes, view } = newObject(size, level, PLAINTEXT_DATA, coefficients)
  view.setBigUint64(HEADER + 32, BigInt(coefficients), true)
  view.setFloat64(HEADER + 40, 1, true)
  return bytes
}

export function rowOf(secret: SecretRows, prime: bigint): Uint8Array {
  const row = secret.get(prime)
  if (row === undefined) throw new Error('the secret key lacks a prime of this ring')
  return row
}

export function joinSecretKey(rows: SecretRows, level: Level): Uint8Array {
  const bytes = newSingle(level)
  level.primes.forEach((prime, index) => {
    bytes.set(rowOf(rows, prime), PLAINTEXT_DATA + 8 * level.degree * index)
  })
  return bytes
}

/**
 * A saved plaintext's coefficients, read as signed, modulo each prime. It is marked as transformed,
 * and is not.
 */
export function liftedRows(saved: Uint8Array, plainPrime: number, level: Level): Uint8Array {
  const bytes = newSingle(level)
  const coefficients = new BigUint64Array(saved.slice(PLAINTEXT_DATA).buffer)
  const rows = new BigUint64Array(bytes.buffer, PLAINTEXT_DATA)
  const half = BigInt(plainPrime) / 2n
  level.primes.forEach((prime, row) => {
    const toNegative = prime - BigInt(plainPrime)
    const start = row * level.degree
    for (let index = 0; index < coefficients.length; index++) {
      const value = coefficients[index]
      rows[start + index] = value > half ? BigInt.asUintN(64, value + toNegative) : value
    }
  })
  return bytes
}

/**
 * The pair (c0, 0) of a saved ciphertext (c0, c1). It is marked as transformed, whether it is or
 * not.
 */
export function firstHalfOf(saved: Uint8Array, level: Level): Uint8Array {
  const bytes = newPair(level, false, true)
  copyFirstHalf(saved, bytes, level)
  return bytes
}

/** The transformed pair (c1, 0) of a saved transformed ciphertext (c0, c1). */
export function secondHalfOf(saved: Uint8Array, level: Level): Uint8Array {
  const bytes = newPair(level, false, true)
  bytes.set(
    saved.subarray(CIPHERTEXT_DATA + 8 * level.degree * level.primes.length),
    CIPHERTEXT_DATA
  )
  return bytes
}

/** Every coefficient of a saved ciphertext or public key, row after row. */
export const coefficientsOf = (saved: Uint8Array, count: number): BigUint64Array =>
  new BigUint64Array(saved.slice(CIPHERTEXT_DATA, CIPHERTEXT_DATA + 8 * count).buffer)

/** A saved ciphertext's first row, read as signed, where each coefficient fits in a byte. */
export function smallCoefficients(saved: Uint8Array, degree: number, prime: bigint): Int8Array {
  const halves = new Int32Array(coefficientsOf(saved, degree).buffer)
  const [primeLow] = halvesOf(prime)
  const small = new Int8Array(degree)
  for (let index = 0; index < degree; index++) {
    const low = halves[2 * index]
    const isNegative = halves[2 * index + 1] !== 0 || low >>> 7 !== 0
    small[index] = isNegative ? low - primeLow : low
  }
  return small
}

/** The pair (e, 0), not transformed, of a polynomial e with small signed coefficients. */
export function smallPair(small: Int8Array, level: Level): Uint8Array {
  const bytes = newPair(level, false, false)
  const view = viewOf(bytes)
  let at = CIPHERTEXT_DATA
  for (const prime of level.primes) {
    const [primeLow, primeHigh] = halvesOf(prime)
    for (let index = 0; index < small.length; index++, at += 8) {
      const isNegative = small[index] < 0
      const low = isNegative ? primeLow + small[index] : small[index]
      const borrowed = low < 0 ? 1 : 0
      view.setUint32(at, low, true)
      view.setUint32(at + 4, isNegative ? primeHigh - borrowed : 0, true)
    }
  }
  return bytes
}

export function copyFirstHalf(from: Uint8Array, to: Uint8Array, level: Level): void {
  const end = CIPHERTEXT_DATA + 8 * level.degree * level.primes.length
  to.set(from.subarray(CIPHERTEXT_DATA, end), CIPHERTEXT_DATA)
}

/**
 * Rewrites a saved plaintext so that its coefficients, read as signed, mean modulo `to` what they
 * meant modulo `from`.
 */
export function recentre(saved: Uint8Array, from: number, to: number): void {
  const view = viewOf(saved)
  for (let at = PLAINTEXT_DATA; at < saved.length; at += 8) {
    const value = view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32
    const moved = value > from / 2 ? value - from + to : value
    view.setUint32(at, moved >>> 0, true)
    view.setUint32(at + 4, Math.floor(moved / 2 ** 32), true)
  }
}
