/**
 * What makes a design the design that it is: its structure, its types, its services, and the designer's own
 * parts. Times, precision, padding, the chain's order and the files' layout are no part of it. It
 * is as secret as the design, since a guess could be tested against it.
 */
import { createHash, hash } from 'node:crypto'
import { reorderTypes, type Signature } from '../reliability/signature.ts'
import { type Formula, isGate, isNegation, partsOf } from '../reliability/structure/formula.ts'
import type { Logic } from '../reliability/structure/logic.ts'
import type { System } from '../reliability/system.ts'
import type { Study } from './study.ts'

const PURPOSE = 'survseal design 1'

const hashOf = (...facts: unknown[]): string => hash('sha256', JSON.stringify(facts))
/** For things whose order says nothing. */
const unordered = (items: Iterable<unknown>): string[] =>
  Array.from(items, item => JSON.stringify(item)).sort()

function formulaHash(formula: Formula): string {
  const hashes = new Map<Formula, string>()
  for (const part of partsOf(formula)) {
    if (isGate(part))
      hashes.set(part, hashOf(part.needed, unordered(part.inputs.map(input => hashes.get(input)))))
    else hashes.set(part, isNegation(part) ? hashOf('not', part.negated) : hashOf(part))
  }
  return hashes.get(formula) ?? hashOf(formula)
}

function logicHash(logic: Logic): string {
  if ('formula' in logic) return formulaHash(logic.formula)
  return hashOf('network', [...new Set(unordered(logic.network.links))])
}

function systemHash({ logic, types, laws, causes }: System): string {
  return hashOf(
    logicHash(logic),
    unordered(types.entries().map(([type, components]) => [type, unordered(components)])),
    unordered(laws.entries().map(([part, law]) => [part, law.definition])),
    unordered(causes.entries().map(([member, formula]) => [member, formulaHash(formula)]))
  )
}

function signatureHash(signature: Signature): string {
  const { types, counts, working } = reorderTypes(signature, signature.types.toSorted())
  return hashOf('signature', types, counts, hash('sha256', working))
}

export function designHash({ design, own }: Study): Uint8Array {
  const ofStructure =
    'signature' in design
      ? signatureHash(design.signature)
      : hashOf(systemHash(design.system), design.unit)
  const ofOwnTypes = own.map(({ name, component }) => [name, [...component.hash]])
  const services = [
    ...design.axes.flatMap(({ key, type, service }) => (service ? [[key, type, service]] : [])),
    ...('pools' in design ? design.pools : []).map(({ key, law, service }) => [
      key,
      law.definition,
      service
    ])
  ]
  // A design with no service keeps the hash that it has always had.
  const ofServices = services.length === 0 ? [] : [unordered(services), design.serviceUnit]
  return createHash('sha256')
    .update(JSON.stringify([PURPOSE, ofStructure, unordered(ofOwnTypes), ...ofServices]))
    .digest()
}
