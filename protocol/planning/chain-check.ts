/** An auditor's check of a whole plan, of which each manufacturer could check only its own part. */
import { rowCount } from '../../reliability/signature.ts'
import { blockCount, isScalar } from './layout.ts'
import { gapBits, growthBits, headroomByHop } from './noise.ts'
import { isSoundPlan } from './plan-check.ts'
import { hopPlans, type Plan } from './plan.ts'
import { log2Product, product } from './primes.ts'
import { resultModulus } from './scale.ts'

export function isSoundChain(plan: Plan): boolean {
  return (
    fitsItsShape(plan) &&
    holdsEachCellOnce(plan) &&
    hopPlans(plan).every(isSoundPlan) &&
    keepsTheGap(plan)
  )
}

function fitsItsShape({
  shape,
  axes,
  levels,
  layout,
  primes,
  plainPrimes,
  repeated
}: Plan): boolean {
  return (
    axes.length === shape.counts.length &&
    levels.length === axes.length &&
    levels[0] === primes.length &&
    axes.every((axis, hop) => axis.size === rowCount(shape.counts[hop])) &&
    layout.timeCount === shape.timeCount &&
    !(repeated && shape.inHouse) &&
    product(plainPrimes.map(BigInt)) >= resultModulus(shape)
  )
}

/** Axes that overlapped in the slots would weight a cell by the wrong row's probability. */
function holdsEachCellOnce({ axes, layout }: Plan): boolean {
  const packedFrom = (hop: number): number =>
    axes.slice(hop).reduce((rows, axis) => rows * axis.packed, 1)
  return (
    layout.packedRows === packedFrom(0) &&
    axes.every((axis, hop) => axis.stride === packedFrom(hop + 1))
  )
}

/** Step 8, for the noise of every multiplication from each hop to the end. */
function keepsTheGap({ shape, degree, primes, plainPrimes, layout, axes, levels }: Plan): boolean {
  const setting = { degree, locked: shape.locked === true }
  const growths = axes.map((axis, hop) => {
    const byScalar = isScalar(layout, axis, hop === axes.length - 1)
    return growthBits(degree, Math.log2(plainPrimes[0]), shape.precision, axis, byScalar)
  })
  const gap = gapBits(setting, plainPrimes.length * blockCount(layout))
  const needs = headroomByHop(setting, growths, gap)
  return needs.every((need, hop) => log2Product(primes.slice(1, levels[hop])) >= need)
}
