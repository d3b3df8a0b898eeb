import { type Axis, blockCount, ciphertextsPerBlock, partCount, type SlotLayout } from './layout.ts'

export const MAX_MANUFACTURERS = 10
/** Types and services of one manufacturer. */
export const MAX_TABLE_AXES = 32
export const MAX_PRECISION = 12
export const MAX_TIMES = 10_000
export const MAX_RESIDUES = 32
export const MAX_RUN_BYTES = 1e12
/** A context's time and memory grow with the square of this. */
export const MAX_PRIMES = 16

/** All that a plan may depend on. Nothing here says how the components are connected. */
export interface Shape {
  /** For each manufacturer in turn, how many components there are of each of its types. */
  readonly counts: readonly (readonly number[])[]
  readonly timeCount: number
  readonly precision: number
  /**
   * Whether the designer folds in parts of its own that age, so that the time columns differ from
   * the start.
   */
  readonly inHouse: boolean
  /** Whether each manufacturer but the last adds a lock. */
  readonly locked?: boolean
  /** Whether the table may fall where one more component works. It changes only the error bound. */
  readonly mayFall?: boolean
  /** Of a run in layers, whose `counts` are of the weights that are sent for each type. */
  readonly layers?: LayersShape
}

export interface LayersShape {
  /** r and L, both rounded up. */
  readonly width: number
  readonly rounds: number
}

/** The lowest protocol that can carry what is asked, with locks. */
export const protocolFor = (
  types: ReadonlyArray<{ readonly service?: object }>,
  hasProofsOrLayers = false
): 2 | 3 => (hasProofsOrLayers || types.some(({ service }) => service !== undefined) ? 3 : 2)

/** A manufacturer that is alone has nobody to lock its numbers against. */
export const shapeUnder = (protocol: number, shape: Shape): Shape => ({
  ...shape,
  locked: protocol >= 2 && shape.counts.length > 1
})

/** The whole plan, which only the designer sees. */
export interface Plan {
  readonly shape: Shape
  readonly degree: number
  /** The ciphertext modulus. Each switch drops primes from the end. */
  readonly primes: readonly bigint[]
  /** The moduli of the residues, largest first. */
  readonly plainPrimes: readonly number[]
  readonly layout: SlotLayout
  readonly axes: readonly Axis[]
  /** How many primes each hop receives. */
  readonly levels: readonly number[]
  /** Whether the designer sends one block, which stands for them all. */
  readonly repeated: boolean
}

/** One manufacturer's part of the plan. */
export interface HopPlan {
  readonly degree: number
  readonly primes: readonly bigint[]
  /** How many of the primes it sends on. */
  readonly outLevel: number
  readonly plainPrimes: readonly number[]
  readonly precision: number
  readonly layout: SlotLayout
  readonly axis: Axis
  /** Ciphertexts that it sends per block and residue. */
  readonly groups: number
  readonly source: 'designer' | 'designer-once' | 'manufacturer'
  /** For the last manufacturer alone: how many of the result's low digits to drown. */
  readonly drownedDigits: number | null
  readonly locks?: Locks
}

/** What every manufacturer of a locked run must know of its result. */
export interface Locks {
  /** How many primes the last manufacturer receives, and so how many an unlock works with. */
  readonly resultLevel: number
  readonly drownedDigits: number
}

export const isLast = (hop: HopPlan): boolean => hop.drownedDigits !== null
export const addsLock = (hop: HopPlan): boolean => hop.locks !== undefined && !isLast(hop)
export const signsResults = (hop: HopPlan): boolean => hop.locks !== undefined && isLast(hop)
/** Whether the table arrives locked. It then comes transformed, and with the public key. */
export const arrivesLocked = (hop: HopPlan): boolean =>
  hop.locks !== undefined && hop.source === 'manufacturer'
export const resultLevelOf = (hop: HopPlan): number => hop.locks?.resultLevel ?? hop.primes.length

export function hopPlan(plan: Plan, hop: number): HopPlan {
  const last = hop === plan.axes.length - 1
  const firstSource = plan.repeated ? 'designer-once' : 'designer'
  const drownedDigits = plan.axes.length * plan.shape.precision
  const locks = { resultLevel: plan.levels[plan.levels.length - 1], drownedDigits }
  return {
    degree: plan.degree,
    primes: plan.primes.slice(0, plan.levels[hop]),
    outLevel: last ? 1 : plan.levels[hop + 1],
    plainPrimes: plan.plainPrimes,
    precision: plan.shape.precision,
    layout: plan.layout,
    axis: plan.axes[hop],
    groups: ciphertextsPerBlock(plan.axes.slice(hop + 1)),
    source: hop > 0 ? 'manufacturer' : firstSource,
    drownedDigits: last ? drownedDigits : null,
    ...(plan.shape.locked === true && { locks })
  }
}

export const hopPlans = (plan: Plan): HopPlan[] => plan.axes.map((_, hop) => hopPlan(plan, hop))

/**
 * A ciphertext's place in a stream, which runs through residues, then blocks, then groups, then
 * parts.
 */
export interface Position {
  readonly residue: number
  readonly block: number
  readonly group: number
}

export function* outputPositions(hop: HopPlan): Generator<Position> {
  for (let residue = 0; residue < hop.plainPrimes.length; residue++) {
    for (let block = 0; block < blockCount(hop.layout); block++) {
      for (let group = 0; group < hop.groups; group++) yield { residue, block, group }
    }
  }
}

/** The positions of the last manufacturer's outputs. */
export const resultPositions = (hop: HopPlan): Generator<Position> =>
  outputPositions({ ...hop, groups: 1 })

/**
 * Whether this position's inputs are on the wire, rather than being those of the first block again.
 */
export const isSent = (hop: HopPlan, position: Position): boolean =>
  hop.source !== 'designer-once' || position.block === 0

/** The ciphertexts that the designer sends to the first manufacturer, in order. */
export function* sentParts(first: HopPlan): Generator<{ position: Position; part: number }> {
  for (const position of outputPositions(first)) {
    for (let part = 0; isSent(first, position) && part < partCount(first.axis); part++)
      yield { position, part }
  }
}
