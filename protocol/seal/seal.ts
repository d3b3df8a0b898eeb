/** The one module that touches node-seal. Whoever gets an object from it must dispose of it. */
import initialize from 'node-seal/allows'
import { inverse, product } from '../planning/primes.ts'
import {
  constantPair,
  copyFirstHalf,
  firstHalfOf,
  fromWire,
  type Form,
  joinSecretKey,
  type Level,
  liftedRows,
  recentre,
  type SecretRows,
  splitSecretKey,
  toWire
} from './seal-format.ts'

// This build multiplies by zero rather than throwing. That is safe, as every outgoing ciphertext is
// re-randomised, and it spares us a branch on a manufacturer's numbers.
// Exported for the benchmarks, which time it bare.
export const seal = await initialize()
const RAW = seal.ComprModeType.none

type Seal = typeof seal
export type Ciphertext = InstanceType<Seal['Ciphertext']>
export type Plaintext = InstanceType<Seal['Plaintext']>
export type PublicKey = InstanceType<Seal['PublicKey']>
export type Encryptor = InstanceType<Seal['Encryptor']>
type SecretKey = InstanceType<Seal['SecretKey']>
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

const save = (object: { saveToArray: (mode: typeof RAW) => unknown }): Uint8Array =>
  object.saveToArray(RAW) as Uint8Array

/** A BFV context with its tools. Slots are whole numbers below the plaintext prime. */
export class Ring implements Disposable {
  readonly spec: RingSpec
  readonly #context: Context
  readonly #evaluator: InstanceType<Seal['Evaluator']>
  readonly #encoder: InstanceType<Seal['BatchEncoder']>
  readonly #keyLevel: Level
  readonly #dataLevel: Level

  constructor(spec: RingSpec) {
    this.spec = spec
    this.#context = newContext(spec)
    this.#evaluator = new seal.Evaluator(this.#context)
    this.#encoder = new seal.BatchEncoder(this.#context)
    using keyId = this.#context.keyParmsId()
    using dataId = this.#context.firstParmsId()
    const { degree, primes } = spec
    this.#keyLevel = { degree, primes, id: (keyId.values() as BigUint64Array).slice() }
    this.#dataLevel = {
      degree,
      primes: primes.slice(0, Math.max(1, primes.length - 1)),
      id: (dataId.values() as BigUint64Array).slice()
    }
  }

  [Symbol.dispose](): void {
    for (const object of [this.#encoder, this.#evaluator, this.#context]) object.delete()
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

  /**
   * Encrypts slots modulo `residue`'s plaintext prime t. BFV adds a message m to an encryption of
   * zero as round(Q m / t), which modulo Q is [−Q m]_t × (1 / t). As a product, it needs no large
   * ring for each t.
   */
  encrypt(encryptor: Encryptor, slots: Float64Array, residue: Ring): Uint8Array {
    const level = this.#dataLevel
    const { plainPrime } = residue.spec
    const modulus = BigInt(plainPrime)
    const minusQ = modulus - (product(level.primes) % modulus)
    using encoded = residue.#encode(slots.map(slot => Number((BigInt(slot) * minusQ) % modulus)))
    using message = new seal.Plaintext()
    message.loadFromArray(this.#context, liftedRows(save(encoded), plainPrime, level))

    using nothing = new seal.Plaintext()
    using zero = encryptor.encryptSymmetricSerializable(nothing)
    const saved = save(zero)
    // A product with a constant is the same whether transformed or not, so neither needs to be.
    using sum = new seal.Ciphertext()
    sum.loadFromArray(this.#context, firstHalfOf(saved, level))
    using reciprocal = this.reciprocalOf(plainPrime)
    this.addProduct(sum, reciprocal, message)
    copyFirstHalf(save(sum), saved, level)
    return toWire(saved, level.degree, level.primes, 'seeded')
  }

  decrypt(secret: SecretRows, wire: Uint8Array): Float64Array {
    using key = this.#loadSecretKey(secret)
    using decryptor = new seal.Decryptor(this.#context, key)
    using ciphertext = this.#load(wire, 'ciphertext')
    using plaintext = new seal.Plaintext()
    decryptor.decrypt(ciphertext, plaintext)
    const halves = new Uint32Array(
      (this.#encoder.decodeBigUint64(plaintext) as BigUint64Array).slice().buffer
    )
    return new Float64Array(this.spec.degree).map(
      (_, slot) => halves[2 * slot] + halves[2 * slot + 1] * 2 ** 32
    )
  }

  loadPublicKey(wire: Uint8Array): PublicKey {
    const bytes = fromWire(wire, this.#keyLevel, 'public-key')
    const key = new seal.PublicKey()
    key.loadFromArray(this.#context, bytes)
    return key
  }

  /** A ciphertext in the transformed (NTT) domain, where products and sums are cheap. */
  loadTransformed(wire: Uint8Array, form: Form): Ciphertext {
    const ciphertext = this.#load(wire, form)
    this.#evaluator.cipherTransformToNttInplace(ciphertext)
    return ciphertext
  }

  /**
   * Slots modulo `residue`'s plaintext prime, ready to multiply by. Multiplying, switching and
   * encrypting zero never use that prime, so one large ring serves every residue.
   */
  transformedPlaintext(slots: Float64Array, residue: Ring): Plaintext {
    const plaintext = residue.#encode(slots)
    if (residue !== this) {
      const saved = save(plaintext)
      recentre(saved, residue.spec.plainPrime, this.spec.plainPrime)
      plaintext.loadFromArray(this.#context, saved)
    }
    using id = this.#context.firstParmsId()
    this.#evaluator.plainTransformToNttInplace(plaintext, id)
    return plaintext
  }

  /** The transformed pair (1 / t, 0), which hides nothing. */
  reciprocalOf(plainPrime: number): Ciphertext {
    const residues = this.#dataLevel.primes.map(prime => inverse(BigInt(plainPrime), prime))
    const ciphertext = new seal.Ciphertext()
    ciphertext.loadFromArray(this.#context, constantPair(residues, this.#dataLevel))
    return ciphertext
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

  #load(wire: Uint8Array, form: Form): Ciphertext {
    const bytes = fromWire(wire, this.#dataLevel, form)
    const ciphertext = new seal.Ciphertext()
    ciphertext.loadFromArray(this.#context, bytes)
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
