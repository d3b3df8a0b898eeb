// Every party expands a seed alike, so a wrong expansion would still decrypt. This pins it.
import { createHash } from 'node:crypto'
import { expect, it } from 'vitest'
import { ringPrimes, SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { polynomialBytes } from '../../protocol/planning/traffic.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { loadTravellingKey } from '../../protocol/travelling-key.ts'
import { joined } from '../../protocol/wire/halves.ts'

const degree = 8192
const primes = [...ringPrimes(degree, [25, 60]), SPECIAL_PRIME]

function expectedPoints(seed, prime) {
  const points = []
  for (let block = 0; points.length < degree; block++) {
    const hash = createHash('shake256', { outputLength: 2 * degree })
    const bytes = hash.update(seed).update(`survseal key ${prime} ${block}`).digest()
    for (let at = 0; at < bytes.length; at += 8) {
      const word = BigInt.asUintN(prime.toString(2).length, bytes.readBigUInt64LE(at))
      if (word < prime) points.push(word)
    }
  }
  return points.slice(0, degree)
}

it.each([1, 2])('expands the seed of all %is to uniform points below each prime', fill => {
  const seed = new Uint8Array(64).fill(fill)
  using lease = leaseRing({ degree, primes, plainPrime: 1032193, switching: false })
  const wire = joined(new Uint8Array(polynomialBytes(degree, primes)), seed)
  using key = loadTravellingKey(lease.ring, wire)
  const a = lease.ring.pointsOf(key).subarray(degree * primes.length)
  expect([...a]).toEqual(primes.flatMap(prime => expectedPoints(seed, prime)))
})
