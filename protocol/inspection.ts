/** An auditor's steps: with the run's secret key, were the keys and the table honestly made? */
import type { DesignerKey, RunPublicKey, TravellingKey, WireCiphertext } from './kinds.ts'
import type { Plan, Position } from './planning/plan.ts'
import { SPECIAL_PRIME } from './planning/primes.ts'
import { leaseRing } from './seal/ring-cache.ts'
import { rowOf, type SecretRows } from './seal/seal-format.ts'
import type { Ciphertext, Plaintext, Ring } from './seal/seal.ts'
import { columnOf, slotsOf, type Table } from './table-slots.ts'
import { loadTravellingKey } from './travelling-key.ts'
import { halvesOf, packed, unpacked } from './wire/bit-packing.ts'

/** SEAL's errors are differences of two sums of 21 bits, and so have a deviation of 3.24. */
const MOST_ERROR = 21
/** This is twelve standard errors above 3.24, in the smallest ring. */
const MOST_DEVIATION = 3.55
/** These are as far below an error's 3.24, and below the 0.82 of a ternary key. */
const LEAST_DEVIATION = { error: 2.93, secret: 0.77 }

export type Flaw = 'values' | 'unused slots' | 'noise'

/** A row's residues as the integers nearest to zero. They are exact where they are small. */
function signed(row: BigUint64Array, prime: bigint): Float64Array {
  const [primeLow, primeHigh] = halvesOf(prime)
  const halves = new Uint32Array(row.buffer, row.byteOffset, 2 * row.length)
  const values = new Float64Array(row.length)
  for (let index = 0; index < values.length; index++) {
    const low = halves[2 * index]
    const high = halves[2 * index + 1]
    const above = high * 2 ** 32 + low
    const below = (primeHigh - high) * 2 ** 32 + (primeLow - low)
    values[index] = above < below ? above : -below
  }
  return values
}

/** Whether the rows are all one polynomial, with no coefficient larger than `most`. */
function isSmall([first, ...others]: readonly Float64Array[], most: number): boolean {
  return (
    first.every(value => Math.abs(value) <= most) &&
    others.every(row => row.every((value, index) => value === first[index]))
  )
}

const deviationOf = ([row]: readonly Float64Array[]): number =>
  Math.sqrt(row.reduce((sum, value) => sum + value ** 2, 0) / row.length)

const isFreshError = (rows: readonly Float64Array[]): boolean =>
  isSmall(rows, MOST_ERROR) && deviationOf(rows) <= MOST_DEVIATION

/** The coefficients of c0 for each prime. The ciphertext must not be transformed. */
function coefficientsOf(ring: Ring, ciphertext: Ciphertext): Float64Array[] {
  const primes = ring.spec.primes.slice(0, -1)
  const rows = unpacked(ring.toWire(ciphertext), ring.spec.degree, primes)
  return rows.map((row, index) => signed(row, primes[index]))
}

const pointsOf = (secret: SecretRows, prime: bigint): BigUint64Array =>
  new BigUint64Array(rowOf(secret, prime).buffer)

function negated(secret: SecretRows): SecretRows {
  const rowAt = (prime: bigint): BigUint64Array =>
    pointsOf(secret, prime).map(point => (prime - point) % prime)
  return new Map(secret.keys().map(prime => [prime, new Uint8Array(rowAt(prime).buffer)]))
}

export class Inspector implements Disposable {
  readonly #plan: Plan
  readonly #secret: DesignerKey
  readonly #cleanup = new DisposableStack()
  readonly #ring: Ring
  readonly #minusSecret: Plaintext

  constructor(plan: Plan, secret: DesignerKey) {
    this.#plan = plan
    this.#secret = secret
    this.#ring = this.#ringOf([...plan.primes, SPECIAL_PRIME])
    this.#minusSecret = this.#cleanup.use(
      this.#ring.secretFactor(negated(secret), plan.primes.length)
    )
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose()
  }

  /** Every coefficient of s is −1, 0 or 1. */
  secretKeyIsHonest(): boolean {
    const rows = this.#transformedBack(prime => pointsOf(this.#secret, prime))
    return isSmall(rows, 1) && deviationOf(rows) >= LEAST_DEVIATION.secret
  }

  /** b + a·s is a fresh error. Nobody chooses a, as only its seed is sent. */
  publicKeyIsHonest(wire: RunPublicKey): boolean {
    const ring = this.#ring
    const { degree, primes } = ring.spec
    using key =
      this.#plan.shape.locked === true
        ? loadTravellingKey(ring, wire as TravellingKey)
        : ring.loadPublicKey(wire, 'public-key')
    const points = ring.pointsOf(key)
    const errorAt = (prime: bigint): BigUint64Array => {
      const b = points.subarray(degree * primes.indexOf(prime))
      const a = b.subarray(degree * primes.length)
      return pointsOf(this.#secret, prime).map((s, at) => (b[at] + a[at] * s) % prime)
    }
    const error = this.#transformedBack(errorAt)
    return isFreshError(error) && deviationOf(error) >= LEAST_DEVIATION.error
  }

  /** c0 + c1·s − round(Q m / t) is a fresh error, where m is the table's slots and no others. */
  flawIn(table: Table, position: Position, part: number, wire: WireCiphertext): Flaw | undefined {
    const ring = this.#ring
    const { degree, primes, plainPrimes } = this.#plan
    const plainPrime = plainPrimes[position.residue]
    const slots = slotsOf(this.#plan, position, part, time => columnOf(table, time))
    const minusSlots = slots.map(slot => (plainPrime - slot) % plainPrime)
    using residue = leaseRing({ degree, primes: primes.slice(0, 1), plainPrime, switching: false })
    const remainder = ring.addMessage(wire, minusSlots, residue.ring)
    using opened = ring.loadTransformed(remainder, 'seeded')
    ring.subtractSecondHalf(opened, this.#minusSecret)
    ring.transformBack(opened)
    if (isFreshError(coefficientsOf(ring, opened))) return undefined
    return this.#kindOfFlaw(position, part, remainder)
  }

  /** Tells the flaw from the slots that are left once the table's values have been subtracted. */
  #kindOfFlaw(position: Position, part: number, remainder: Uint8Array): Flaw {
    const ring = this.#ringOf(this.#ring.spec.primes, position.residue)
    using ciphertext = ring.loadTransformed(remainder, 'seeded')
    ring.transformBack(ciphertext)
    const left = ring.decrypt(this.#secret, ring.toWire(ciphertext))
    // A plaintext prime divides no power of ten, so these are 0 in the unused slots alone.
    const used = slotsOf(this.#plan, position, part, () => () => 1)
    if (left.some((value, slot) => value !== 0 && used[slot] !== 0)) return 'values'
    return left.some(value => value !== 0) ? 'unused slots' : 'noise'
  }

  /** The coefficients of a polynomial modulo every prime of a key, from its transformed points. */
  #transformedBack(pointsAt: (prime: bigint) => BigUint64Array): Float64Array[] {
    const [first, second] = this.#plan.primes
    // SEAL's evaluator leaves out a ring's last prime, so the special one is moved up in another.
    return [this.#ring, this.#ringOf([first, SPECIAL_PRIME, second])].flatMap(ring => {
      const primes = ring.spec.primes.slice(0, -1)
      using polynomial = ring.loadAlone(packed(primes.map(pointsAt), primes), primes.length)
      ring.transformBack(polynomial)
      return coefficientsOf(ring, polynomial)
    })
  }

  #ringOf(primes: readonly bigint[], residue = 0): Ring {
    const { degree, plainPrimes } = this.#plan
    const spec = { degree, primes, plainPrime: plainPrimes[residue], switching: false }
    return this.#cleanup.use(leaseRing(spec)).ring
  }
}
