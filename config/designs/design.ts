/** design.yaml, read and checked. Nothing costly is computed here. */
import { dirname, resolve } from 'node:path'
import { withCommonCauses } from '../../reliability/common-cause.ts'
import type { Signature } from '../../reliability/signature.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import type { System } from '../../reliability/system.ts'
import { plural, someOf } from '../formats/wording.ts'
import { readYamlFile } from '../formats/yaml/yaml-file.ts'
import { checkGroups, writtenGroups } from './common-causes.ts'
import { readBlocks } from './design-blocks.ts'
import { readGraph } from './design-graph.ts'
import { checkKeys, checkTypesAgree } from './design-keys.ts'
import { ownParts, restWarnings } from './design-rest.ts'
import { type DesignFile, designSchema, FROM_THE_TREE } from './design-schema.ts'
import { checkForSlips, withYamlCause } from './design-slips.ts'
import type { CauseGroup, PlaceOf, Structure } from './design-structure.ts'
import { assignTypes, type TypeLists } from './design-types.ts'
import type { LawSource, OwnPart } from './own-parts.ts'
import { isPattern, matches } from './patterns.ts'
import { overriddenSwitchWarnings, unusedLawWarnings } from './unused-laws.ts'

export { designSchema }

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
  const namedInFull = new Set([...[...lists.values()].flat(), ...(list?.names ?? [])])
  const slips = checkForSlips(design, lists, structure, namedInFull)

  const { types, untyped } = assignTypes(lists, structure, design.place, rest !== undefined)
  const source = list ?? tree?.laws
  const parts =
    source === undefined ? new Map<string, OwnPart>() : ownParts(untyped, source, structure)
  const groups = [...(tree?.groups ?? []), ...writtenGroups(commonCause, structure, design.place)]
  checkGroups(groups, types, parts)
  const laws = new Map([...parts].map(([name, { law }]) => [name, law]))
  const unlisted = [...(list?.names ?? [])].filter(name => !used.has(name))
  const system = withCommonCauses(
    { logic: structure.logic(), types, laws, causes: new Map() },
    groups
  )

  const passedOver = [...(tree?.passedOver ?? [])]
  if (unlisted.length > 0) {
    passedOver.push(
      `${plural(unlisted.length, 'unused row')} of the parts list: ${someOf(unlisted)}`
    )
  }
  const files = [file, ...treeFiles]
  if (listFile !== undefined) files.push(listFile)
  const sources = [tree?.laws, list].filter(given => given !== undefined)
  const warnings = [
    ...slips,
    ...(structure.warnings ?? []),
    ...(list?.warnings ?? []),
    ...restWarnings(parts, lists),
    ...sources.flatMap(unused => unusedLawWarnings(types, used, unused))
  ]
  if (tree !== undefined && list !== undefined) {
    warnings.push(...overriddenSwitchWarnings(parts.keys(), tree.laws))
  }
  return {
    structure,
    system,
    types,
    parts,
    partsList: listFile === undefined ? undefined : { file: listFile, notes: list?.notes ?? [] },
    unit: unit ?? list?.unit,
    groups,
    passedOver,
    placeOf: design.place,
    files,
    warnings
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
