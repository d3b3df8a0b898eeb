import { type Axis, blockCount, ciphertextsPerBlock, type Layout, partCount } from './layout.ts'
import { bitLength, SPECIAL_PRIME } from './primes.ts'

export const MAX_MANUFACTURERS = 10
export const MAX_PRECISION = 12
export const MAX_TIMES = 10_000
export const MAX_RESIDUES = 32
/** A context's time and memory grow with the square of this. */
export const MAX_PRIMES = 16
export const SEED_BYTES = 64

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
}

/** The whole plan, which only the designer sees. */
export interface Plan {
  readonly shape: Shape
  readonly degree: number
  /** The ciphertext modulus. Each switch drops primes from the end. */
  readonly primes: readonly bigint[]
  /** The moduli of the residues, largest first. */
  readonly plainPrimes: readonly number[]
  readonly layout: Layout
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
  readonly layout: Layout
  readonly axis: Axis
  /** Ciphertexts that it sends per block and residue. */
  readonly groups: number
  readonly source: 'designer' | 'designer-once' | 'manufacturer'
  /** For the last manufacturer alone: how many of the result's low digits to drown. */
  readonly drownedDigits: number | null
}

export function hopPlan(plan: Plan, hop: number): HopPlan {
  const last = hop === plan.axes.length - 1
  const firstSource = plan.repeated ? 'designer-once' : 'designer'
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
    drownedDigits: last ? plan.axes.length * plan.shape.precision : null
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

/**
 * Whether this position's inputs are on the wire, rather than being those of the first block again.
 */
export const isSent = (hop: HopPlan, position: Position): boolean =>
  hop.source !== 'designer-once' || position.block === 0

export interface Traffic {
  readonly keyBytes: number
  readonly inputs: number
  readonly inputBytes: number
  readonly outputs: number
  readonly outputBytes: number
}

export const polynomialBytes = (degree: number, primes: readonly bigint[]): number =>
  (degree / 8) * primes.reduce((bits, prime) => bits + bitLength(prime), 0)

/** How many ciphertexts a hop takes and gives, and the exact size of each. */
export function traffic(hop: HopPlan): Traffic {
  const outputs = hop.plainPrimes.length * blockCount(hop.layout) * hop.groups
  const polynomial = polynomialBytes(hop.degree, hop.primes)
  const usesOfInput = hop.source === 'designer-once' ? blockCount(hop.layout) : 1
  return {
    keyBytes: polynomialBytes(hop.degree, [...hop.primes, SPECIAL_PRIME]) + SEED_BYTES,
    inputs: (outputs * partCount(hop.axis)) / usesOfInput,
    inputBytes: hop.source === 'manufacturer' ? 2 * polynomial : polynomial + SEED_BYTES,
    outputs,
    outputBytes: 2 * polynomialBytes(hop.degree, hop.primes.slice(0, hop.outLevel))
  }
}

/** The keys and ciphertexts that the designer sends, then those that each manufacturer sends. */
export function bytesByParty(plan: Plan): number[] {
  const hops = hopPlans(plan).map(traffic)
  const tableBytes = hops[0].inputs * hops[0].inputBytes
  const designer = hops.reduce((bytes, hop) => bytes + hop.keyBytes, tableBytes)
  return [designer, ...hops.map(hop => hop.outputs * hop.outputBytes)]
}
