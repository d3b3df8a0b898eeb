/**
 * A manufacturer's step: out(group, t) = Σ_part in(group, part, t) × weights(part, t), blinded and
 * switched down.
 */
import { jointCounts, type SurvivorCounts } from '../reliability/component.ts'
import { makeChallenge } from './challenge.ts'
import { toWeights } from './fixed-point.ts'
import type {
  Challenge,
  LockKey,
  RunPublicKey,
  Share,
  Signer,
  SigningKey,
  TravellingKey,
  WireCiphertext
} from './kinds.ts'
import { Lock } from './lock.ts'
import { Masks } from './masks.ts'
import { reusesWeights, switchesDown } from './planning/cost.ts'
import { indexOnAxis, isScalar, partCount, timesOfBlock } from './planning/layout.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  isLast,
  type Position,
  signsResults
} from './planning/plan.ts'
import { SPECIAL_PRIME } from './planning/primes.ts'
import { Randomness, type Stream } from './randomness.ts'
import type { RunSecrets } from './run-secrets.ts'
import { leaseRing } from './seal/ring-cache.ts'
import type { Form } from './seal/seal-format.ts'
import type { Ciphertext, Plaintext, PublicKey, Ring } from './seal/seal.ts'
import { loadTravellingKey } from './travelling-key.ts'
import { Unlocker } from './unlock.ts'
import { firstHalf, joined, secondHalf } from './wire/halves.ts'

function formOfInputs(hop: HopPlan): Form {
  if (arrivesLocked(hop)) return 'transformed'
  return hop.source === 'manufacturer' ? 'ciphertext' : 'seeded'
}

function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`this thread has no ${name}`)
  return value
}

function deleteAll(objects: Map<number, Ciphertext | Plaintext>): void {
  for (const object of objects.values()) object.delete()
  objects.clear()
}

export class Manufacturer implements Disposable {
  readonly #hop: HopPlan
  readonly #types: readonly SurvivorCounts[]
  readonly #signingKey: SigningKey | undefined
  readonly #leases = new DisposableStack()
  readonly #ring: Ring
  /** For each residue, a ring that can pack its slots. */
  readonly #packers: Ring[]
  readonly #masks: Masks
  #key: PublicKey | undefined
  #travellingKey: TravellingKey | undefined
  readonly #randomness: Randomness
  /** Every thread makes the same one from the seed. */
  readonly #lock: Lock | undefined
  /** Only the thread that locked the public key has one. */
  #unlocker: Unlocker | undefined
  /** The current residue's table, where the designer sends it once. */
  readonly #heldTable = new Map<number, Ciphertext>()
  readonly #plaintexts = new Map<number, Plaintext>()
  #weights: Float64Array[] = []
  #at: Position | undefined
  #sum: Ciphertext | undefined

  constructor(hop: HopPlan, types: readonly SurvivorCounts[], secrets: RunSecrets) {
    this.#hop = hop
    this.#types = types
    this.#signingKey = secrets.signingKey
    const { degree, plainPrimes } = hop
    const primes = [...hop.primes, SPECIAL_PRIME]
    const spec = { degree, primes, plainPrime: plainPrimes[0], switching: switchesDown(hop) }
    this.#ring = this.#leases.use(leaseRing(spec)).ring
    this.#packers = [this.#ring, ...plainPrimes.slice(1).map(prime => this.#smallRing(prime))]
    this.#masks = new Masks(hop, this.#ring, this.#packers, secrets.noise)
    this.#randomness = this.#leases.use(new Randomness(secrets.seed))
    if (addsLock(hop)) this.#lock = this.#newLock()
  }

  [Symbol.dispose](): void {
    deleteAll(this.#heldTable)
    deleteAll(this.#plaintexts)
    this.#key?.delete()
    this.#sum?.delete()
    this.#lock?.[Symbol.dispose]()
    this.#leases.dispose()
  }

  takePublicKey(key: RunPublicKey): void {
    if (this.#hop.locks === undefined) {
      this.#key = this.#ring.loadPublicKey(key, 'public-key')
      return
    }
    this.#travellingKey = key as TravellingKey
    this.#key = loadTravellingKey(this.#ring, this.#travellingKey)
  }

  /** Gives the public key for the next manufacturer. This thread will then open the lock. */
  makeLock(): TravellingKey {
    const lock = required(this.#lock, 'lock')
    const key = required(this.#travellingKey, 'public key')
    this.#unlocker = new Unlocker(this.#hop, this.#ring, lock, this.#masks, this.#randomness)
    return this.#randomness.drawing('travelling key', () => lock.lockPublicKey(key))
  }

  /** For the studies of what a coalition learns. */
  lockSecret(): LockKey {
    return required(this.#lock, 'lock').secretKey()
  }

  /** Gives this manufacturer's share of the next result, if `signer` signed the challenge. */
  unlock(signer: Signer, challenge: Challenge): Share {
    return required(this.#unlocker, 'lock to open').answer(signer, challenge)
  }

  /**
   * Takes one part of a group, and after the last part gives the group's outgoing ciphertext.
   * `wire` may be left out if this object has had the same part of a repeated table before.
   */
  multiply(
    position: Position,
    part: number,
    wire: WireCiphertext | undefined
  ): WireCiphertext | undefined {
    const hop = this.#hop
    const ring = this.#ring
    this.#moveTo(position)
    const tableIndex = position.group * partCount(hop.axis) + part
    const form = formOfInputs(hop)
    const input =
      this.#heldTable.get(tableIndex) ?? ring.loadTransformed(wire ?? new Uint8Array(), form)
    const weights =
      this.#plaintexts.get(part) ??
      ring.transformedPlaintext(this.#weightSlots(position, part), this.#packers[position.residue])
    this.#sum = ring.addProduct(this.#sum, input, weights)
    if (hop.source === 'designer-once') this.#heldTable.set(tableIndex, input)
    else input.delete()
    if (reusesWeights(hop)) this.#plaintexts.set(part, weights)
    else weights.delete()
    if (part < partCount(hop.axis) - 1) return undefined
    using sum = this.#sum
    this.#sum = undefined
    const purpose = `output ${position.residue} ${position.block} ${position.group}`
    return this.#randomness.drawing(purpose, stream =>
      this.#blindAndSerialise(sum, position, stream)
    )
  }

  #blindAndSerialise(sum: Ciphertext, position: Position, stream: Stream): WireCiphertext {
    const hop = this.#hop
    const ring = this.#ring
    // Steps 6 and 9. They precede the switch, so that the rounding of the masks is rounded away
    // too.
    if (isLast(hop)) this.#masks.addTo(sum, position, stream)
    ring.transformBack(sum)
    // Step 7. Without it, dividing the output by the input would give the weights.
    ring.addFreshZero(sum, required(this.#key, 'public key'))
    if (signsResults(hop)) return this.#signedResult(sum, position)
    // Step 8 for the last manufacturer. For the others it only saves bytes.
    ring.switchDown(sum, hop.outLevel)
    if (addsLock(hop)) required(this.#lock, 'lock').lock(sum)
    return ring.toWire(sum) as WireCiphertext
  }

  /** Steps 8 and 11. c1 is not rounded, since each key holder must first multiply it by its key. */
  #signedResult(sum: Ciphertext, position: Position): WireCiphertext {
    const ring = this.#ring
    using unrounded = ring.transformedCopy(sum)
    const c1 = secondHalf(ring.toWire(unrounded))
    const challenge = makeChallenge(required(this.#signingKey, 'signing key'), position, c1)
    ring.switchDown(sum, 1)
    return joined(firstHalf(ring.toWire(sum)), challenge) as WireCiphertext
  }

  #newLock(): Lock {
    const { plainPrimes } = this.#hop
    const smallRing = this.#smallRing(plainPrimes[plainPrimes.length - 1])
    const secret = this.#randomness.drawing('lock key', () => this.#ring.newSecretKey() as LockKey)
    return new Lock(this.#hop, this.#ring, smallRing, secret)
  }

  #smallRing(plainPrime: number): Ring {
    const { degree, primes } = this.#hop
    const spec = { degree, primes: primes.slice(0, 1), plainPrime, switching: false }
    return this.#leases.use(leaseRing(spec)).ring
  }

  #moveTo(position: Position): void {
    const before = this.#at
    this.#at = position
    const isNewResidue = before?.residue !== position.residue
    const isNewBlock = before?.block !== position.block
    if (isNewResidue) deleteAll(this.#heldTable)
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
    if (isScalar(layout, axis, isLast(this.#hop))) return slots.fill(this.#weights[0][part] % prime)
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
