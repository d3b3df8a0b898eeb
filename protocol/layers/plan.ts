/** What is public of a run in layers, and the size of everything that it sends. */
import { hash } from 'node:crypto'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'
import { polynomialBytes } from '../planning/traffic.ts'
import type { LayersShape, Shape } from '../planning/plan.ts'

export const DEGREE = 16384
/** Q is the first six, and Q′ the first three. With the special prime they have 326 bits, of the 438 that are secure. */
export const PRIMES: readonly bigint[] = [
  4503599626682369n,
  4503599626321921n,
  4503599625830401n,
  1125899904679937n,
  1125899903991809n,
  1125899903827969n,
  786433n
]
/** A level is a number of primes. */
export const LEVEL = { opened: 3, state: 6, key: 7 } as const

/** A value is this many columns of the curve. More take several batches, one after another. */
export const SLOTS = 128
/** How many states a ciphertext holds when it is fresh, and when it is to be opened. */
export const STATES_IN = 16
export const STATES_OUT = 8
/** A state is held as this many times its value. */
export const SCALE_BITS = 100
export const X25519_BYTES = 32

const ROUNDS_STEP = 4
/** States that are opened under masks in one run. The masks then hide them all to 2^-40. */
export const MOST_OPENED = 4 * LAYER_LIMITS.layers * LAYER_LIMITS.width

export interface LayersPlan extends LayersShape {
  /** Gives every public random polynomial. It is hashed, so that nobody chooses one. */
  readonly seed: string
  /** Their ids, in the chain's order. */
  readonly manufacturers: readonly string[]
  readonly columns: number
  readonly precision: number
}

/** All that the sizes depend on. */
export type Sizes = Pick<LayersPlan, 'width' | 'rounds' | 'columns'> & {
  readonly manufacturers: { readonly length: number }
}

const roundedUp = (value: number, step: number): number => step * Math.ceil(value / step)

/** The narrowest plan opens one ciphertext a round, and any other fills its fresh ones. */
const roundedWidth = (width: number): number =>
  width <= STATES_OUT ? STATES_OUT : roundedUp(width, STATES_IN)

/** A type that never matters needs no layer, and the rounds do not show that. */
export const layersShapeOf = (width: number, layers: number, types: number): LayersShape => ({
  width: roundedWidth(width),
  rounds: roundedUp(Math.max(layers, types), ROUNDS_STEP)
})

/** The seed follows from the run's id, so each run has polynomials of its own. */
export const layersPlanOf = (
  { layers, timeCount, precision }: Shape & { readonly layers: LayersShape },
  run: string,
  manufacturers: readonly string[]
): LayersPlan => ({
  ...layers,
  seed: hash('sha256', run),
  columns: timeCount,
  precision,
  manufacturers
})

export const batchesOf = ({ columns }: Pick<Sizes, 'columns'>): number => Math.ceil(columns / SLOTS)
const openedIn = (plan: Sizes): number => batchesOf(plan) * plan.rounds * plan.width

/** How many ciphertexts hold a round's states when they are fresh. */
export const freshCount = ({ width }: LayersShape): number => Math.ceil(width / STATES_IN)

export const bytesAt = (level: number, length = DEGREE): number =>
  polynomialBytes(length, PRIMES.slice(0, level))

export const KEY_SHARE_BYTES = bytesAt(LEVEL.key) + X25519_BYTES
const WEIGHT_BYTES = 2 * bytesAt(LEVEL.state)

/** One turn of a manufacturer's: it reads so many bytes from the designer, and writes so many. */
export type Turn = { readonly reads: number; readonly writes: number } & (
  | { readonly step: 'key share' | 'relinearisation key' }
  | {
      readonly step: 'weight'
      readonly batch: number
      readonly type: number
      readonly working: number
    }
  | { readonly step: 'refresh' | 'finish'; readonly batch: number; readonly round: number }
)

/** All of a manufacturer's turns, in order. `counts` are of the weights that it sends for each type. */
export function* turnsOf(plan: Sizes, counts: readonly number[]): Generator<Turn> {
  const { width, rounds, manufacturers } = plan
  yield { step: 'key share', reads: 0, writes: KEY_SHARE_BYTES }
  const writes = 2 * LEVEL.state * bytesAt(LEVEL.key)
  yield { step: 'relinearisation key', reads: manufacturers.length * KEY_SHARE_BYTES, writes }
  const reads = (width / STATES_OUT) * bytesAt(LEVEL.opened)
  const refreshBytes =
    bytesAt(LEVEL.opened, width * SLOTS) + freshCount(plan) * bytesAt(LEVEL.state)
  for (let batch = 0; batch < batchesOf(plan); batch++) {
    // The weights sum to 1, so that of all the parts working is not sent.
    for (const [type, count] of counts.entries())
      for (let working = 0; working < count; working++)
        yield { step: 'weight', batch, type, working, reads: 0, writes: WEIGHT_BYTES }
    for (let round = 1; round < rounds; round++)
      yield { step: 'refresh', batch, round, reads, writes: refreshBytes }
    yield { step: 'finish', batch, round: rounds, reads, writes: bytesAt(LEVEL.opened, SLOTS) }
  }
}

/** The same turns, in phases. Each but the first opens with something that the designer sends to all. */
export function phasesOf(plan: Sizes, counts: readonly number[]): Turn[][] {
  const phases: Turn[][] = [[]]
  for (const turn of turnsOf(plan, counts)) {
    if (turn.reads > 0) phases.push([])
    phases[phases.length - 1].push(turn)
  }
  return phases
}

/** What one manufacturer reads and writes in all. It is quick for any counts, as a peer chooses them. */
export function layersTraffic(
  plan: Sizes,
  counts: readonly number[]
): Record<'reads' | 'writes', number> {
  const weights = batchesOf(plan) * counts.reduce((sum, count) => sum + count, 0)
  return turnsOf(plan, []).reduce(
    (sum, { reads, writes }) => ({ reads: sum.reads + reads, writes: sum.writes + writes }),
    { reads: 0, writes: weights * WEIGHT_BYTES }
  )
}

export const sizesOf = ({ counts, timeCount }: Shape, layers: LayersShape): Sizes => ({
  ...layers,
  columns: timeCount,
  manufacturers: counts
})

/** What the designer sends, and then what each manufacturer does. */
export function layersBytesByParty(plan: Sizes, counts: Shape['counts']): number[] {
  const traffics = counts.map(ofOne => layersTraffic(plan, ofOne))
  return [counts.length * traffics[0].reads, ...traffics.map(({ writes }) => writes)]
}

/** A manufacturer's check of its plan, beyond the ranges of the invitation's schema. */
export const isSoundLayersPlan = (plan: LayersPlan, counts: readonly number[]): boolean =>
  plan.width === roundedWidth(plan.width) &&
  openedIn(plan) <= MOST_OPENED &&
  new Set(plan.manufacturers).size === plan.manufacturers.length &&
  counts.reduce((sum, count) => sum + count) <= LAYER_LIMITS.weights
