/** Steps 6 and 9, as a term that a manufacturer adds to what it returns to the designer. */
import { maskSlots } from './blinding.ts'
import type { HopPlan, Position } from './planning/plan.ts'
import { product } from './planning/primes.ts'
import type { Stream } from './randomness.ts'
import type { Ciphertext, Ring } from './seal/seal.ts'

export class Masks {
  readonly #hop: HopPlan
  readonly #ring: Ring
  readonly #packers: readonly Ring[]
  readonly #noise: readonly bigint[]

  /** `packers` has a ring for each residue, and `noise` is step 9's. */
  constructor(hop: HopPlan, ring: Ring, packers: readonly Ring[], noise: readonly bigint[]) {
    this.#hop = hop
    this.#ring = ring
    this.#packers = packers
    this.#noise = noise
  }

  /**
   * To a transformed ciphertext. BFV adds a plaintext m as round(Q m / t), which modulo Q is
   * [−Q m]_t × (1 / t). As a product it needs no large ring for each residue, and that saves a
   * quarter of a small run's start-up.
   */
  addTo(sum: Ciphertext, position: Position, stream: Stream): void {
    const level = sum.coeffModulusSize()
    const plainPrime = this.#hop.plainPrimes[position.residue]
    const minusModulus = -product(this.#hop.primes.slice(0, level)) % BigInt(plainPrime)
    // A multiple of uniform masks is uniform, so only their sums need the factor.
    const slots = maskSlots(this.#hop, position, time => this.#noise[time] * minusModulus, stream)
    using masks = this.#ring.transformedPlaintext(slots, this.#packers[position.residue], level)
    using reciprocal = this.#ring.reciprocalOf(plainPrime, level)
    this.#ring.addProduct(sum, reciprocal, masks)
  }
}
