/**
 * A manufacturer's step: out(group, t) = Σ_part in(group, part, t) × weights(part, t), blinded and
 * switched down.
 */
import { jointCounts, type SurvivorCounts } from '../reliability/component.ts'
import { maskSlots } from './blinding.ts'
import { reusesWeights } from './planning/cost.ts'
import { toWeights } from './fixed-point.ts'
import { indexOnAxis, isScalar, partCount, timesOfBlock } from './planning/layout.ts'
import type { HopPlan, Position } from './planning/plan.ts'
import { product, SPECIAL_PRIME } from './planning/primes.ts'
import { leaseRing } from './seal/ring-cache.ts'
import type { Ciphertext, Plaintext, PublicKey, Ring, RingSpec } from './seal/seal.ts'

function deleteAll(objects: Map<number, Ciphertext | Plaintext>): void {
  for (const object of objects.values()) object.delete()
  objects.clear()
}

export class Manufacturer implements Disposable {
  readonly #hop: HopPlan
  readonly #types: readonly SurvivorCounts[]
  readonly #noise: readonly bigint[]
  readonly #leases = new DisposableStack()
  readonly #ring: Ring
  /** For each residue, a ring that can pack its slots. */
  readonly #packers: Ring[]
  #key: PublicKey | undefined
  /** The current residue's table, where the designer sends it once. */
  readonly #held = new Map<number, Ciphertext>()
  readonly #plaintexts = new Map<number, Plaintext>()
  #weights: Float64Array[] = []
  #at: Position | undefined
  #sum: Ciphertext | undefined

  /** `noise` is step 9's. It is passed in because every thread of a run must add the same. */
  constructor(hop: HopPlan, types: readonly SurvivorCounts[], noise: readonly bigint[]) {
    this.#hop = hop
    this.#types = types
    this.#noise = noise
    const { degree, primes, plainPrimes } = hop
    const lease = (spec: RingSpec): Ring => this.#leases.use(leaseRing(spec)).ring
    this.#ring = lease({
      degree,
      primes: [...primes, SPECIAL_PRIME],
      plainPrime: plainPrimes[0],
      switching: hop.outLevel < primes.length
    })
    const smallRing = (plainPrime: number): Ring =>
      lease({ degree, primes: primes.slice(0, 1), plainPrime, switching: false })
    this.#packers = [this.#ring, ...plainPrimes.slice(1).map(smallRing)]
  }

  [Symbol.dispose](): void {
    deleteAll(this.#held)
    deleteAll(this.#plaintexts)
    this.#key?.delete()
    this.#sum?.delete()
    this.#leases.dispose()
  }

  takePublicKey(wire: Uint8Array): void {
    this.#key = this.#ring.loadPublicKey(wire)
  }

  /**
   * Takes one part of a group, and after the last part gives the group's outgoing ciphertext.
   * `wire` may be left out if this object has had the same part of a repeated table before.
   */
  multiply(position: Position, part: number, wire: Uint8Array | undefined): Uint8Array | undefined {
    const hop = this.#hop
    const ring = this.#ring
    this.#moveTo(position)
    const heldAs = position.group * partCount(hop.axis) + part
    const form = hop.source === 'manufacturer' ? 'ciphertext' : 'seeded'
    const input = this.#held.get(heldAs) ?? ring.loadTransformed(wire ?? new Uint8Array(), form)
    const weights =
      this.#plaintexts.get(part) ??
      ring.transformedPlaintext(this.#weightSlots(position, part), this.#packers[position.residue])
    this.#sum = ring.addProduct(this.#sum, input, weights)
    if (hop.source === 'designer-once') this.#held.set(heldAs, input)
    else input.delete()
    if (reusesWeights(hop)) this.#plaintexts.set(part, weights)
    else weights.delete()
    if (part < partCount(hop.axis) - 1) return undefined
    using sum = this.#sum
    this.#sum = undefined
    return this.#release(sum, position)
  }

  #release(sum: Ciphertext, position: Position): Uint8Array {
    const ring = this.#ring
    if (this.#key === undefined) throw new Error('the public key has not come')
    // Steps 6 and 9. They precede the switch, so that the rounding of the masks is rounded away
    // too.
    if (this.#hop.drownedDigits !== null) this.#addMasks(sum, position)
    ring.transformBack(sum)
    // Step 7. Without it, dividing the output by the input would give the weights.
    ring.addFreshZero(sum, this.#key)
    // Step 8 for the last manufacturer. For the others it only saves bytes.
    ring.switchDown(sum, this.#hop.outLevel)
    return ring.toWire(sum)
  }

  /**
   * BFV adds a plaintext m as round(Q m / t), which modulo Q is [−Q m]_t × (1 / t). As a product it
   * needs no large ring for each residue, and that saves a quarter of a small run's start-up.
   */
  #addMasks(sum: Ciphertext, position: Position): void {
    const { primes, plainPrimes } = this.#hop
    const plainPrime = BigInt(plainPrimes[position.residue])
    const minusModulus = -product(primes) % plainPrime
    // A multiple of uniform masks is uniform, so only their sums need the factor.
    const slots = maskSlots(this.#hop, position, time => this.#noise[time] * minusModulus)
    using masks = this.#ring.transformedPlaintext(slots, this.#packers[position.residue])
    using reciprocal = this.#ring.reciprocalOf(plainPrimes[position.residue])
    this.#ring.addProduct(sum, reciprocal, masks)
  }

  #moveTo(position: Position): void {
    const before = this.#at
    this.#at = position
    const isNewResidue = before?.residue !== position.residue
    const isNewBlock = before?.block !== position.block
    if (isNewResidue) deleteAll(this.#held)
    if (isNewResidue || isNewBlock) deleteAll(this.#plaintexts)
    if (isNewBlock) {
      this.#weights = timesOfBlock(this.#hop.layout, position.block).map(time =>
        toWeights(jointCounts(this.#types, time), this.#hop.precision)
      )
    }
  }

  #weightSlots(position: Position, part: number): Float64Array {
    const { degree, layout, axis, plainPrimes } = this.#hop
    const prime = plainPrimes[position.residue]
    const slots = new Float64Array(degree)
    // The same number in every slot, spare ones too, makes a constant polynomial.
    if (isScalar(layout, axis)) return slots.fill(this.#weights[0][part] % prime)
    const indices = new Int32Array(layout.packedRows).map((_, packedRow) =>
      indexOnAxis(axis, part, packedRow)
    )
    const firstIndex = part * axis.packed
    this.#weights.forEach((weights, offset) => {
      const ofPart = weights.subarray(firstIndex, firstIndex + axis.packed)
      const residues = ofPart.map(weight => weight % prime)
      const firstSlot = offset * layout.packedRows
      for (let packedRow = 0; packedRow < indices.length; packedRow++) {
        const index = indices[packedRow]
        if (index < axis.size) slots[firstSlot + packedRow] = residues[index - firstIndex]
      }
    })
    return slots
  }
}
