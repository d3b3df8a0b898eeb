import { checkPrimeSync } from 'node:crypto'

/**
 * Most bits of ciphertext modulus for 128-bit security, by ring degree (HomomorphicEncryption.org
 * standard, as in SEAL).
 */
export const SECURE_BITS: ReadonlyMap<number, number> = new Map([
  [8192, 218],
  [16384, 438],
  [32768, 881]
])

/**
 * SEAL divides a public-key encryption by one extra prime. This is the smallest that suits every
 * degree.
 */
export const SPECIAL_PRIME = 65537n

export const MAX_PRIME_BITS = 60
export const MIN_PLAIN_BITS = 20
/**
 * Leaves room for the last prime to be ten bits longer, and keeps a sum of two residues exact in a
 * double.
 */
export const MAX_PLAIN_BITS = 50

export const bitLength = (value: bigint): number =>
  value < 2n ** 32n ? 32 - Math.clz32(Number(value)) : 32 + bitLength(value >> 32n)
export const product = (values: readonly bigint[]): bigint =>
  values.reduce((all, value) => all * value, 1n)
export const log2Product = (values: readonly bigint[]): number =>
  values.reduce((bits, value) => bits + Math.log2(Number(value)), 0)

/** Runs use the same few primes again and again, and each proof takes a millisecond. */
const provedPrime = new Set<bigint>()

/** Whether X^degree + 1 splits modulo the value, as both packing and fast multiplication need. */
export function isRingPrime(value: bigint, degree: number): boolean {
  if (value % BigInt(2 * degree) !== 1n) return false
  if (!provedPrime.has(value) && !checkPrimeSync(value)) return false
  if (provedPrime.size >= 1000) provedPrime.clear()
  provedPrime.add(value)
  return true
}

/** The largest distinct ring primes of the given lengths, or nothing if a length has too few. */
export function ringPrimes(degree: number, lengths: readonly number[]): bigint[] | undefined {
  const step = BigInt(2 * degree)
  const lastFound = new Map<number, bigint>()
  const primes: bigint[] = []
  for (const bits of lengths) {
    const above = lastFound.get(bits) ?? (1n << BigInt(bits)) + 1n
    let candidate = above - step
    while (candidate > 0n && !isRingPrime(candidate, degree)) candidate -= step
    if (candidate < 0n || bitLength(candidate) < bits) return undefined
    lastFound.set(bits, candidate)
    primes.push(candidate)
  }
  return primes
}

/** By Fermat's little theorem. For public numbers only. */
export function inverse(value: bigint, prime: bigint): bigint {
  let result = 1n
  let base = value % prime
  for (let exponent = prime - 2n; exponent > 0n; exponent >>= 1n) {
    if (exponent % 2n === 1n) result = (result * base) % prime
    base = (base * base) % prime
  }
  return result
}
