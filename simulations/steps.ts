/**
 * Every party's real steps in one thread, with no network. Streams are lazy, so a large table is
 * never held whole.
 */
import { drowningNoise } from '../protocol/blinding.ts'
import { Designer, type Table } from '../protocol/designer.ts'
import { recombine } from '../protocol/fixed-point.ts'
import { partCount } from '../protocol/planning/layout.ts'
import { Manufacturer } from '../protocol/manufacturer.ts'
import {
  type HopPlan,
  hopPlan,
  hopPlans,
  isSent,
  outputPositions,
  type Plan
} from '../protocol/planning/plan.ts'
import type { SurvivorCounts } from '../reliability/component.ts'

export function* encryptAll(plan: Plan, designer: Designer): Generator<Uint8Array> {
  const first = hopPlan(plan, 0)
  for (const position of outputPositions(first)) {
    for (let part = 0; isSent(first, position) && part < partCount(first.axis); part++)
      yield designer.encrypt(position, part)
  }
}

export function* multiplyAll(
  hop: HopPlan,
  types: readonly SurvivorCounts[],
  publicKey: Uint8Array,
  inputs: Iterable<Uint8Array>
): Generator<Uint8Array> {
  using manufacturer = new Manufacturer(hop, types, drowningNoise(hop))
  manufacturer.takePublicKey(publicKey)
  const source = Iterator.from(inputs)
  try {
    for (const position of outputPositions(hop)) {
      for (let part = 0; part < partCount(hop.axis); part++) {
        const input = isSent(hop, position) ? source.next().value : undefined
        const output = manufacturer.multiply(position, part, input)
        if (output !== undefined) yield output
      }
    }
  } finally {
    source.return?.()
  }
}

export function decryptAll(
  plan: Plan,
  designer: Designer,
  outputs: Iterable<Uint8Array>
): bigint[] {
  const positions = [...outputPositions(hopPlan(plan, plan.axes.length - 1))]
  const sums = plan.plainPrimes.map((): number[] => [])
  Iterator.from(outputs).forEach((wire, index) =>
    sums[positions[index].residue].push(...designer.decrypt(positions[index], wire))
  )
  return recombine(plan.shape, plan.plainPrimes, sums)
}

/** The decrypted integer at each time. `manufacturers` has each one's types, in the chain's order. */
export function runAllSteps(
  plan: Plan,
  table: Table,
  manufacturers: readonly (readonly SurvivorCounts[])[]
): bigint[] {
  using designer = new Designer(plan, table)
  const result = hopPlans(plan).reduce(
    (inputs, hop, index) =>
      multiplyAll(hop, manufacturers[index], designer.publicKey(index), inputs),
    encryptAll(plan, designer)
  )
  return decryptAll(plan, designer, result)
}
