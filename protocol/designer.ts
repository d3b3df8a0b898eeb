/** The designer's steps: make the keys, encrypt the table, decrypt the sums. */
import { sumModulo } from './blinding.ts'
import { splitResult } from './challenge.ts'
import type {
  DesignerKey,
  DesignerPublicKey,
  RunPublicKey,
  Share,
  WireCiphertext
} from './kinds.ts'
import { timesOfBlock } from './planning/layout.ts'
import { hopPlan, type Plan, type Position } from './planning/plan.ts'
import { SPECIAL_PRIME } from './planning/primes.ts'
import { ProtocolError } from './wire/protocol-error.ts'
import { type Lease, leaseRing } from './seal/ring-cache.ts'
import type { Encryptor } from './seal/seal.ts'
import { columnOf, slotsOf, type Table } from './table-slots.ts'
import { newTravellingKey } from './travelling-key.ts'
import { shareOf } from './unlock.ts'
import { asPair } from './wire/halves.ts'

export class Designer implements Disposable {
  readonly #plan: Plan
  readonly #table: Table
  readonly #secret: DesignerKey
  readonly #fullRing: Lease
  #encryptor: Encryptor | undefined

  /** Makes a fresh key, unless it is given the key of another thread in the same run. */
  constructor(plan: Plan, table: Table, secret?: DesignerKey) {
    this.#plan = plan
    this.#table = table
    this.#fullRing = this.#leaseLevel(plan.levels[0])
    this.#secret = secret ?? (this.#fullRing.ring.newSecretKey() as DesignerKey)
  }

  [Symbol.dispose](): void {
    this.#encryptor?.delete()
    this.#fullRing[Symbol.dispose]()
    for (const row of this.#secret.values()) row.fill(0)
  }

  secretKey(): DesignerKey {
    return this.#secret
  }

  /**
   * The public key for one hop, with only the primes that the hop receives. It does not depend on
   * the plaintext prime, so it serves every residue.
   */
  publicKey(hop: number): RunPublicKey {
    using lease = this.#leaseLevel(this.#plan.levels[hop])
    if (this.#plan.shape.locked === true) return newTravellingKey(lease.ring, this.#secret)
    return lease.ring.newPublicKey(this.#secret) as DesignerPublicKey
  }

  /** Enc(μ_κ(Φ(row, t)) mod the residue's prime), for the cells of one ciphertext. */
  encrypt(position: Position, part: number): WireCiphertext {
    const slots = slotsOf(this.#plan, position, part, time => columnOf(this.#table, time))
    const { ring } = this.#fullRing
    this.#encryptor ??= ring.newEncryptor(this.#secret)
    using residue = this.#leaseResidue(position.residue)
    return ring.encrypt(this.#encryptor, slots, residue.ring) as WireCiphertext
  }

  /** Builds the ring for its own share, so that this is not left until the end of the run. */
  prepareToUnlock(): void {
    using _lease = this.#leaseLevel(this.#plan.levels[this.#plan.levels.length - 1], true)
  }

  /**
   * The sum of each time's slots. The masks cancel, which leaves the result modulo the residue's
   * prime. A locked result comes with each other manufacturer's share.
   */
  decrypt(position: Position, result: WireCiphertext, shares: readonly Share[] = []): number[] {
    const { layout, plainPrimes } = this.#plan
    const plainPrime = plainPrimes[position.residue]
    using lease = this.#leaseResidue(position.residue)
    const [first, ...others] =
      this.#plan.shape.locked === true ? this.#unlockedTerms(result, shares) : [result]
    const slots = lease.ring.decrypt(this.#secret, first, ...others)
    const times = timesOfBlock(layout, position.block)
    // Damage anywhere along the chain scrambles every slot, the spare ones included.
    if (slots.subarray(times.length * layout.packedRows).some(slot => slot !== 0))
      throw new ProtocolError('the result does not decrypt')
    return times.map((_, offset) => {
      const start = offset * layout.packedRows
      return sumModulo(slots.subarray(start, start + layout.packedRows), plainPrime)
    })
  }

  /** Step 13: c0 and every share, with the designer's last. Their sum needs no key to decrypt. */
  #unlockedTerms(result: WireCiphertext, shares: readonly Share[]): Uint8Array[] {
    const last = hopPlan(this.#plan, this.#plan.axes.length - 1)
    const { c0, challenge } = splitResult(last, result)
    const level = last.primes.length
    using lease = this.#leaseLevel(level, true)
    const ownShare = shareOf(lease.ring, level, this.#secret, challenge)
    return [c0, ...shares, ownShare].map(asPair)
  }

  #leaseLevel(level: number, switching = false): Lease {
    const { degree, plainPrimes } = this.#plan
    const primes = [...this.#plan.primes.slice(0, level), SPECIAL_PRIME]
    return leaseRing({ degree, primes, plainPrime: plainPrimes[0], switching })
  }

  /** The small ring that packs a residue's slots, and decrypts its results. */
  #leaseResidue(residue: number): Lease {
    const { degree, plainPrimes } = this.#plan
    const primes = this.#plan.primes.slice(0, 1)
    return leaseRing({ degree, primes, plainPrime: plainPrimes[residue], switching: false })
  }
}
