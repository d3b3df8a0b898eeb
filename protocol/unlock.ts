/** Step 12: each holder of a key s gives its share of the result, round(c1·s + its masks). */
import { c1Of, checkChallenge } from './challenge.ts'
import type { Challenge, SecretKey, Share, Signer } from './kinds.ts'
import type { Lock } from './lock.ts'
import type { Masks } from './masks.ts'
import { type HopPlan, type Position, resultLevelOf, resultPositions } from './planning/plan.ts'
import type { Randomness } from './randomness.ts'
import type { Ciphertext, Ring } from './seal/seal.ts'
import { firstHalf } from './wire/halves.ts'
import { ProtocolError } from './wire/protocol-error.ts'

/** The designer's own share is never sent, and so needs no masks. */
export function shareOf(
  ring: Ring,
  level: number,
  secret: SecretKey,
  challenge: Challenge,
  addMasks: (product: Ciphertext) => void = () => {}
): Share {
  using c1 = ring.loadAlone(c1Of(challenge), level)
  using factor = ring.secretFactor(secret, level)
  using share = ring.addProduct(undefined, c1, factor)
  factor.setZero()
  addMasks(share)
  ring.transformBack(share)
  ring.switchDown(share, 1)
  return firstHalf(ring.toWire(share)) as Share
}

/** Answers each result of one run once, in their order, and then has the lock forget its key. */
export class Unlocker {
  readonly #hop: HopPlan
  readonly #ring: Ring
  readonly #lock: Lock
  readonly #masks: Masks
  readonly #randomness: Randomness
  readonly #unanswered: Position[]

  constructor(hop: HopPlan, ring: Ring, lock: Lock, masks: Masks, randomness: Randomness) {
    this.#hop = hop
    this.#ring = ring
    this.#lock = lock
    this.#masks = masks
    this.#randomness = randomness
    this.#unanswered = [...resultPositions(hop)].reverse()
  }

  answer(signer: Signer, challenge: Challenge): Share {
    const position = this.#unanswered.pop()
    if (position === undefined) throw new ProtocolError('a lock opens only once')
    try {
      checkChallenge(signer, position, challenge)
      const secret = this.#lock.secretKey()
      return shareOf(this.#ring, resultLevelOf(this.#hop), secret, challenge, product => {
        const stream = this.#randomness.take(`share ${position.residue} ${position.block}`)
        this.#masks.addTo(product, position, stream)
      })
    } catch (error) {
      // Whoever has sent one false challenge gets no second try.
      this.#unanswered.length = 0
      throw error
    } finally {
      // The key could be made again from the seed, so both are forgotten.
      if (this.#unanswered.length === 0)
        for (const secret of [this.#lock, this.#randomness]) secret[Symbol.dispose]()
    }
  }
}
