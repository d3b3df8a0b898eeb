/**
 * Probabilities as κ-digit integers (the paper's μ_κ), the error that this makes, and the way back.
 */
import { rowCount } from '../reliability/signature.ts'
import { type Digits, drownerCount, scaleOf } from './planning/scale.ts'
import { inverse, product } from './planning/primes.ts'
import { ProtocolError } from './wire/protocol-error.ts'
import { layersErrorBound } from './layers/error-bound.ts'
import type { Shape } from './planning/plan.ts'

export const toFixedPoint = (probability: number, precision: number): number =>
  Math.round(probability * 10 ** precision)

/**
 * Rounds the running totals rather than the terms. The weights then sum to exactly 10^κ, and
 * against a table that only rises they err by half a unit in all, not half a unit each.
 */
export function toWeights(distribution: Float64Array, precision: number): Float64Array {
  const whole = 10 ** precision
  let total = 0
  let roundedBefore = 0
  return distribution.map((probability, index) => {
    total += probability
    const isLast = index === distribution.length - 1
    const rounded = isLast ? whole : Math.min(whole, toFixedPoint(total, precision))
    const weight = rounded - roundedBefore
    roundedBefore = rounded
    return weight
  })
}

/**
 * The most that the decrypted curve can differ from the plain one: half a unit for the table, half
 * for each party's step 9, and for each manufacturer half the table's variation along its axis
 * (Abel summation). The table rises by at most 1 along the manufacturer's last type, and drops back
 * between such runs. A table that may fall can change by 1 from each row to the next.
 */
function tableErrorBound(shape: Digits): number {
  const variations = shape.counts.map(counts =>
    shape.mayFall === true ? rowCount(counts) - 1 : 2 * rowCount(counts.slice(0, -1)) - 1
  )
  const units = variations.reduce((sum, variation) => sum + variation, 1 + drownerCount(shape)) / 2
  const terms = shape.counts.reduce((sum, counts) => sum + rowCount(counts), 64)
  const doubleRounding = 8 * Number.EPSILON * terms
  return units * 10 ** -shape.precision + doubleRounding
}

/** Rounded up to three digits. */
export function errorBound(shape: Digits & Pick<Shape, 'layers'>): number {
  const { layers, counts, precision } = shape
  const bound = layers ? layersErrorBound(layers, counts.length, precision) : tableErrorBound(shape)
  const step = 10 ** (Math.floor(Math.log10(bound)) - 2)
  return Number((Math.ceil(bound / step) * step).toPrecision(3))
}

/** The integer at each time from `sums[residue][time]`, by the Chinese remainder theorem. */
export function recombine(
  shape: Digits,
  plainPrimes: readonly number[],
  sums: readonly (readonly number[])[]
): bigint[] {
  const primes = plainPrimes.map(BigInt)
  const modulus = product(primes)
  const basis = primes.map(prime => (modulus / prime) * inverse(modulus / prime, prime))
  const below = (BigInt(drownerCount(shape) + 1) * scaleOf(shape).unit) / 2n
  return sums[0].map((_, time) => {
    const terms = basis.map((element, residue) => element * BigInt(sums[residue][time]))
    const total = terms.reduce((sum, term) => sum + term, 0n)
    // Step 9 can take a result just below zero.
    return ((total + below) % modulus) - below
  })
}

export function toProbabilities(
  shape: Digits,
  integers: readonly bigint[]
): { survival: number[]; failure: number[] } {
  const { one, unit } = scaleOf(shape)
  const noise = (BigInt(drownerCount(shape)) * unit) / 2n
  if (integers.some(integer => integer < -noise || integer > one + noise))
    throw new ProtocolError('a decrypted value is not a probability')
  const fraction = (integer: bigint): number =>
    Math.min(1, Math.max(0, Number(integer) / Number(one)))
  return {
    survival: integers.map(fraction),
    failure: integers.map(integer => fraction(one - integer))
  }
}
