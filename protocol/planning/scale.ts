/** How large the integers of a run get. */
import type { Shape } from './plan.ts'

export type Digits = Pick<Shape, 'counts' | 'precision' | 'locked' | 'mayFall'>

/** The integer that stands for probability 1, and one unit of its κ-th digit. */
export function scaleOf(shape: Digits): { one: bigint; unit: bigint } {
  const unit = 10n ** BigInt(shape.counts.length * shape.precision)
  return { one: unit * 10n ** BigInt(shape.precision), unit }
}

/** How many manufacturers add step 9's noise. */
export const drownerCount = (shape: Digits): number =>
  shape.locked === true ? shape.counts.length : 1

/** The least product of plaintext primes that holds every result, step 9's noise included. */
export function resultModulus(shape: Digits): bigint {
  const { one, unit } = scaleOf(shape)
  return one + BigInt(drownerCount(shape) + 1) * unit
}
