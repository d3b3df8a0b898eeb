/** Step 10: a manufacturer puts what it passes on under a fresh key s of its own as well. */
import type { HopPlan } from './planning/plan.ts'
import { SPECIAL_PRIME } from './planning/primes.ts'
import { traffic } from './planning/traffic.ts'
import type { SecretRows } from './seal/seal-format.ts'
import type { Ciphertext, Encryptor, Plaintext, PublicKey, Ring } from './seal/seal.ts'
import { packRows } from './wire/bit-packing.ts'

export class Lock implements Disposable {
  readonly #hop: HopPlan
  readonly #ring: Ring
  readonly #smallRing: Ring
  readonly #sampler: Encryptor
  readonly #factor: Plaintext
  #secret: SecretRows | undefined

  /** Makes a fresh key, unless it is to work beside another thread that has one. */
  constructor(hop: HopPlan, ring: Ring, smallRing: Ring, secret = ring.newSecretKey()) {
    this.#hop = hop
    this.#ring = ring
    this.#smallRing = smallRing
    this.#secret = secret
    this.#sampler = smallRing.newErrorSampler()
    this.#factor = ring.secretFactor(secret, hop.outLevel)
  }

  /** Forgets the key. */
  [Symbol.dispose](): void {
    if (this.#secret === undefined) return
    for (const row of this.#secret.values()) row.fill(0)
    this.#secret = undefined
    this.#factor.setZero()
    this.#factor.delete()
    this.#sampler.delete()
  }

  secretKey(): SecretRows {
    if (this.#secret === undefined) throw new Error("the lock's key has been forgotten")
    return this.#secret
  }

  /**
   * c0 ← c0 − c1·s + e. Step 7 has made c1 pseudorandom, so with a fresh e this is a ring-LWE
   * sample under s, whatever the other keys are. The ciphertext is left transformed.
   */
  lock(ciphertext: Ciphertext): void {
    this.#ring.addError(ciphertext, this.#smallRing.sampleError(this.#sampler))
    this.#ring.transform(ciphertext)
    this.#ring.subtractSecondHalf(ciphertext, this.#factor)
  }

  /**
   * The same lock on the public key (b, a), for the next manufacturer's step 7. With a key (b′, a′)
   * of our own, b ← b + b′ + (a′ − a)·s, which is b − a·s + e. SEAL's evaluator takes nothing that
   * has the special prime, so this is done point by point.
   */
  lockPublicKey(key: PublicKey): Uint8Array {
    const ring = this.#ring
    const { degree, primes } = ring.spec
    const secret = this.secretKey()
    using ownKey = ring.loadPublicKey(ring.newPublicKey(secret), 'public-key')
    const [theirs, own] = [ring.pointsOf(key), ring.pointsOf(ownKey)]
    const onwardPrimes = [...primes.slice(0, this.#hop.outLevel), SPECIAL_PRIME]
    const locked = new BigUint64Array(2 * degree * onwardPrimes.length)
    for (const [prime, secretRow] of secret) {
      if (!onwardPrimes.includes(prime)) continue
      const s = new BigUint64Array(secretRow.buffer)
      const [b, a] = rowsAt(theirs, degree, primes.indexOf(prime))
      const [ownB, ownA] = rowsAt(own, degree, primes.indexOf(prime))
      const [lockedB, lockedA] = rowsAt(locked, degree, onwardPrimes.indexOf(prime))
      for (let at = 0; at < degree; at++)
        lockedB[at] = (b[at] + ownB[at] + (ownA[at] + prime - a[at]) * s[at]) % prime
      lockedA.set(a)
    }
    const wire = new Uint8Array(traffic(this.#hop).onwardKeyBytes)
    packRows(new Uint8Array(locked.buffer), degree, [...onwardPrimes, ...onwardPrimes], wire)
    return wire
  }
}

/** One prime's row of each polynomial of a pair. */
function rowsAt(pair: BigUint64Array, degree: number, row: number): BigUint64Array[] {
  const starts = [row * degree, pair.length / 2 + row * degree]
  return starts.map(start => pair.subarray(start, start + degree))
}
