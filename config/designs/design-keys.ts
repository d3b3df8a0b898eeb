/** Checks that the keys of design.yaml fit together. */
import { InputError } from '../../reliability/input-error.ts'
import type { Signature } from '../../reliability/signature.ts'
import { quote, someOf } from '../formats/wording.ts'
import { type DesignFile, FROM_THE_TREE } from './design-schema.ts'
import type { TypeLists } from './design-types.ts'
import { isPattern } from './patterns.ts'

const KINDS = ['graph', 'blocks', 'faultTree', 'signature']

export function checkKeys({ value, keys, place }: DesignFile): void {
  const kind = kindOf({ keys, place })
  const given = Object.entries(value)
    .filter(([, content]) => content !== undefined)
    .map(([key]) => key)
  const blank = [kind, 'rest', 'unit', 'commonCause'].find(
    key => keys().includes(key) && !given.includes(key)
  )
  if (blank !== undefined)
    throw new InputError(
      `"${blank}" has no value`,
      'Fill it in, and indent any lines that belong to it.',
      place(blank)
    )
  if (given.includes('top') && kind !== 'faultTree')
    throw new InputError(
      '"top" names a gate, but the design is not a fault tree',
      'Remove it.',
      place('top')
    )
  if (!given.includes('types') && kind !== 'signature') {
    throw new InputError(
      `"types" ${keys().includes('types') ? 'has no value' : 'is missing'}`,
      "List each type's components under it, as in pump: [P1, P2].",
      place('types')
    )
  }
  const needsComponents = ['rest', 'commonCause'].find(key => given.includes(key))
  if (kind === 'signature' && needsComponents !== undefined) {
    throw new InputError(
      `"${needsComponents}" is about single components, and a signature has only types`,
      'Give the design as a graph, blocks or a fault tree.',
      place(needsComponents)
    )
  }
  if (value.rest === FROM_THE_TREE && kind !== 'faultTree') {
    throw new InputError(
      '"rest: file" takes laws from a fault tree, and the design is none',
      'Name a parts list, as in rest: parts.csv.',
      place('rest')
    )
  }
  if (value.faultTree !== undefined) checkTreeFiles(value.faultTree, place)
}

function kindOf({ keys, place }: Pick<DesignFile, 'keys' | 'place'>): string {
  const [kind, another] = keys().filter(key => KINDS.includes(key))
  const oneOf = 'one of "graph", "blocks", "faultTree" and "signature"'
  if (kind === undefined)
    throw new InputError(
      'the file does not say how the components are joined',
      `Add ${oneOf}.`,
      place()
    )
  if (another !== undefined)
    throw new InputError(
      `the design has both "${kind}" and "${another}"`,
      `Keep only ${oneOf}.`,
      place(another)
    )
  return kind
}

function checkTreeFiles(faultTree: readonly string[], place: DesignFile['place']): void {
  if (faultTree.length === 0)
    throw new InputError('"faultTree" lists no file', 'Name the Open-PSA file.', place('faultTree'))
  const repeated = faultTree.find((named, index) => faultTree.indexOf(named) < index)
  if (repeated !== undefined)
    throw new InputError(
      `"faultTree" lists ${quote(repeated)} twice`,
      'List each file once.',
      place('faultTree')
    )
}

/**
 * A table needs no "types", but where they are given, a difference means that one of the two is out
 * of date.
 */
export function checkTypesAgree(
  lists: TypeLists,
  { types, counts }: Signature,
  { place }: DesignFile
): void {
  const hint = 'Correct "types" or remove it: a signature needs none.'
  for (const [type, entries] of lists) {
    if (!types.includes(type))
      throw new InputError(
        `the signature has no type ${quote(type)}, only ${someOf(types)}`,
        hint,
        place('types', type)
      )
    const count = counts[types.indexOf(type)]
    if (entries.length === count || entries.some(isPattern)) continue
    throw new InputError(
      `type ${quote(type)} has ${entries.length} components here, but ${count} in the signature`,
      hint,
      place('types', type)
    )
  }
  const missing = types.filter(type => !lists.has(type))
  if (missing.length > 0)
    throw new InputError(
      `"types" lacks ${someOf(missing)}, which the signature has`,
      hint,
      place('types')
    )
}
