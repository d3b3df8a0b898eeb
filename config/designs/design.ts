/** design.yaml, read and checked. Nothing costly is computed here. */
import { dirname, resolve } from 'node:path'
import * as z from 'zod'
import { withCommonCauses } from '../../reliability/common-cause.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { Signature } from '../../reliability/signature.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import type { System } from '../../reliability/system.ts'
import { plural, quote, someOf } from '../formats/wording.ts'
import {
  filePath,
  name,
  oneOrMore,
  readYamlFile,
  type YamlFile
} from '../formats/yaml/yaml-file.ts'
import { checkGroups, commonCauseSchema, writtenGroups } from './common-causes.ts'
import { blockSchema, readBlocks } from './design-blocks.ts'
import { readGraph } from './design-graph.ts'
import { ownParts, restWarnings } from './design-rest.ts'
import { checkForSlips, withYamlCause } from './design-slips.ts'
import type { CauseGroup, PlaceOf, Structure } from './design-structure.ts'
import { assignTypes, type TypeLists } from './design-types.ts'
import type { LawSource, OwnPart } from './own-parts.ts'
import { isPattern, matches } from './patterns.ts'
import { overriddenSwitchWarnings, unusedLawWarnings } from './unused-laws.ts'

const KINDS = ['graph', 'blocks', 'faultTree', 'signature']
const FROM_THE_TREE = 'file'

export const designSchema = z.strictObject({
  types: z
    .record(name(), oneOrMore(name()))
    .optional()
    .describe('the components of each type, by name or by a pattern such as pump*'),
  graph: oneOrMore(z.string()).optional().describe('links from s to t, such as "s -- M -- C1:C2"'),
  blocks: blockSchema.optional().describe('a block diagram of series, parallel and atLeast'),
  faultTree: oneOrMore(filePath())
    .optional()
    .describe('the Open-PSA file, or the files of one model'),
  top: name().optional().describe("the fault tree's top gate, where it has several"),
  signature: filePath().optional().describe('a survival signature computed elsewhere'),
  rest: filePath()
    .optional()
    .describe(
      'for components with no type: "file" for the laws in the fault tree, or a parts list'
    ),
  unit: name().optional().describe('the unit of time of those laws'),
  commonCause: commonCauseSchema
    .optional()
    .describe('groups of like components that can fail together')
})

type DesignFile = YamlFile<z.infer<typeof designSchema>>

interface AnyDesign {
  /** All those that were read. */
  readonly files: readonly string[]
  readonly warnings: readonly string[]
}

export interface TabledDesign extends AnyDesign {
  readonly signature: Signature
}

export interface StructuredDesign extends AnyDesign {
  readonly structure: Structure
  readonly system: System
  /** As written, without the events of common causes. */
  readonly types: ComponentTypes
  readonly parts: ReadonlyMap<string, OwnPart>
  /** The parts list, where `parts` come from one, and how it was read. */
  readonly partsList?: { readonly file: string; readonly notes: readonly string[] }
  /** Of the laws of `parts`. */
  readonly unit: string | undefined
  readonly groups: readonly CauseGroup[]
  readonly passedOver: readonly string[]
  readonly placeOf: PlaceOf
}

export type Design = TabledDesign | StructuredDesign

export async function readDesign(file: string): Promise<Design> {
  const design = readYamlFile(file, designSchema)
  checkKeys(design)
  const written = new Map(Object.entries(design.value.types ?? {}))
  const lists: TypeLists = new Map(
    design.keys('types').map(type => [type, written.get(type) ?? []])
  )
  if (design.value.signature === undefined) {
    return readStructured(design, lists, file).catch((error: unknown) => {
      throw withYamlCause(error, design)
    })
  }

  const { readSignatureTable } = await import('./design-signature.ts')
  const tableFile = resolve(dirname(file), design.value.signature)
  const loaded = await readSignatureTable(tableFile)
  if (lists.size > 0) checkTypesAgree(lists, loaded.signature, design)
  return { ...loaded, files: [file, tableFile] }
}

async function readStructured(
  design: DesignFile,
  lists: TypeLists,
  file: string
): Promise<StructuredDesign> {
  const { rest, unit, faultTree = [], commonCause = [] } = design.value
  const treeFiles = faultTree.map(named => resolve(dirname(file), named))
  const listFile =
    rest === undefined || rest === FROM_THE_TREE ? undefined : resolve(dirname(file), rest)
  const structure = await readStructure(design, lists, treeFiles, listFile !== undefined)
  const { used, tree } = structure
  const list = listFile === undefined ? undefined : await readList(listFile, unit, structure)
  const slips = checkForSlips(
    design,
    lists,
    structure,
    new Set([...[...lists.values()].flat(), ...(list?.names ?? [])])
  )

  const { types, untyped } = assignTypes(lists, structure, design.place, rest !== undefined)
  const source = list ?? tree?.laws
  const parts =
    source === undefined ? new Map<string, OwnPart>() : ownParts(untyped, source, structure)
  const groups = [...(tree?.groups ?? []), ...writtenGroups(commonCause, structure, design.place)]
  checkGroups(groups, types, parts)
  const laws = new Map([...parts].map(([name, { law }]) => [name, law]))
  const unlisted = [...(list?.names ?? [])].filter(name => !used.has(name))
  return {
    structure,
    system: withCommonCauses({ logic: structure.logic(), types, laws, causes: new Map() }, groups),
    types,
    parts,
    partsList: listFile === undefined ? undefined : { file: listFile, notes: list?.notes ?? [] },
    unit: unit ?? list?.unit,
    groups,
    passedOver: [
      ...(tree?.passedOver ?? []),
      ...(unlisted.length === 0
        ? []
        : [`${plural(unlisted.length, 'unused row')} of the parts list: ${someOf(unlisted)}`])
    ],
    placeOf: design.place,
    files: [file, ...treeFiles, ...(listFile === undefined ? [] : [listFile])],
    warnings: [
      ...slips,
      ...(structure.warnings ?? []),
      ...(list?.warnings ?? []),
      ...restWarnings(parts, lists),
      ...[tree?.laws, list].flatMap(unused =>
        unused === undefined ? [] : unusedLawWarnings(types, used, unused)
      ),
      ...(tree !== undefined && list !== undefined
        ? overriddenSwitchWarnings(parts.keys(), tree.laws)
        : [])
    ]
  }
}

async function readList(
  file: string,
  unit: string | undefined,
  { used }: Structure
): Promise<LawSource> {
  const { readPartsList } = await import('./parts-list.ts')
  return readPartsList(file, unit, new Set(used.keys()))
}

function checkKeys({ value, keys, place }: DesignFile): void {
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
  const { faultTree } = value
  if (faultTree?.length === 0)
    throw new InputError('"faultTree" lists no file', 'Name the Open-PSA file.', place('faultTree'))
  const repeated = faultTree?.find((named, index) => faultTree.indexOf(named) < index)
  if (repeated !== undefined)
    throw new InputError(
      `"faultTree" lists ${quote(repeated)} twice`,
      'List each file once.',
      place('faultTree')
    )
}

async function readStructure(
  design: DesignFile,
  lists: TypeLists,
  files: readonly string[],
  hasPartsList: boolean
): Promise<Structure> {
  const { graph = [], blocks, top, unit } = design.value
  if (blocks !== undefined) return readBlocks(blocks, design)
  if (files.length === 0) return readGraph(graph, lists, design.place)
  const { readFaultTree } = await import('./design-fault-tree.ts')
  const entries = new Set([...lists.values()].flat())
  const patterns = [...entries].filter(isPattern)
  // What no type takes needs a row in the parts list, which names it in full.
  const isNamed = (name: string): boolean =>
    entries.has(name) || (hasPartsList && !patterns.some(pattern => matches(pattern, name)))
  return readFaultTree({ files, top, unit, isNamed }, design.place)
}

/** A table needs no "types", but where they are given, a difference means that one of the two is out of date. */
function checkTypesAgree(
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
