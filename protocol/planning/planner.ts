/** Chooses the cheapest plan that is secure, decrypts correctly and keeps step 8's gap. */
import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../reliability/input-error.ts'
import { rowCount } from '../../reliability/signature.ts'
import { heldBytes, MAX_HELD_BYTES, predict } from './cost.ts'
import { resultModulus } from './scale.ts'
import {
  type Axis,
  blockCount,
  isScalar,
  packAxes,
  type SlotLayout,
  SPARE_SLOTS
} from './layout.ts'
import { gapBits, growthBits, headroomByHop, lastPrimeBits } from './noise.ts'
import { hopPlan, MAX_PRIMES, MAX_RESIDUES, MAX_RUN_BYTES, type Plan, type Shape } from './plan.ts'
import {
  bitLength,
  MAX_PLAIN_BITS,
  MAX_PRIME_BITS,
  MIN_PLAIN_BITS,
  product,
  ringPrimes,
  SECURE_BITS,
  SPECIAL_PRIME
} from './primes.ts'

/** Primes of this length and more lie within SHORTFALL_BITS of their power of two. */
const MIN_PRIME_BITS = 30
const SHORTFALL_BITS = 0.05

/** Finding primes is slow, so candidates are costed with stand-ins of the right lengths. */
const standIn = (bits: number): bigint => (1n << BigInt(bits)) - 1n

let latest: Plan | undefined

/** The same shape always gets the same plan. */
export function planRun(shape: Shape): Plan {
  if (!isDeepStrictEqual(latest?.shape, shape)) latest = undefined
  latest ??= cheapestPlan(structuredClone(shape))
  return latest
}

/** Layers have one ring, and their limits are checked when a design is cut into them. */
export function canPlan(shape: Shape): boolean {
  try {
    if (shape.layers === undefined) planRun(shape)
    return true
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

function cheapestPlan(shape: Shape): Plan {
  const needed = resultModulus(shape)
  const ranked = [...candidates(shape, bitLength(needed))]
    .map(plan => ({ plan, ...predict(plan) }))
    .sort((one, other) => one.cost - other.cost)
  for (const { plan, bytes } of ranked) {
    if (bytes > MAX_RUN_BYTES) continue
    const plainLengths = plan.plainPrimes.map(prime => bitLength(BigInt(prime)))
    const plainPrimes = ringPrimes(plan.degree, plainLengths)
    if (plainPrimes === undefined || product(plainPrimes) < needed) continue
    const primes = ringPrimes(plan.degree, plan.primes.map(bitLength))
    if (primes !== undefined) return { ...plan, primes, plainPrimes: plainPrimes.map(Number) }
  }
  if (ranked.length > 0 && ranked.every(({ bytes }) => bytes > MAX_RUN_BYTES)) {
    throw new InputError(
      'this run would send more than a terabyte',
      'Lower the number of times, the precision, or the number of components or types.'
    )
  }
  throw new InputError(
    `no encryption parameters at 128-bit security carry ` +
      `${shape.counts.length} manufacturers at precision ${shape.precision}`,
    'Lower the precision, or the number of manufacturers in the chain.'
  )
}

function* candidates(shape: Shape, resultBits: number): Generator<Plan> {
  for (const [degree, secureBits] of SECURE_BITS) {
    const setting = { degree, locked: shape.locked === true }
    for (const { layout, axes } of layouts(shape, degree)) {
      const byScalar = axes.map((axis, hop) => isScalar(layout, axis, hop === axes.length - 1))
      for (const { residues, plainBits } of residueChoices(resultBits)) {
        const growths = axes.map((axis, hop) =>
          growthBits(degree, plainBits, shape.precision, axis, byScalar[hop])
        )
        const gap = gapBits(setting, residues * blockCount(layout))
        const needs = headroomByHop(setting, growths, gap)
        const shortest = Math.max(MIN_PRIME_BITS, plainBits + 1)
        for (const upper of modulusChains(needs, shortest)) {
          const lengths = [lastPrimeBits(setting, plainBits), ...upper]
          const modulusBits = lengths.reduce((sum, bits) => sum + bits, bitLength(SPECIAL_PRIME))
          if (lengths.length > MAX_PRIMES || modulusBits > secureBits) continue
          const levels = needs.map(need => 1 + primesToReach(upper, need))
          const plainPrimes = new Array<number>(residues).fill(Number(standIn(plainBits)))
          const plan = {
            shape,
            degree,
            primes: lengths.slice(0, levels[0]).map(standIn),
            plainPrimes,
            layout,
            axes,
            levels,
            repeated: !shape.inHouse && blockCount(layout) > 1
          }
          const canHoldTable = heldBytes(hopPlan(plan, 0)) <= MAX_HELD_BYTES
          yield canHoldTable ? plan : { ...plan, repeated: false }
        }
      }
    }
  }
}

/**
 * Fewer, longer residues mean fewer ciphertexts; shorter ones mean less noise and so perhaps a
 * smaller ring.
 */
function* residueChoices(resultBits: number): Generator<{ residues: number; plainBits: number }> {
  const fewest = Math.ceil(resultBits / MAX_PLAIN_BITS)
  for (let residues = fewest; residues <= MAX_RESIDUES; residues++) {
    const plainBits = Math.max(MIN_PLAIN_BITS, Math.ceil(resultBits / residues))
    yield { residues, plainBits }
    // Short primes are sparse, so that their product may fall short.
    if (plainBits < MIN_PRIME_BITS || resultBits === residues * plainBits)
      yield { residues, plainBits: Math.min(MAX_PLAIN_BITS, plainBits + 1) }
    if (plainBits === MIN_PLAIN_BITS) return
  }
}

/**
 * For each amount of packing, the layout with the most times to a block; and those of one time,
 * which are scalar.
 */
function* layouts(shape: Shape, degree: number): Generator<{ layout: SlotLayout; axes: Axis[] }> {
  const sizes = shape.counts.map(rowCount)
  const { timeCount } = shape
  const slots = degree - SPARE_SLOTS
  const seen = new Set<string>()
  let most = Math.min(timeCount, slots)
  while (most >= 1) {
    const blocks = Math.ceil(timeCount / most)
    const timesPerBlock = Math.ceil(timeCount / blocks)
    for (const splitting of [false, true]) {
      const { axes, packedRows } = packAxes(sizes, Math.floor(slots / timesPerBlock), splitting)
      const packing = `${axes.map(axis => axis.packed).join()} ${timesPerBlock === 1}`
      if (!seen.has(packing)) yield { layout: { timeCount, timesPerBlock, packedRows }, axes }
      seen.add(packing)
    }
    most = timesPerBlock - 1
  }
}

/**
 * Lengths for the primes above the last: all alike, as long as can be, or cut to what each hop
 * needs.
 */
function modulusChains(needs: readonly number[], shortest: number): number[][] {
  const alike = (bits: number): number[] => {
    const count = Math.ceil(bits / (MAX_PRIME_BITS - SHORTFALL_BITS))
    const each = Math.max(shortest, Math.ceil(bits / count + SHORTFALL_BITS))
    return Array.from({ length: count }, () => each)
  }
  const extend = (chain: number[], need: number): number[] => [
    ...chain,
    ...alike(Math.max(0, need - worth(chain)))
  ]
  const even = alike(needs[0])
  const longest = extend(even.slice(1).fill(MAX_PRIME_BITS), needs[0])
  const cutToHops = needs.reduceRight(extend, [])
  return [even, longest, cutToHops]
}

const worth = (lengths: readonly number[]): number =>
  lengths.reduce((sum, bits) => sum + bits - SHORTFALL_BITS, 0)

function primesToReach(lengths: readonly number[], need: number): number {
  let count = 1
  while (count < lengths.length && worth(lengths.slice(0, count)) < need) count++
  return count
}
