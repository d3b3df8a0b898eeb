/** Step 10: a manufacturer puts what it passes on under a fresh key s of its own as well. */
import type { LockKey, TravellingKey } from './kinds.ts'
import type { HopPlan } from './planning/plan.ts'
import type { Ciphertext, Encryptor, Plaintext, Ring } from './seal/seal.ts'
import { addToTravellingKey } from './travelling-key.ts'

export class Lock implements Disposable {
  readonly #hop: HopPlan
  readonly #ring: Ring
  readonly #smallRing: Ring
  readonly #sampler: Encryptor
  readonly #factor: Plaintext
  #secret: LockKey | undefined

  constructor(hop: HopPlan, ring: Ring, smallRing: Ring, secret: LockKey) {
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

  secretKey(): LockKey {
    if (this.#secret === undefined) throw new Error("the lock's key has been forgotten")
    return this.#secret
  }

  /**
   * c0 ← c0 − c1·s + e. Step 7 has made c1 pseudorandom, so with a fresh e this is a ring-LWE
   * sample under s, whatever the other keys are (docs/specs/security.md has the assumptions). The
   * ciphertext is left transformed.
   */
  lock(ciphertext: Ciphertext): void {
    this.#ring.addError(ciphertext, this.#smallRing.sampleError(this.#sampler))
    this.#ring.transform(ciphertext)
    this.#ring.subtractSecondHalf(ciphertext, this.#factor)
  }

  /** Adds the same lock to the public key, for the next manufacturer's step 7. */
  lockPublicKey(key: TravellingKey): TravellingKey {
    return addToTravellingKey(this.#ring, this.secretKey(), key, this.#hop.outLevel)
  }
}
