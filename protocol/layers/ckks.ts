/** SEAL's CKKS for the one ring that layers use. Scales are kept by the callers, and are 1 to SEAL. */
import { DEGREE, LEVEL, PRIMES } from './plan.ts'
import { fromSmall, narrowed, type Rows, widened, type WireReader } from './polynomial.ts'
import { leaseRing } from '../seal/ring-cache.ts'
import {
  type Level,
  pairFromRows,
  relinearisationKey,
  rowsOfPair,
  rowsOfSingle,
  singleFromRows
} from '../seal/seal-format.ts'
import { type Ciphertext, type Encryptor, type Plaintext, save, seal } from '../seal/seal.ts'

type Context = InstanceType<typeof seal.SEALContext>
type Evaluator = InstanceType<typeof seal.Evaluator>
export type RelinearisationKey = InstanceType<typeof seal.RelinKeys>
export type Pair = readonly [c0: Rows, c1: Rows]

/** SEAL's evaluator leaves out a context's last prime, so this one stands last for the arithmetic of keys. */
const BYSTANDER = 1073643521n
/** Any prime will do that lets SEAL make a BFV context for its sampler of errors. */
const SAMPLER_PLAIN_PRIME = 65537

function newContext(primes: readonly bigint[], switching: boolean): Context {
  using parameters = new seal.EncryptionParameters(seal.SchemeType.ckks)
  using moduli = new seal.VectorModulus()
  for (const prime of primes) {
    using modulus = new seal.Modulus(prime)
    moduli.push_back(modulus)
  }
  parameters.setPolyModulusDegree(DEGREE)
  parameters.setCoeffModulus(moduli)
  const context = new seal.SEALContext(parameters, switching, seal.SecLevelType.tc128)
  if (context.parametersSet()) return context
  throw new Error('SEAL does not accept these parameters at 128-bit security')
}

interface Floor extends Level {
  readonly context: Context
  readonly evaluator: Evaluator
}

const idOf = (id: { values: () => unknown }): BigUint64Array =>
  (id.values() as BigUint64Array).slice()

class Ckks {
  readonly #context = newContext(PRIMES, true)
  readonly evaluator = new seal.Evaluator(this.#context)
  readonly #keys: Level = { degree: DEGREE, primes: PRIMES, id: idOf(this.#context.keyParmsId()) }
  readonly #floors = new Map<number, Floor>()
  readonly #small = leaseRing({
    degree: DEGREE,
    primes: PRIMES.slice(0, 1),
    plainPrime: SAMPLER_PLAIN_PRIME,
    switching: false
  }).ring
  readonly #sampler = this.#small.newErrorSampler()

  /** Transformed, at the level of keys. */
  newTernary(): Rows {
    using generator = new seal.KeyGenerator(this.#context)
    using key = generator.secretKey()
    const saved = save(key)
    const rows = narrowed(rowsOfSingle(saved), LEVEL.key)
    saved.fill(0)
    return rows
  }

  /** Not transformed. */
  newError(level: number): Rows {
    return fromSmall(this.#small.sampleError(this.#sampler), level)
  }

  ciphertext([c0, c1]: readonly [Rows, Rows?], isTransformed = true): Ciphertext {
    const floor = this.#floor(c0.level)
    const halves = c1 === undefined ? [c0] : [c0, c1]
    const ciphertext = new seal.Ciphertext()
    ciphertext.loadFromArray(
      floor.context,
      pairFromRows(floor, isTransformed, ...halves.map(widened))
    )
    return ciphertext
  }

  /** Of a transformed polynomial, to multiply by or to encrypt. */
  plaintext(rows: Rows): Plaintext {
    const floor = this.#floor(rows.level)
    const wide = widened(rows)
    const bytes = singleFromRows(floor, wide)
    const plaintext = new seal.Plaintext()
    plaintext.loadFromArray(floor.context, bytes)
    for (const copy of [wide, bytes]) copy.fill(0)
    return plaintext
  }

  /** Of a pair on the wire at the level of Q, whose residues are checked first. */
  ciphertextFromWire(reader: WireReader): Ciphertext {
    const floor = this.#floor(LEVEL.state)
    const halves = [reader.wide(LEVEL.state), reader.wide(LEVEL.state)]
    const ciphertext = new seal.Ciphertext()
    ciphertext.loadFromArray(floor.context, pairFromRows(floor, true, ...halves))
    return ciphertext
  }

  /** Transforms one or two public polynomials at the level of Q, to multiply by. Two cost no more than one. */
  factorsOf(polynomials: readonly Rows[]): Plaintext[] {
    const floor = this.#floor(LEVEL.state)
    using pair = this.ciphertext([polynomials[0], polynomials.at(1)], false)
    this.evaluator.cipherTransformToNttInplace(pair)
    const wide = rowsOfPair(save(pair))
    const bytesEach = 8 * LEVEL.state * DEGREE
    return polynomials.map((_, half) => {
      const plaintext = new seal.Plaintext()
      const rows = wide.subarray(half * bytesEach, (half + 1) * bytesEach)
      plaintext.loadFromArray(floor.context, singleFromRows(floor, rows))
      return plaintext
    })
  }

  halvesOf(ciphertext: Ciphertext): Pair {
    const level = ciphertext.coeffModulusSize()
    const wide = rowsOfPair(save(ciphertext))
    return [narrowed(wide, level), narrowed(wide.subarray(8 * level * DEGREE), level)]
  }

  transformed(all: readonly Rows[]): Rows[] {
    return this.#each(all, false, (pair, evaluator) => evaluator.cipherTransformToNttInplace(pair))
  }

  untransformed(all: readonly Rows[]): Rows[] {
    return this.#each(all, true, (pair, evaluator) => evaluator.cipherTransformFromNttInplace(pair))
  }

  /** Of transformed polynomials. The products are transformed back if `andBack`. */
  products(all: readonly Rows[], factor: Plaintext, andBack = false): Rows[] {
    return this.#each(all, true, (pair, evaluator) => {
      evaluator.multiplyPlainInplace(pair, factor)
      if (andBack) evaluator.cipherTransformFromNttInplace(pair)
    })
  }

  encryptorOf(publicKey: Pair): Encryptor {
    using key = new seal.PublicKey()
    key.loadFromArray(this.#context, this.#keyPair(publicKey))
    return new seal.Encryptor(this.#context, key)
  }

  encrypt(encryptor: Encryptor, plaintext: Plaintext): Ciphertext {
    const ciphertext = new seal.Ciphertext()
    encryptor.encrypt(plaintext, ciphertext)
    return ciphertext
  }

  relinearisationKeyOf(pairs: readonly Pair[]): RelinearisationKey {
    const key = new seal.RelinKeys()
    key.loadFromArray(
      this.#context,
      relinearisationKey(
        this.#keys,
        pairs.map(pair => this.#keyPair(pair))
      )
    )
    return key
  }

  /** sum + ciphertext × factor. The sum is updated in place, or begun. */
  addProduct(sum: Ciphertext | undefined, ciphertext: Ciphertext, factor: Plaintext): Ciphertext {
    const term = new seal.Ciphertext()
    this.evaluator.multiplyPlain(ciphertext, factor, term)
    if (sum === undefined) return term
    this.evaluator.addInplace(sum, term)
    term.delete()
    return sum
  }

  product(one: Ciphertext, other: Ciphertext): Ciphertext {
    const product = new seal.Ciphertext()
    this.evaluator.multiply(one, other, product)
    return product
  }

  /** Divides by each prime above Q′. */
  rescale(ciphertext: Ciphertext): void {
    while (ciphertext.coeffModulusSize() > LEVEL.opened) {
      this.evaluator.rescaleToNextInplace(ciphertext)
      ciphertext.setScale(1)
    }
  }

  #keyPair(pair: Pair): Uint8Array {
    return pairFromRows(this.#keys, true, ...pair.map(widened))
  }

  /** SEAL works on pairs, so polynomials go through two at a time. */
  #each(
    all: readonly Rows[],
    areTransformed: boolean,
    work: (pair: Ciphertext, evaluator: Evaluator) => void
  ): Rows[] {
    const results: Rows[] = []
    for (let first = 0; first < all.length; first += 2) {
      using pair = this.ciphertext([all[first], all.at(first + 1)], areTransformed)
      work(pair, this.#floor(all[first].level).evaluator)
      results.push(...this.halvesOf(pair))
    }
    return results.slice(0, all.length)
  }

  #floor(level: number): Floor {
    const known = this.#floors.get(level)
    if (known !== undefined) return known
    const isOfKeys = level === LEVEL.key
    const context = isOfKeys ? newContext([...PRIMES, BYSTANDER], false) : this.#context
    let data = context.firstContextData()
    for (let above = LEVEL.state; above > level; above--) data = data.nextContextData()
    const evaluator = isOfKeys ? new seal.Evaluator(context) : this.evaluator
    const floor = {
      degree: DEGREE,
      primes: PRIMES.slice(0, level),
      id: idOf(data.parmsId()),
      context,
      evaluator
    }
    this.#floors.set(level, floor)
    return floor
  }
}

let built: Ckks | undefined

/** Every run has the same ring, so a thread builds it once and keeps it. */
export const ckks = (): Ckks => (built ??= new Ckks())
