/** How far a curve from layers can be from the plain one, and the noise that makes most of that. */
import { SCALE_BITS } from './plan.ts'
import type { LayersShape } from '../planning/plan.ts'

/** The deviation of one manufacturer's noise in a slot, in hundredths of a unit of the κ-th digit. */
const DROWNING_HUNDREDTHS = 29n
/** A slot sums 128 coefficients, all but one doubled, and so has √255 times their deviation. */
const SLOT_GAIN = 16n
/** The deviation in a slot of an entry whose coefficients are rounded at random to 2^-49. */
const ENTRY_DEVIATION = 1.42e-14
const DOUBLES_PER_ROUND = 4e-15
/** The noises are sub-Gaussian, so a slot passes this many deviations with a chance below 3e-14. */
const DEVIATIONS = 8

/** Of each of three uniform numbers, whose sum then has half of this as its deviation. */
export const drowningWidth = (precision: number): bigint =>
  ((2n * DROWNING_HUNDREDTHS) << BigInt(SCALE_BITS)) / (SLOT_GAIN * 100n * 10n ** BigInt(precision))

/** It depends on the public plan alone, and takes every state to have as many entries as it could. */
export function layersErrorBound(
  { width, rounds }: LayersShape,
  manufacturers: number,
  precision: number
): number {
  const drowning = (Number(DROWNING_HUNDREDTHS) / 100) * 10 ** -precision
  const variance = manufacturers * drowning ** 2 + width * rounds * ENTRY_DEVIATION ** 2
  return DEVIATIONS * Math.sqrt(variance) + rounds * DOUBLES_PER_ROUND
}
