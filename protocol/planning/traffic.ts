/** How much each party of a plan receives and sends. */
import { blockCount, partCount } from './layout.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  hopPlans,
  isLast,
  type Plan,
  resultLevelOf
} from './plan.ts'
import { bitLength, SPECIAL_PRIME } from './primes.ts'

export const SEED_BYTES = 64
export const SIGNATURE_BYTES = 64

export interface Traffic {
  readonly keyBytes: number
  readonly inputs: number
  readonly inputBytes: number
  /** Of the locked public key, which goes ahead of the outputs. */
  readonly onwardKeyBytes: number
  readonly outputs: number
  readonly outputBytes: number
  /** How many challenges the designer sends it, each of which it answers with a share. */
  readonly unlocks: number
  readonly challengeBytes: number
  readonly shareBytes: number
}

export const polynomialBytes = (degree: number, primes: readonly bigint[]): number =>
  (degree / 8) * primes.reduce((bits, prime) => bits + bitLength(prime), 0)

/** How many ciphertexts a hop takes and gives, and the exact size of each. */
export function traffic(hop: HopPlan): Traffic {
  const polynomialAt = (level: number): number =>
    polynomialBytes(hop.degree, hop.primes.slice(0, level))
  const specialRow = polynomialBytes(hop.degree, [SPECIAL_PRIME])
  const [incoming, outgoing] = [hop.primes.length, hop.outLevel].map(polynomialAt)
  const results = hop.plainPrimes.length * blockCount(hop.layout)
  const outputs = results * hop.groups
  const usesOfInput = hop.source === 'designer-once' ? blockCount(hop.layout) : 1
  const challengeBytes = polynomialAt(resultLevelOf(hop)) + SIGNATURE_BYTES
  const returnsChallenges = hop.locks !== undefined && isLast(hop)
  return {
    keyBytes: incoming + specialRow + SEED_BYTES,
    inputs: (outputs * partCount(hop.axis)) / usesOfInput,
    inputBytes: hop.source === 'manufacturer' ? 2 * incoming : incoming + SEED_BYTES,
    onwardKeyBytes: addsLock(hop) ? outgoing + specialRow + SEED_BYTES : 0,
    outputs,
    outputBytes: outgoing + (returnsChallenges ? challengeBytes : outgoing),
    unlocks: addsLock(hop) ? results : 0,
    challengeBytes,
    shareBytes: polynomialAt(1)
  }
}

export function bytesSentBy(hop: HopPlan): number {
  const { onwardKeyBytes, outputs, outputBytes, unlocks, shareBytes } = traffic(hop)
  return onwardKeyBytes + outputs * outputBytes + unlocks * shareBytes
}

/** What a hop gets from the designer, and from the manufacturer before it. */
export function bytesReceivedBy(hop: HopPlan): { fromDesigner: number; fromPrevious: number } {
  const { keyBytes, inputs, inputBytes, unlocks, challengeBytes } = traffic(hop)
  const all = keyBytes + inputs * inputBytes + unlocks * challengeBytes
  const table = hop.source === 'manufacturer' ? inputs * inputBytes : 0
  const fromPrevious = table + (arrivesLocked(hop) ? keyBytes : 0)
  return { fromDesigner: all - fromPrevious, fromPrevious }
}

export function allReceivedBy(hop: HopPlan): number {
  const { fromDesigner, fromPrevious } = bytesReceivedBy(hop)
  return fromDesigner + fromPrevious
}

/** The keys and ciphertexts that the designer sends, then those that each manufacturer sends. */
export function bytesByParty(plan: Plan): number[] {
  const hops = hopPlans(plan)
  const designer = hops.reduce((bytes, hop) => bytes + bytesReceivedBy(hop).fromDesigner, 0)
  return [designer, ...hops.map(bytesSentBy)]
}

/** What the designer holds before it decrypts any of it. */
export function bytesReturned(plan: Plan): number {
  const hops = hopPlans(plan).map(traffic)
  const { outputs, outputBytes } = hops[hops.length - 1]
  return hops.reduce((bytes, hop) => bytes + hop.unlocks * hop.shareBytes, outputs * outputBytes)
}
