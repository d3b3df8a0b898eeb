/**
 * The public key (b, a) of a locked run, which is b and a seed for a. Nobody takes a from a peer:
 * one that was 0, or had a trapdoor, would undo step 7 and show the weights in c1. SEAL's own seeds
 * will not do, as they expand to other rows once primes are dropped.
 */
import { createHash, randomBytes } from 'node:crypto'
import type { DesignerKey, SecretKey, TravellingKey } from './kinds.ts'
import { bitLength, SPECIAL_PRIME } from './planning/primes.ts'
import { polynomialBytes, SEED_BYTES } from './planning/traffic.ts'
import { rowOf } from './seal/seal-format.ts'
import type { PublicKey, Ring } from './seal/seal.ts'
import { halvesOf, packed, unpackRows, viewOf } from './wire/bit-packing.ts'
import { joined } from './wire/halves.ts'

/**
 * Appends to `points` each of the `words` that lies below the prime, once cut to its length, and
 * gives the new count. A point is two 32-bit halves here, as big integers are slow.
 */
function keepBelow(prime: bigint, words: DataView, points: Uint32Array, count: number): number {
  const [lowMask, highMask] = halvesOf((1n << BigInt(bitLength(prime))) - 1n)
  const [primeLow, primeHigh] = halvesOf(prime)
  let filled = count
  for (let at = 0; at < words.byteLength && filled < points.length; at += 8) {
    const low = (words.getInt32(at, true) & lowMask) >>> 0
    const high = words.getInt32(at + 4, true) & highMask
    if (high > primeHigh || (high === primeHigh && low >= primeLow)) continue
    points[filled++] = low
    points[filled++] = high
  }
  return filled
}

/** The transformed points of a for one prime: SHAKE-256 of the seed, with rejection. */
function expandSeed(seed: Uint8Array, degree: number, prime: bigint): BigUint64Array {
  const halves = new Uint32Array(2 * degree)
  for (let block = 0, filled = 0; filled < halves.length; block++) {
    const hash = createHash('shake256', { outputLength: 2 * degree })
    const digest = hash.update(seed).update(`survseal key ${prime} ${block}`).digest()
    // Copied, as V8 forgets a native buffer's shape between runs, and with it the compiled code of
    // every loop that has met one. Compiling them again took a fifth of a small run.
    filled = keepBelow(prime, viewOf(new Uint8Array(digest)), halves, filled)
  }
  return new BigUint64Array(halves.buffer)
}

export function loadTravellingKey(ring: Ring, wire: TravellingKey): PublicKey {
  const { degree, primes } = ring.spec
  const seed = wire.subarray(-SEED_BYTES)
  const a = primes.map(prime => expandSeed(seed, degree, prime))
  return ring.loadPublicKey(joined(wire.subarray(0, -SEED_BYTES), packed(a, primes)), 'transformed')
}

/** The key starts as the pair (0, a), with the designer's key added. */
export function newTravellingKey(ring: Ring, secret: DesignerKey): TravellingKey {
  const { degree, primes } = ring.spec
  const empty = joined(new Uint8Array(polynomialBytes(degree, primes)), randomBytes(SEED_BYTES))
  return addToTravellingKey(ring, secret, empty as TravellingKey, primes.length - 1)
}

/**
 * With a public key (b′, a′) of s, b ← b + b′ + (a′ − a)·s, which is b − a·s + e. The new key is
 * for a table of `level` primes. SEAL's evaluator takes nothing that has the special prime, so this
 * is done point by point.
 */
export function addToTravellingKey(
  ring: Ring,
  secret: SecretKey,
  wire: TravellingKey,
  level: number
): TravellingKey {
  const { degree, primes } = ring.spec
  const seed = wire.subarray(-SEED_BYTES)
  const b = new BigUint64Array(degree * primes.length)
  unpackRows(wire, degree, primes, new Uint8Array(b.buffer))
  using ownKey = ring.loadPublicKey(ring.newPublicKey(secret), 'public-key')
  const own = ring.pointsOf(ownKey)
  const [ownB, ownA] = [own.subarray(0, b.length), own.subarray(b.length)]
  const onwardPrimes = [...primes.slice(0, level), SPECIAL_PRIME]
  const rows = onwardPrimes.map(prime => {
    const start = degree * primes.indexOf(prime)
    const s = new BigUint64Array(rowOf(secret, prime).buffer)
    const a = expandSeed(seed, degree, prime)
    const row = new BigUint64Array(degree)
    for (let point = 0, at = start; point < degree; point++, at++) {
      // Sums that are cut to 64 bits, which they never exceed, are much the quicker.
      const difference = BigInt.asUintN(64, ownA[at] + prime - a[point])
      row[point] = (difference * s[point] + BigInt.asUintN(64, b[at] + ownB[at])) % prime
    }
    return row
  })
  return joined(packed(rows, onwardPrimes), seed) as TravellingKey
}
