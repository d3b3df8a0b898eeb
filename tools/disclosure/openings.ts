/** Decrypts what travels in a run under any choice of keys, right or wrong. */
import { splitResult } from '../../protocol/challenge.ts'
import type {
  Challenge,
  DesignerKey,
  LockKey,
  SecretKey,
  Share,
  WireCiphertext
} from '../../protocol/kinds.ts'
import { arrivesLocked, hopPlan, type Plan } from '../../protocol/planning/plan.ts'
import { SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { SIGNATURE_BYTES } from '../../protocol/planning/traffic.ts'
import { type Lease, leaseRing } from '../../protocol/seal/ring-cache.ts'
import { shareOf } from '../../protocol/unlock.ts'
import { asPair, firstHalf, joined, secondHalf } from '../../protocol/wire/halves.ts'

/** By residue, the slots that hold the table. */
export type Slots = readonly Float64Array[]

function leaseHop({ degree, primes, levels, plainPrimes }: Plan, hop: number): Lease {
  const ofHop = [...primes.slice(0, levels[hop]), SPECIAL_PRIME]
  return leaseRing({ degree, primes: ofHop, plainPrime: plainPrimes[0], switching: true })
}

function decrypt(plan: Plan, residue: number, key: DesignerKey, terms: Uint8Array[]): Float64Array {
  const { degree, primes, plainPrimes, layout } = plan
  const plainPrime = plainPrimes[residue]
  using lease = leaseRing({ degree, primes: primes.slice(0, 1), plainPrime, switching: false })
  const [first, ...others] = terms
  return lease.ring.decrypt(key, first, ...others).slice(0, layout.timeCount * layout.packedRows)
}

/** The table that reaches `hop`, under the designer's key plus each subset of `locks`, all last. */
export function openTable(
  plan: Plan,
  hop: number,
  table: readonly WireCiphertext[],
  designerKey: DesignerKey,
  locks: readonly LockKey[]
): Slots[] {
  using lease = leaseHop(plan, hop)
  const { ring } = lease
  const form = arrivesLocked(hopPlan(plan, hop)) ? 'transformed' : 'ciphertext'
  const byResidue = table.map((wire, residue) => {
    using ciphertext = ring.loadTransformed(wire, form)
    const unsigned = joined(secondHalf(ring.toWire(ciphertext)), new Uint8Array(SIGNATURE_BYTES))
    const share = (key: SecretKey): Uint8Array =>
      asPair(shareOf(ring, plan.levels[hop], key, unsigned as Challenge))
    ring.transformBack(ciphertext)
    ring.switchDown(ciphertext, 1)
    let sums = [[asPair(firstHalf(ring.toWire(ciphertext))), share(designerKey)]]
    for (const term of locks.map(share)) sums = [...sums, ...sums.map(sum => [...sum, term])]
    return sums.map(terms => decrypt(plan, residue, designerKey, terms))
  })
  return byResidue[0].map((_, subset) => byResidue.map(openings => openings[subset]))
}

/** A key's share of a locked result, without masks. */
export function bareShare(plan: Plan, result: WireCiphertext, key: SecretKey): Share {
  const last = plan.axes.length - 1
  using lease = leaseHop(plan, last)
  const { challenge } = splitResult(hopPlan(plan, last), result)
  return shareOf(lease.ring, plan.levels[last], key, challenge)
}

/** Every slot of the result, where the designer keeps only their sums. */
export function openResult(
  plan: Plan,
  results: readonly WireCiphertext[],
  shares: readonly (readonly Share[])[],
  designerKey: DesignerKey
): Slots {
  return results.map((result, residue) => {
    if (plan.shape.locked !== true) return decrypt(plan, residue, designerKey, [result])
    const { c0 } = splitResult(hopPlan(plan, plan.axes.length - 1), result)
    const terms = [c0, ...shares[residue], bareShare(plan, result, designerKey)]
    return decrypt(plan, residue, designerKey, terms.map(asPair))
  })
}

export const minus = ({ plainPrimes }: Plan, one: Slots, other: Slots): Slots =>
  plainPrimes.map((prime, residue) =>
    one[residue].map((value, slot) => (value - other[residue][slot] + prime) % prime)
  )
