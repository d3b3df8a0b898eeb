/** design.yaml, read and checked. Nothing costly is computed here. */
import { dirname, resolve } from 'node:path'
import { withCommonCauses } from '../../reliability/common-cause.ts'
import { refuseForeignDesign } from '../formats/design-formats.ts'
import { readAs } from '../formats/own-files.ts'
import { plural, someOf } from '../formats/wording.ts'
import { readYamlFile } from '../formats/yaml/yaml-file.ts'
import { axesOf, ownPools, servedParts } from './axes.ts'
import { checkGroups, writtenGroups } from './common-causes.ts'
import { readBlocks } from './design-blocks.ts'
import { readGraph } from './design-graph.ts'
import { checkKeys, checkTypesAgree } from './design-keys.ts'
import type { Reading } from '../sheets/sheet.ts'
import { ownParts, restWarnings } from './design-rest.ts'
import { type DesignFile, designSchema, FROM_THE_TREE } from './design-schema.ts'
import type { Structure, StructuredDesign, TabledDesign } from './design-structure.ts'
import { assignTypes, type TypeLists } from './design-types.ts'
import type { LawSource, OwnPart } from './own-parts.ts'
import { isPattern, matches } from './patterns.ts'
import { applyRules } from '../rule.ts'
import { RULES } from './rules/table.ts'
import { assignServices, checkGroupServices, withoutSpares } from './services.ts'
import { unusedLaws } from './unused-laws.ts'
import { writtenTexts } from './written-design.ts'
import { withYamlCause } from './yaml-cause.ts'

export { designSchema, type StructuredDesign }

export type Design = TabledDesign | StructuredDesign

export async function readDesign(file: string): Promise<Design> {
  const design = readAs('design', file, () => readDesignFile(file))
  checkKeys(design)
  const written = new Map(Object.entries(design.value.types ?? {}))
  const lists: TypeLists = new Map(
    design.keys('types').map(type => [type, written.get(type) ?? []])
  )
  const { signature } = design.value
  if (signature === undefined) {
    return readStructured(design, lists, file).catch((error: unknown) => {
      throw withYamlCause(error, design)
    })
  }

  const { readSignatureTable } = await import('../readers/signature/reader.ts')
  const tableFile = resolve(dirname(file), signature.file)
  const loaded = await readSignatureTable(tableFile, readingUnder('signature', signature))
  if (lists.size > 0) checkTypesAgree(lists, loaded.signature, design)
  const axes = loaded.signature.types.map(type => ({ key: type, type }))
  return { ...loaded, axes, files: [file, tableFile] }
}

function readDesignFile(file: string): DesignFile {
  try {
    return readYamlFile(file, designSchema)
  } catch (error) {
    refuseForeignDesign(file)
    throw error
  }
}

async function readStructured(
  design: DesignFile,
  lists: TypeLists,
  file: string
): Promise<StructuredDesign> {
  const { rest, unit, faultTree = [], commonCause = [] } = design.value
  const treeFiles = faultTree.map(named => resolve(dirname(file), named))
  const listFile =
    rest === undefined || rest.file === FROM_THE_TREE
      ? undefined
      : resolve(dirname(file), rest.file)
  const entries = new Set([...lists.values()].flat())
  const patterns = [...entries].filter(isPattern)
  // What no type takes needs a row in the parts list, which names it in full.
  const isNamed = (name: string): boolean =>
    entries.has(name) || (listFile !== undefined && !patterns.some(one => matches(one, name)))
  const structure = await readStructure(design, lists, treeFiles, isNamed)
  const { used, tree } = structure
  const list = listFile === undefined ? undefined : await readList(listFile, design, structure)
  const inFull = new Set([...entries, ...(list?.names ?? [])])
  const written = { ...structure, ...writtenTexts(design), inFull, patterns }
  const ofWriting = applyRules(RULES.written, written)

  const assigned = assignTypes(lists, structure, design.place, rest !== undefined)
  const types = withoutSpares(assigned.types, lists, tree?.pools)
  const source = list ?? tree?.laws
  const asGiven =
    source === undefined
      ? new Map<string, OwnPart>()
      : ownParts(assigned.untyped, source, structure)
  const groups = [...(tree?.groups ?? []), ...writtenGroups(commonCause, structure, design.place)]
  checkGroups(groups, types, asGiven)
  const lawUnit = unit ?? list?.unit
  const services = assignServices(design, structure, types, { list, unit: lawUnit })
  checkGroupServices(groups, services, structure)
  const axes = axesOf(types, services)
  const pools = ownPools(types, asGiven, services)
  const { parts, warnings: ofServices } = servedParts(asGiven, services, pools, lawUnit)
  const counted = new Map([...axes, ...pools].map(({ key, components = [] }) => [key, components]))
  const laws = new Map([...parts].map(([name, { law }]) => [name, law]))
  for (const name of pools.flatMap(({ components }) => components)) laws.delete(name)
  const system = withCommonCauses(
    { logic: structure.logic(), types: counted, laws, causes: new Map() },
    groups
  )

  const hasServicesFromFile = design.value.service === FROM_THE_TREE
  const unlisted = [...(list?.names ?? [])].filter(name => !used.has(name))
  const passedOver = [...(tree?.passedOver ?? [])]
  if (unlisted.length > 0) {
    passedOver.push(
      `${plural(unlisted.length, 'unused row')} of the parts list: ${someOf(unlisted)}`
    )
  }
  const files = [file, ...treeFiles]
  if (listFile !== undefined) files.push(listFile)
  const warnings = [
    ...ofWriting,
    ...(list?.warnings ?? []),
    ...restWarnings(parts, lists, hasServicesFromFile),
    ...ofServices,
    ...applyRules(
      RULES.unusedLaws,
      unusedLaws(structure, types, parts, list, new Set(services.uses.keys()))
    )
  ]
  return {
    structure,
    system,
    types,
    parts,
    partsList: listFile === undefined ? undefined : { file: listFile, notes: list?.notes ?? [] },
    unit: lawUnit,
    axes,
    pools,
    serviceUnit: services.unit,
    hasServicesFromFile,
    groups,
    passedOver,
    placeOf: design.place,
    files,
    warnings
  }
}

function readingUnder(key: string, { file, ...reading }: Reading & { file: string }): Reading {
  return { ...reading, under: { key, file } }
}

async function readList(
  file: string,
  { value: { rest, unit } }: DesignFile,
  { used }: Structure
): Promise<LawSource> {
  const { readPartsList } = await import('../readers/parts-list/reader.ts')
  return readPartsList(
    file,
    { ...(rest && readingUnder('rest', rest)), unit },
    new Set(used.keys())
  )
}

async function readStructure(
  design: DesignFile,
  lists: TypeLists,
  files: readonly string[],
  isNamed: (name: string) => boolean
): Promise<Structure> {
  const { graph = [], blocks, top, unit } = design.value
  if (blocks !== undefined) return readBlocks(blocks, design)
  if (files.length === 0) return readGraph(graph, lists, design.place)
  const { readFaultTree } = await import('./design-fault-tree.ts')
  return readFaultTree({ files, top, unit, isNamed }, design.place)
}
