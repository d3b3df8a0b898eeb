/** Building a context costs more than a small run, so each thread keeps those that it used last. */
import { tableCount } from '../planning/cost.ts'
import { Ring, type RingSpec } from './seal.ts'

const MAX_CACHE_BYTES = 256 * 2 ** 20

interface Entry {
  readonly ring: Ring
  readonly bytes: number
  users: number
}

/** In order of last use. */
const entries = new Map<string, Entry>()

function makeRoom(bytes: number): void {
  let total = entries.values().reduce((sum, entry) => sum + entry.bytes, bytes)
  for (const [key, entry] of entries) {
    if (total <= MAX_CACHE_BYTES) return
    if (entry.users > 0) continue
    entries.delete(key)
    entry.ring[Symbol.dispose]()
    total -= entry.bytes
  }
}

/** A ring that stays in the cache at least until the lease is disposed of. */
export interface Lease extends Disposable {
  readonly ring: Ring
}

export function leaseRing(spec: RingSpec): Lease {
  const key = [spec.degree, spec.plainPrime, spec.switching, ...spec.primes].join()
  // A table holds the roots and their inverses, each with a precomputed quotient.
  const bytes = 32 * spec.degree * tableCount(spec.primes.length, spec.switching)
  if (!entries.has(key)) makeRoom(bytes)
  const entry = entries.get(key) ?? { ring: new Ring(spec), bytes, users: 0 }
  entries.delete(key)
  entries.set(key, entry)
  entry.users++
  return {
    ring: entry.ring,
    [Symbol.dispose]: () => {
      entry.users--
    }
  }
}
