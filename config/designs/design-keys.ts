/** Checks that the keys of design.yaml fit together. */
import { refusal } from '../../reliability/diagnostic.ts'
import type { InputError } from '../../reliability/input-error.ts'
import type { Signature } from '../../reliability/signature.ts'
import { firstRepeat } from '../formats/repeats.ts'
import { quote, someOf } from '../formats/wording.ts'
import { type DesignFile, FROM_THE_TREE } from './design-schema.ts'
import type { TypeLists } from './design-types.ts'
import { isPattern } from './patterns.ts'

const KINDS = ['graph', 'blocks', 'faultTree', 'signature']

export function checkKeys({ value, keys, place, checkFilled }: DesignFile): void {
  const kind = kindOf({ keys, place })
  for (const key of [kind, 'rest', 'unit', 'commonCause', 'service']) checkFilled(key)
  if (value.top !== undefined && kind !== 'faultTree') {
    const problem = '"top" names a gate, but the design is not a fault tree'
    throw refusal('conflicting-keys', problem, 'Remove it.', place('top'))
  }
  if (value.types === undefined && kind !== 'signature') {
    const problem = `"types" ${keys().includes('types') ? 'has no value' : 'is missing'}`
    const hint = "List each type's components under it, as in pump: [P1, P2]."
    throw refusal('missing-key', problem, hint, place('types'))
  }
  const perComponent = ['rest', 'commonCause', 'service'].find(key => keys().includes(key))
  if (kind === 'signature' && perComponent !== undefined) {
    const problem = `"${perComponent}" is about single components, and a signature has only types`
    const hint = 'Give the design as a graph, blocks or a fault tree.'
    throw refusal('conflicting-keys', problem, hint, place(perComponent))
  }
  if (value.rest?.file === FROM_THE_TREE && (kind !== 'faultTree' || keys('rest').length > 0)) {
    const problem =
      '"rest: file" takes laws from a fault tree, and only suits one, with no other key'
    const hint = 'Name a parts list, as in rest: parts.csv.'
    throw refusal('conflicting-keys', problem, hint, place('rest'))
  }
  if (value.service === FROM_THE_TREE && kind !== 'faultTree' && value.rest === undefined) {
    const problem =
      '"service: file" takes services from a fault tree or a parts list, and there is none'
    const hint = 'List the services, as in service: [{ of: pump*, repair: 50 h }].'
    throw refusal('conflicting-keys', problem, hint, place('service'))
  }
  if (Array.isArray(value.service))
    for (const index of value.service.keys())
      for (const key of keys('service', index)) checkFilled('service', index, key)
  if (value.faultTree !== undefined) checkTreeFiles(value.faultTree, place)
}

function kindOf({ keys, place }: Pick<DesignFile, 'keys' | 'place'>): string {
  const [kind, another] = keys().filter(key => KINDS.includes(key))
  const oneOf = 'one of "graph", "blocks", "faultTree" and "signature"'
  if (kind === undefined) {
    const problem = 'the file does not say how the components are joined'
    throw refusal('missing-key', problem, `Add ${oneOf}.`, place())
  }
  if (another !== undefined) {
    const problem = `the design has both "${kind}" and "${another}"`
    throw refusal('conflicting-keys', problem, `Keep only ${oneOf}.`, place(another))
  }
  return kind
}

function checkTreeFiles(faultTree: readonly string[], place: DesignFile['place']): void {
  if (faultTree.length === 0) {
    const hint = 'Name the Open-PSA or Galileo file.'
    throw refusal('missing-value', '"faultTree" lists no file', hint, place('faultTree'))
  }
  const repeated = firstRepeat(faultTree)?.later
  if (repeated !== undefined) {
    const problem = `"faultTree" lists ${quote(repeated)} twice`
    throw refusal('listed-twice', problem, 'List each file once.', place('faultTree'))
  }
}

/** A signature needs no "types", but if they differ from it, one of the two is out of date. */
export function checkTypesAgree(lists: TypeLists, signature: Signature, design: DesignFile): void {
  const { types, counts } = signature
  const hint = 'Correct "types" or remove it: a signature needs none.'
  const differ = (problem: string, ...path: string[]): InputError =>
    refusal('types-differ', problem, hint, design.place('types', ...path))
  for (const [type, entries] of lists) {
    if (!types.includes(type))
      throw differ(`the signature has no type ${quote(type)}, only ${someOf(types)}`, type)
    const count = counts[types.indexOf(type)]
    if (entries.length === count || entries.some(isPattern)) continue
    const listed = `type ${quote(type)} has ${entries.length} components here`
    throw differ(`${listed}, but ${count} in the signature`, type)
  }
  const missing = types.filter(type => !lists.has(type))
  if (missing.length > 0) throw differ(`"types" lacks ${someOf(missing)}, which the signature has`)
}
