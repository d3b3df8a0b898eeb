/**
 * How BFV noise grows along the chain. Everything is in bits (log2), and is a standard deviation
 * unless it says otherwise. Tests measure the real noise against this model.
 */
import { type Axis, isScalar, type Layout, partCount } from './layout.ts'

/** A coefficient lies more than ten deviations out with probability below 2^-75. */
const TAIL_BITS = Math.log2(10)

/** SEAL's error distribution, and the rounding of the encoded message. */
export const FRESH_BITS = Math.log2(3.3)

/**
 * What a modulus switch leaves: uniform roundings times a ternary key. A public-key encryption
 * leaves the same.
 */
export const roundingBits = (degree: number): number => 0.5 * Math.log2((1 + (2 * degree) / 3) / 12)

/**
 * Step 8: how far below one rounding step the old noise must lie, to change the result in one run
 * of 2^40.
 */
export const gapBits = (coefficientsReturned: number): number =>
  40 + Math.log2(coefficientsReturned) + 1

/** The length of a last prime at which a switched ciphertext still decrypts. */
export const lastPrimeBits = (degree: number, plainBits: number): number =>
  plainBits + Math.ceil(1 + TAIL_BITS + roundingBits(degree))

/** What one manufacturer's multiply-and-sum costs. */
export function growthBits(
  degree: number,
  plainBits: number,
  precision: number,
  layout: Layout,
  axis: Axis
): number {
  // The weights are whole numbers that sum to 10^κ.
  if (isScalar(layout, axis)) return precision * Math.log2(10)
  // Packed weights make coefficients that are uniform modulo t. The extra bit covers manufacturers
  // with equal weights, whose peaks in the spectrum then coincide.
  return plainBits + 0.5 * Math.log2((degree * partCount(axis)) / 12) + 1
}

/** The modulus, beyond the last prime, that keeps noise of this size under the gap. */
export const headroomBits = (noiseBits: number, gap: number): number => noiseBits + TAIL_BITS + gap

/** For each hop, the modulus that its incoming ciphertexts need beyond the last prime. */
export function headroomByHop(degree: number, growths: readonly number[], gap: number): number[] {
  // Each hop adds two independent noises (zero's encryption, the switch), and variances add.
  const share = 0.5 * Math.log2(2 * growths.length + 1)
  const needs: number[] = []
  let growthToEnd = 0
  let need = headroomBits(roundingBits(degree) + share, gap)
  for (let hop = growths.length - 1; hop >= 0; hop--) {
    growthToEnd += growths[hop]
    const incoming = hop === 0 ? FRESH_BITS : roundingBits(degree)
    need = Math.max(need, headroomBits(incoming + growthToEnd + share, gap))
    needs.unshift(need)
  }
  return needs
}
