/** Steps 5 and 6. Each manufacturer helps to open a round's states under masks, and to encrypt them anew. */
import type { RoundAnswer, RoundChallenge } from '../kinds.ts'
import { type Stream, streamOf } from '../randomness.ts'
import { ckks } from './ckks.ts'
import { drowningWidth } from './error-bound.ts'
import { commonPolynomial, type OwnKeys } from './keys.ts'
import { freshCount, type LayersPlan, LEVEL, SLOTS, STATES_OUT } from './plan.ts'
import { addTo, fromIntegers, type Rows, toWire, uniform, WireReader } from './polynomial.ts'
import { packStates, usedCoefficients } from './slots.ts'

/** 21 manufacturers' masks stay within Q′, and are 2^50 times a state. */
const MASK_BITS = 150
const DRAWN_BYTES = 19

export interface Round {
  readonly batch: number
  readonly round: number
}

/** What a manufacturer has for its answers. */
export interface Answerer {
  readonly plan: LayersPlan
  readonly keys: OwnKeys
  /** The secret that it shares with each other manufacturer, and the sign with which it adds that one's pads. */
  readonly pads: ReadonlyArray<{ readonly secret: Uint8Array; readonly sign: 1 | -1 }>
}

/** Each is the centred sum of three uniform numbers of 150 bits. */
export function drawMasks(stream: Stream, count: number): bigint[] {
  const bytes = Buffer.from(stream(3 * DRAWN_BYTES * count).buffer)
  const drawn = (index: number): bigint =>
    BigInt.asUintN(
      MASK_BITS,
      BigInt(`0x${bytes.toString('hex', index * DRAWN_BYTES, (index + 1) * DRAWN_BYTES)}`)
    )
  const centre = 3n << BigInt(MASK_BITS - 1)
  return Array.from(
    { length: count },
    (_, at) => drawn(3 * at) + drawn(3 * at + 1) + drawn(3 * at + 2) - centre
  )
}

/** The same bell, narrowed until it hides only what lies below the κ-th digit. */
export const drawDrowning = (stream: Stream, precision: number): bigint[] =>
  drawMasks(stream, SLOTS).map(mask => (mask * drowningWidth(precision)) >> BigInt(MASK_BITS))

/** The a′ of each fresh ciphertext. None is used twice. */
export const freshHalves = (plan: LayersPlan, { batch, round }: Round): Rows[] =>
  Array.from({ length: freshCount(plan) }, (_, index) =>
    commonPolynomial(plan, `refresh ${batch} ${round} ${index}`, LEVEL.state)
  )

/** The used coefficients of c1·s_k, plus the noise, plus pads that sum to zero over the manufacturers. */
function decryptionShare(
  { plan, keys, pads }: Answerer,
  { batch, round }: Round,
  challenge: RoundChallenge,
  noise: Rows
): Rows {
  const states = noise.length / SLOTS
  const c1s = new WireReader(challenge).several(plan.width / STATES_OUT, LEVEL.opened)
  const needed = c1s.slice(0, Math.ceil(states / STATES_OUT))
  const share = usedCoefficients(ckks().products(needed, keys.factor(LEVEL.opened), true), states)
  addTo(share, noise)
  for (const { secret, sign } of pads)
    addTo(
      share,
      uniform(streamOf(secret, `pad ${batch} ${round}`), LEVEL.opened, share.length),
      sign
    )
  return share
}

/** The share under masks ρ_k, and then −a′·s_k + e − ρ_k modulo Q. */
export function refresh(
  answerer: Answerer,
  round: Round,
  challenge: RoundChallenge,
  stream: Stream
): RoundAnswer {
  const { plan, keys } = answerer
  const ring = ckks()
  const masks = fromIntegers(drawMasks(stream, plan.width * SLOTS), LEVEL.state)
  const share = decryptionShare(answerer, round, challenge, masks)
  const products = ring.products(freshHalves(plan, round), keys.factor(LEVEL.state), true)
  const c0s = packStates(masks).map((packed, index) =>
    addTo(addTo(ring.newError(LEVEL.state), products[index], -1), packed, -1)
  )
  return toWire([share, ...c0s]) as RoundAnswer
}

/** The share of the system's state alone, under drowning noise. */
export function finish(
  answerer: Answerer,
  round: Round,
  challenge: RoundChallenge,
  stream: Stream
): RoundAnswer {
  const noise = fromIntegers(drawDrowning(stream, answerer.plan.precision), LEVEL.opened)
  return toWire([decryptionShare(answerer, round, challenge, noise)]) as RoundAnswer
}
