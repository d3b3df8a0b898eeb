/** The one module that loads node-seal, with its BFV. Whoever gets an object from it must dispose of it. */
import initialize from 'node-seal/allows'
import { inverse, product } from '../planning/primes.ts'
import {
  aloneFromWire,
  coefficientsOf,
  constantPair,
  copyFirstHalf,
  firstHalfOf,
  fromWire,
  type Form,
  joinSecretKey,
  type Level,
  liftedRows,
  recentre,
  secondHalfOf,
  type SecretRows,
  smallCoefficients,
  smallPair,
  splitSecretKey,
  toWire
} from './seal-format.ts'

// This build multiplies by zero rather than throwing. That is safe, as every outgoing ciphertext is
// re-randomised, and it spares us a branch on a manufacturer's numbers.
export const seal = await initialize()
const RAW = seal.ComprModeType.none

type Seal = typeof seal
export type Ciphertext = InstanceType<Seal['Ciphertext']>
export type Plaintext = InstanceType<Seal['Plaintext']>
export type PublicKey = InstanceType<Seal['PublicKey']>
export type Encryptor = InstanceType<Seal['Encryptor']>
type SecretKey = InstanceType<Seal['SecretKey']>
type LevelId = InstanceType<Seal['ParmsIdType']>
type Context = InstanceType<Seal['SEALContext']>

export interface RingSpec {
  readonly degree: number
  /** The ciphertexts' primes and then the special one; or the last prime alone. */
  readonly primes: readonly bigint[]
  readonly plainPrime: number
  /**
   * Whether to build the lower levels too, which switching needs and which take most of the time.
   */
  readonly switching: boolean
}

function newContext(spec: RingSpec): Context {
  using parameters = new seal.EncryptionParameters(seal.SchemeType.bfv)
  using moduli = new seal.VectorModulus()
  using plainModulus = new seal.Modulus(BigInt(spec.plainPrime))
  for (const prime of spec.primes) {
    using modulus = new seal.Modulus(prime)
    moduli.push_back(modulus)
  }
  parameters.setPolyModulusDegree(spec.degree)
  parameters.setCoeffModulus(moduli)
  parameters.setPlainModulus(plainModulus)
  const context = new seal.SEALContext(parameters, spec.switching, seal.SecLevelType.tc128)
  if (context.parametersSet()) return context
  context.delete()
  throw new Error('SEAL does not accept these parameters at 128-bit security')
}

export const save = (object: { saveToArray: (mode: typeof RAW) => unknown }): Uint8Array =>
  object.saveToArray(RAW) as Uint8Array

const wordsOf = (id: LevelId): BigUint64Array => (id.values() as BigUint64Array).slice()

/** By their number of primes, the ids of the levels that hold ciphertexts. */
function levelIds(context: Context, top: number, switching: boolean): Map<number, LevelId> {
  let id = context.firstParmsId()
  const ids = new Map([[top, id]])
  for (let level = top - 1; switching && level >= 1; level--) {
    using above = context.getContextData(id)
    using data = above.nextContextData()
    id = data.parmsId()
    ids.set(level, id)
  }
  return ids
}

/**
 * A BFV context with its tools. Slots are whole numbers below the plaintext prime. A level is a
 * number of primes, and is the top one where it is left out.
 */
export class Ring implements Disposable {
  readonly spec: RingSpec
  readonly #context: Context
  readonly #evaluator: InstanceType<Seal['Evaluator']>
  readonly #encoder: InstanceType<Seal['BatchEncoder']>
  readonly #keyLevel: Level
  readonly #top: number
  readonly #ids: Map<number, LevelId>

  constructor(spec: RingSpec) {
    this.spec = spec
    this.#context = newContext(spec)
    this.#evaluator = new seal.Evaluator(this.#context)
    this.#encoder = new seal.BatchEncoder(this.#context)
    using keyId = this.#context.keyParmsId()
    const { degree, primes, switching } = spec
    this.#keyLevel = { degree, primes, id: wordsOf(keyId) }
    this.#top = Math.max(1, primes.length - 1)
    this.#ids = levelIds(this.#context, this.#top, switching)
  }

  [Symbol.dispose](): void {
    for (const object of [...this.#ids.values(), this.#encoder, this.#evaluator, this.#context])
      object.delete()
  }

  newSecretKey(): SecretRows {
    using generator = new seal.KeyGenerator(this.#context)
    using key = generator.secretKey()
    const saved = save(key)
    const rows = splitSecretKey(saved, this.#keyLevel)
    saved.fill(0)
    return rows
  }

  newPublicKey(secret: SecretRows): Uint8Array {
    using key = this.#loadSecretKey(secret)
    using generator = new seal.KeyGenerator(this.#context, key)
    using publicKey = generator.createPublicKeySerializable()
    return toWire(save(publicKey), this.spec.degree, this.#keyLevel.primes, 'public-key')
  }

  /** Encrypts under the secret key, which lets ciphertexts go seeded. */
  newEncryptor(secret: SecretRows): Encryptor {
    using key = this.#loadSecretKey(secret)
    using generator = new seal.KeyGenerator(this.#context, key)
    // node-seal has no encryptor without a public key, though this one is never used.
    using publicKey = generator.createPublicKey()
    return new seal.Encryptor(this.#context, publicKey, key)
  }

  /** Encrypts slots modulo `residue`'s plaintext prime. */
  encrypt(encryptor: Encryptor, slots: Float64Array, residue: Ring): Uint8Array {
    using nothing = new seal.Plaintext()
    using zero = encryptor.encryptSymmetricSerializable(nothing)
    return this.#withMessage(save(zero), slots, residue)
  }

  /** Adds slots to one of `encrypt`'s ciphertexts, and no noise. */
  addMessage(wire: Uint8Array, slots: Float64Array, residue: Ring): Uint8Array {
    return this.#withMessage(fromWire(wire, this.#level(this.#top), 'seeded'), slots, residue)
  }

  /** Of the sum of the ciphertexts. */
  decrypt(secret: SecretRows, wire: Uint8Array, ...others: Uint8Array[]): Float64Array {
    using key = this.#loadSecretKey(secret)
    using decryptor = new seal.Decryptor(this.#context, key)
    using ciphertext = this.#load(wire, 'ciphertext', this.#top)
    for (const other of others) {
      using term = this.#load(other, 'ciphertext', this.#top)
      this.#evaluator.addInplace(ciphertext, term)
    }
    using plaintext = new seal.Plaintext()
    decryptor.decrypt(ciphertext, plaintext)
    const halves = new Uint32Array(
      (this.#encoder.decodeBigUint64(plaintext) as BigUint64Array).slice().buffer
    )
    return new Float64Array(this.spec.degree).map(
      (_, slot) => halves[2 * slot] + halves[2 * slot + 1] * 2 ** 32
    )
  }

  loadPublicKey(wire: Uint8Array, form: Form): PublicKey {
    const bytes = fromWire(wire, this.#keyLevel, form)
    const key = new seal.PublicKey()
    key.loadFromArray(this.#context, bytes)
    return key
  }

  /** The transformed points of (b, a): a row of b for each of the ring's primes, then a's rows. */
  pointsOf(key: PublicKey): BigUint64Array {
    return coefficientsOf(save(key), 2 * this.spec.degree * this.spec.primes.length)
  }

  /** A ciphertext in the transformed (NTT) domain, where products and sums are cheap. */
  loadTransformed(wire: Uint8Array, form: Form, level = this.#top): Ciphertext {
    const ciphertext = this.#load(wire, form, level)
    if (form !== 'transformed') this.transform(ciphertext)
    return ciphertext
  }

  /** The transformed pair (p, 0) of a lone transformed polynomial p. */
  loadAlone(wire: Uint8Array, level: number): Ciphertext {
    return this.#ciphertextOf(aloneFromWire(wire, this.#level(level)))
  }

  /** A secret key as a transformed plaintext, to multiply by. */
  secretFactor(secret: SecretRows, level: number): Plaintext {
    const bytes = joinSecretKey(secret, this.#level(level))
    const plaintext = new seal.Plaintext()
    plaintext.loadFromArray(this.#context, bytes)
    bytes.fill(0)
    return plaintext
  }

  /** For `sampleError`, in a ring of one prime. */
  newErrorSampler(): Encryptor {
    const { degree, primes } = this.spec
    return this.newEncryptor(new Map([[primes[0], new Uint8Array(8 * degree)]]))
  }

  /** From SEAL's sampler: under the key 0, its encryption of zero (−a·s − e, a) is (−e, a). */
  sampleError(sampler: Encryptor): Int8Array {
    const { degree, primes } = this.spec
    using nothing = new seal.Plaintext()
    using zero = sampler.encryptSymmetricSerializable(nothing)
    return smallCoefficients(save(zero), degree, primes[0])
  }

  /** c0 ← c0 + error, where the ciphertext is not transformed. */
  addError(ciphertext: Ciphertext, error: Int8Array): void {
    using term = this.#ciphertextOf(smallPair(error, this.#level(ciphertext.coeffModulusSize())))
    this.#evaluator.addInplace(ciphertext, term)
  }

  /** c0 ← c0 − c1 × factor, all transformed. */
  subtractSecondHalf(ciphertext: Ciphertext, factor: Plaintext): void {
    const level = this.#level(ciphertext.coeffModulusSize())
    using half = this.#ciphertextOf(secondHalfOf(save(ciphertext), level))
    this.#evaluator.multiplyPlainInplace(half, factor)
    this.#evaluator.subInplace(ciphertext, half)
  }

  /**
   * Slots modulo `residue`'s plaintext prime, ready to multiply by. Multiplying, switching and
   * encrypting zero never use that prime, so one large ring serves every residue.
   */
  transformedPlaintext(slots: Float64Array, residue: Ring, level = this.#top): Plaintext {
    const plaintext = residue.#encode(slots)
    if (residue !== this) {
      const saved = save(plaintext)
      recentre(saved, residue.spec.plainPrime, this.spec.plainPrime)
      plaintext.loadFromArray(this.#context, saved)
    }
    this.#evaluator.plainTransformToNttInplace(plaintext, this.#idOf(level))
    return plaintext
  }

  /** The transformed pair (1 / t, 0), which hides nothing. */
  reciprocalOf(plainPrime: number, level = this.#top): Ciphertext {
    const at = this.#level(level)
    const residues = at.primes.map(prime => inverse(BigInt(plainPrime), prime))
    return this.#ciphertextOf(constantPair(residues, at))
  }

  /** sum + ciphertext × plaintext, all transformed. The sum is updated in place, or begun. */
  addProduct(
    sum: Ciphertext | undefined,
    ciphertext: Ciphertext,
    plaintext: Plaintext
  ): Ciphertext {
    const term = new seal.Ciphertext()
    this.#evaluator.multiplyPlain(ciphertext, plaintext, term)
    if (sum === undefined) return term
    this.#evaluator.addInplace(sum, term)
    term.delete()
    return sum
  }

  transform(ciphertext: Ciphertext): void {
    this.#evaluator.cipherTransformToNttInplace(ciphertext)
  }

  transformedCopy(ciphertext: Ciphertext): Ciphertext {
    const copy = new seal.Ciphertext()
    this.#evaluator.cipherTransformToNtt(ciphertext, copy)
    return copy
  }

  transformBack(ciphertext: Ciphertext): void {
    this.#evaluator.cipherTransformFromNttInplace(ciphertext)
  }

  addFreshZero(ciphertext: Ciphertext, key: PublicKey): void {
    using encryptor = new seal.Encryptor(this.#context, key)
    using zero = new seal.Ciphertext()
    encryptor.encryptZero(zero)
    this.#evaluator.addInplace(ciphertext, zero)
  }

  switchDown(ciphertext: Ciphertext, level: number): void {
    while (ciphertext.coeffModulusSize() > level)
      this.#evaluator.cipherModSwitchToNextInplace(ciphertext)
  }

  toWire(ciphertext: Ciphertext): Uint8Array {
    return toWire(
      save(ciphertext),
      this.spec.degree,
      this.spec.primes.slice(0, ciphertext.coeffModulusSize()),
      'ciphertext'
    )
  }

  /**
   * BFV adds a message m as round(Q m / t), which modulo Q is [−Q m]_t × (1 / t). As a product, it
   * needs no large ring for each t.
   */
  #withMessage(saved: Uint8Array, slots: Float64Array, residue: Ring): Uint8Array {
    const level = this.#level(this.#top)
    const { plainPrime } = residue.spec
    const modulus = BigInt(plainPrime)
    const minusQ = modulus - (product(level.primes) % modulus)
    using encoded = residue.#encode(slots.map(slot => Number((BigInt(slot) * minusQ) % modulus)))
    using message = new seal.Plaintext()
    message.loadFromArray(this.#context, liftedRows(save(encoded), plainPrime, level))
    // A product with a constant is the same whether transformed or not, so neither needs to be.
    using sum = this.#ciphertextOf(firstHalfOf(saved, level))
    using reciprocal = this.reciprocalOf(plainPrime)
    this.addProduct(sum, reciprocal, message)
    copyFirstHalf(save(sum), saved, level)
    return toWire(saved, level.degree, level.primes, 'seeded')
  }

  #idOf(level: number): LevelId {
    const id = this.#ids.get(level)
    if (id === undefined) throw new Error('this ring has no such level')
    return id
  }

  #level(level: number): Level {
    const { degree, primes } = this.spec
    return { degree, primes: primes.slice(0, level), id: wordsOf(this.#idOf(level)) }
  }

  #load(wire: Uint8Array, form: Form, level: number): Ciphertext {
    return this.#ciphertextOf(fromWire(wire, this.#level(level), form))
  }

  #ciphertextOf(saved: Uint8Array): Ciphertext {
    const ciphertext = new seal.Ciphertext()
    ciphertext.loadFromArray(this.#context, saved)
    return ciphertext
  }

  #loadSecretKey(secret: SecretRows): SecretKey {
    const bytes = joinSecretKey(secret, this.#keyLevel)
    const key = new seal.SecretKey()
    key.loadFromArray(this.#context, bytes)
    bytes.fill(0)
    return key
  }

  #encode(slots: Float64Array): Plaintext {
    const halves = new Uint32Array(2 * slots.length)
    for (let slot = 0; slot < slots.length; slot++) {
      halves[2 * slot] = slots[slot] >>> 0
      halves[2 * slot + 1] = Math.floor(slots[slot] / 2 ** 32)
    }
    const plaintext = new seal.Plaintext()
    this.#encoder.encode(new BigUint64Array(halves.buffer), plaintext)
    return plaintext
  }
}
