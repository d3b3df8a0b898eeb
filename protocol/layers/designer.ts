/** The designer in layers. It holds no secret key, and nothing that it opens ever makes it stop. */
import type { TypeLayer } from '../../reliability/layered/diagram.ts'
import type { EncryptedWeight, KeyShares, RoundChallenge, Seed } from '../kinds.ts'
import type { Shape } from '../planning/plan.ts'
import { Randomness } from '../randomness.ts'
import { ckks, type Pair } from './ckks.ts'
import type { Ciphertext, Encryptor } from '../seal/seal.ts'
import { WEIGHT_SCALE } from './contribute.ts'
import { mostOf, shortfall, type Work, workOf } from './cost.ts'
import { checkExchangeKey, joinKeys, readKeyShare } from './keys.ts'
import { evaluateOutput, idleThrough, type JointKeys } from './layer.ts'
import {
  freshCount,
  KEY_SHARE_BYTES,
  type LayersPlan,
  LEVEL,
  SCALE_BITS,
  SLOTS,
  STATES_OUT,
  type Turn
} from './plan.ts'
import {
  addTo,
  fromIntegers,
  type Rows,
  toIntegers,
  toWire,
  transformedConstant,
  WireReader,
  zeros
} from './polynomial.ts'
import { outputOf, type Program } from './program.ts'
import { freshHalves, type Round } from './refresh.ts'
import { decode, packStates, usedCoefficients } from './slots.ts'

function addAnswer(answer: WireReader, opening: Rows, c0s: readonly Rows[]): void {
  addTo(opening, answer.rows(LEVEL.opened, opening.length))
  for (const c0 of c0s) addTo(c0, answer.rows(LEVEL.state))
}

const loadWeight = (weight: EncryptedWeight): Ciphertext =>
  ckks().ciphertextFromWire(new WireReader(weight))

export class LayersDesigner implements Disposable {
  readonly #plan: LayersPlan
  readonly #program: Program
  /** For each manufacturer, the place of its first type among them all. */
  readonly #firstTypes: readonly number[]
  /** By round. It is the same in every batch. */
  readonly #idleWork: readonly Work[]
  readonly #randomness: Randomness
  readonly #keyShares: Uint8Array
  readonly #cleanup = new DisposableStack()
  #relinearisationSum = Array.from({ length: 2 * LEVEL.state }, () => zeros(LEVEL.key))
  #encryptor: Encryptor | undefined
  #keys: JointKeys | undefined
  /** By type and count, for the current batch. They stay packed, as they fill most of the memory. */
  readonly #weights: EncryptedWeight[][] = []
  /** The sums of the last round: of what opens its states, and of the c0 that encrypt them anew. */
  #opening = zeros(LEVEL.opened, 0)
  #freshC0s: Rows[] = []
  /** For each batch. */
  readonly #results: Rows[] = []

  constructor(
    plan: LayersPlan,
    counts: Shape['counts'],
    program: Program,
    { seed }: { seed: Seed }
  ) {
    this.#firstTypes = counts.map((_, hop) => counts.slice(0, hop).flat().length)
    const works = program[0].map(layer => workOf(layer, counts.flat()))
    const most = mostOf(works)
    this.#idleWork = works.map(work => shortfall(work, most))
    this.#keyShares = new Uint8Array(counts.length * KEY_SHARE_BYTES)
    this.#plan = plan
    this.#program = program
    this.#randomness = this.#cleanup.use(new Randomness(seed))
    // Building the ring draws samples too, which must not come from a stream.
    ckks()
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose()
  }

  /** What goes to every manufacturer before a turn that reads. */
  ask(turn: Turn): KeyShares | RoundChallenge {
    if ('round' in turn) return this.#challenge(turn)
    const shares = this.#keyShares.slice() as KeyShares
    this.#encryptor = this.#cleanup.use(ckks().encryptorOf(joinKeys(this.#plan, shares).publicKey))
    return shares
  }

  /** The same for a round, but with as much work in each, so that one which is late says nothing of its layer. */
  askEvenly(round: Round): RoundChallenge {
    this.#idle(round)
    return this.#challenge(round)
  }

  /** Takes what a manufacturer wrote in a turn. It throws only if that is malformed. */
  take(hop: number, turn: Turn, written: Uint8Array): void {
    const reader = new WireReader(written)
    if (turn.step === 'key share') {
      checkExchangeKey(readKeyShare(reader).exchangeKey)
      this.#keyShares.set(written, hop * KEY_SHARE_BYTES)
    } else if (turn.step === 'relinearisation key') {
      for (const sum of this.#relinearisationSum) addTo(sum, reader.rows(LEVEL.key))
    } else if (turn.step === 'weight') {
      // To refuse it only in its own round would show its owner its place in the order.
      reader.several(2, LEVEL.state)
      const weights = (this.#weights[this.#firstTypes[hop] + turn.type] ??= [])
      weights[turn.working] = written as EncryptedWeight
    } else {
      addAnswer(reader, this.#opening, this.#freshC0s)
    }
  }

  /** Does the work of a round, to be timed. Nothing of it is kept or sent. */
  rehearse(): void {
    const { width } = this.#plan
    this.#idle({ batch: 0, round: 1 })
    const opening = zeros(LEVEL.opened, width * SLOTS)
    const c0s = this.#zeroC0s()
    // The answers may all come at once, and are then added up within the tick.
    const answer = toWire([opening, ...c0s])
    this.#plan.manufacturers.forEach(() => addAnswer(new WireReader(answer), opening, c0s))
    const states = this.#encryptAnew({ batch: 0, round: 0 }, opening, c0s)
    const outputs = this.#evaluate(this.#program[0][0], states)
    ckks().untransformed(outputs.map(([c0]) => c0))
    toWire(outputs.map(([, c1]) => c1))
  }

  /** What the answers so far open: each state's coefficients, plus every manufacturer's mask or noise. */
  opened(): bigint[] {
    return toIntegers(this.#opening)
  }

  /** Step 6: the system's chance of failing in each column. It may be anything, if a party has lied. */
  failure(): number[] {
    const scale = Number(1n << BigInt(SCALE_BITS))
    const slots = this.#results.flatMap(result =>
      decode(toIntegers(result).map(y => Number(y) / scale))
    )
    return slots.slice(0, this.#plan.columns)
  }

  /** Gives c1 alone. With c0, the manufacturers together could open the states. */
  #challenge({ batch, round }: Round): RoundChallenge {
    const { width, rounds } = this.#plan
    const one: Pair = [
      transformedConstant(1n << BigInt(SCALE_BITS), LEVEL.state),
      zeros(LEVEL.state)
    ]
    const states =
      round === 1
        ? [one]
        : this.#encryptAnew({ batch, round: round - 1 }, this.#opening, this.#freshC0s)
    const layer = this.#program[batch][round - 1]
    const outputs = this.#randomness.drawing(`round ${batch} ${round}`, () =>
      this.#evaluate(layer, states)
    )
    const isLast = round === rounds
    this.#opening = usedCoefficients(
      ckks().untransformed(outputs.map(([c0]) => c0)),
      isLast ? 1 : width
    )
    this.#freshC0s = isLast ? [] : this.#zeroC0s()
    if (isLast) this.#results[batch] = this.#opening
    return toWire(outputs.map(([, c1]) => c1)) as RoundChallenge
  }

  #idle({ round }: Round): void {
    const { weights, ...rest } = this.#idleWork[round - 1]
    const [[anyWeight]] = this.#weights
    using some = loadWeight(anyWeight)
    for (let done = 0; done < weights; done++) {
      using other = loadWeight(anyWeight)
      ckks().evaluator.subInplace(other, some)
    }
    idleThrough(rest, some, this.#jointKeys())
  }

  #zeroC0s(): Rows[] {
    return Array.from({ length: freshCount(this.#plan) }, () => zeros(LEVEL.state))
  }

  /** Step 5: ((state + Σρ) + Σ(−a′·s_k + e − ρ_k), a′) is a fresh encryption of the state. */
  #encryptAnew(round: Round, opening: Rows, c0s: readonly Rows[]): Pair[] {
    const masked = packStates(fromIntegers(toIntegers(opening), LEVEL.state))
    const c1s = freshHalves(this.#plan, round)
    return ckks()
      .transformed(masked.map((packed, index) => addTo(packed, c0s[index])))
      .map((c0, index) => [c0, c1s[index]])
  }

  #evaluate({ type, entries }: TypeLayer, states: readonly Pair[]): Pair[] {
    const ring = ckks()
    using held = new DisposableStack()
    const loaded = states.map(state => held.use(ring.ciphertext(state)))
    const weights = this.#weightsOf(type).map(weight => held.use(weight))
    const byOutput = Map.groupBy(entries, outputOf)
    return Array.from({ length: this.#plan.width / STATES_OUT }, (_, output) =>
      evaluateOutput(byOutput.get(output) ?? [], loaded, weights, this.#jointKeys())
    )
  }

  /** The last is 1 less the others. */
  #weightsOf(type: number | undefined): Ciphertext[] {
    const ring = ckks()
    const sent = (type === undefined ? [] : this.#weights[type]).map(loadWeight)
    const last = ring.ciphertext([transformedConstant(WEIGHT_SCALE, LEVEL.state)])
    for (const weight of sent) ring.evaluator.subInplace(last, weight)
    return [...sent, last]
  }

  #jointKeys(): JointKeys {
    if (this.#keys !== undefined) return this.#keys
    if (this.#encryptor === undefined) throw new Error('the keys have yet to be joined')
    const sums = this.#relinearisationSum
    const pairs = Array.from({ length: LEVEL.state }, (_, row): Pair => [
      sums[2 * row],
      sums[2 * row + 1]
    ])
    this.#relinearisationSum = []
    const relinearisation = this.#cleanup.use(ckks().relinearisationKeyOf(pairs))
    return (this.#keys = { encryptor: this.#encryptor, relinearisation })
  }
}
