/**
 * How BFV noise grows along the chain. Everything is in bits (log2), and is a standard deviation
 * unless it says otherwise. Tests measure the real noise against this model.
 */
import { type Axis, partCount } from './layout.ts'
import { MAX_MANUFACTURERS } from './plan.ts'

/** A coefficient lies more than ten deviations out with probability below 2^-75. */
const TAIL_BITS = Math.log2(10)

/** SEAL's error distribution, and the rounding of the encoded message. */
export const FRESH_BITS = Math.log2(3.3)

/** All that the model needs to know of a plan's ring and protocol. */
export interface Setting {
  readonly degree: number
  readonly locked: boolean
}

/**
 * The most keys that a table is under, and the most parties that return a rounded polynomial. A
 * locked run allows for the longest chain, so that no check rests on the length that the designer
 * states.
 */
const partiesIn = ({ locked }: Setting): number => (locked ? MAX_MANUFACTURERS : 1)

/**
 * What a modulus switch leaves: uniform roundings times the sum of ternary keys, and a lock's fresh
 * error. A public-key encryption leaves no more.
 */
export function roundingBits(setting: Setting): number {
  const ofRounding = (1 + (2 * setting.degree * partiesIn(setting)) / 3) / 12
  const ofLock = setting.locked ? 2 ** (2 * FRESH_BITS) : 0
  return 0.5 * Math.log2(ofRounding + ofLock)
}

/**
 * Step 8: how far below one rounding step the old noise must lie, to change the result in one run
 * of 2^40.
 */
export const gapBits = (setting: Setting, results: number): number =>
  40 + Math.log2(setting.degree * results * partiesIn(setting)) + 1

/**
 * The length of a last prime at which the result still decrypts. With locks, c1 meets the keys
 * before it is rounded, so the only noise is half a step from each party.
 */
export function lastPrimeBits(setting: Setting, plainBits: number): number {
  const noiseBits = setting.locked
    ? Math.log2((MAX_MANUFACTURERS + 1) / 2)
    : TAIL_BITS + roundingBits(setting)
  return plainBits + Math.ceil(1 + noiseBits)
}

/** What one manufacturer's multiply-and-sum costs. */
export function growthBits(
  degree: number,
  plainBits: number,
  precision: number,
  axis: Axis,
  byScalar: boolean
): number {
  // The weights are whole numbers that sum to 10^κ.
  if (byScalar) return precision * Math.log2(10)
  // Packed weights make coefficients that are uniform modulo t. The extra bit covers manufacturers
  // with equal weights, whose peaks in the spectrum then coincide.
  return plainBits + 0.5 * Math.log2((degree * partCount(axis)) / 12) + 1
}

/** The modulus, beyond the last prime, that keeps noise of this size under the gap. */
export const headroomBits = (noiseBits: number, gap: number): number => noiseBits + TAIL_BITS + gap

/** For each hop, the modulus that its incoming ciphertexts need beyond the last prime. */
export function headroomByHop(setting: Setting, growths: readonly number[], gap: number): number[] {
  // Each hop adds two independent noises (zero's encryption, the switch), and variances add.
  const share = 0.5 * Math.log2(2 * growths.length + 1)
  const needs: number[] = []
  let growthToEnd = 0
  let need = headroomBits(roundingBits(setting) + share, gap)
  for (let hop = growths.length - 1; hop >= 0; hop--) {
    growthToEnd += growths[hop]
    const incoming = hop === 0 ? FRESH_BITS : roundingBits(setting)
    need = Math.max(need, headroomBits(incoming + growthToEnd + share, gap))
    needs.unshift(need)
  }
  return needs
}
