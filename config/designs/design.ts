import { dirname, resolve } from 'node:path'
import { z } from 'zod'
import { countByType } from '../../reliability/structure/count-by-type.ts'
import { componentsThatMatter, WORKS, type DecisionDiagram } from '../../reliability/structure/decision-diagram.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { ComponentTypes } from '../../reliability/structure/layers.ts'
import type { Signature } from '../../reliability/signature.ts'
import { blockSchema, readBlocks } from './design-blocks.ts'
import { readGraph } from './design-graph.ts'
import { warningAt, withPlace, type Structure } from './design-structure.ts'
import { assignTypes, isPattern, someOf, type TypeLists } from './design-types.ts'
import { quote } from '../wording.ts'
import { filePath, name, oneOrMore, readYamlFile, type YamlFile } from '../yaml/yaml-file.ts'

const KINDS = ['graph', 'blocks', 'faultTree', 'signature']
const MOST_WARNINGS = 10

export const designSchema = z.strictObject({
  types: z.record(name(), oneOrMore(name())).optional().describe('the components of each type, by name or by a pattern such as pump*'),
  graph: oneOrMore(z.string()).optional().describe('links from s to t, such as "s -- M -- C1:C2"'),
  blocks: blockSchema.optional().describe('a block diagram of series, parallel and atLeast'),
  faultTree: filePath().optional().describe('an Open-PSA file'),
  top: name().optional().describe("the fault tree's top gate, where it has several"),
  signature: filePath().optional().describe('a survival signature computed elsewhere')
})

type DesignFile = YamlFile<z.infer<typeof designSchema>>

/** `files` are all those that were read. */
export async function loadDesign (file: string): Promise<{ signature: Signature, warnings: string[], files: string[] }> {
  const design = readYamlFile(file, designSchema)
  checkKeys(design)
  const written = new Map(Object.entries(design.value.types ?? {}))
  const lists: TypeLists = new Map(design.keys('types').map(type => [type, written.get(type) ?? []]))
  const files = [file, ...[design.value.signature, design.value.faultTree].flatMap(named => named === undefined ? [] : [resolve(dirname(file), named)])]

  if (design.value.signature !== undefined) {
    const { readSignatureTable } = await import('./design-signature.ts')
    const loaded = await readSignatureTable(resolve(dirname(file), design.value.signature))
    if (lists.size > 0) checkTypesAgree(lists, loaded.signature, design)
    return { ...loaded, files }
  }
  const structure = await readStructure(design, lists, file)
  const types = assignTypes(lists, structure, design.place)
  const diagram = structure.diagram(types)
  const signature = withPlace(design.place('types'), () => countByType(diagram, types))
  return { signature, files, warnings: [...structure.warnings ?? [], ...irrelevanceWarnings(diagram, types, structure, file)] }
}

function checkKeys ({ value, keys, place }: DesignFile): void {
  const [kind, another] = keys().filter(key => KINDS.includes(key))
  const oneOf = 'one of "graph", "blocks", "faultTree" and "signature"'
  if (kind === undefined) throw new InputError('the file does not say how the components are joined', `Add ${oneOf}.`, place())
  if (another !== undefined) throw new InputError(`the design has both "${kind}" and "${another}"`, `Keep only ${oneOf}.`, place(another))
  const given = Object.entries(value).filter(([, content]) => content !== undefined).map(([key]) => key)
  if (!given.includes(kind)) throw new InputError(`"${kind}" has no value`, 'Fill it in, and indent any lines that belong to it.', place(kind))
  if (given.includes('top') && kind !== 'faultTree') throw new InputError('"top" names a gate, but the design is not a fault tree', 'Remove it.', place('top'))
  if (!given.includes('types') && kind !== 'signature') {
    throw new InputError(`"types" ${keys().includes('types') ? 'has no value' : 'is missing'}`, "List each type's components under it, as in pump: [P1, P2].", place('types'))
  }
}

async function readStructure (design: DesignFile, lists: TypeLists, file: string): Promise<Structure> {
  const { graph = [], blocks, faultTree, top } = design.value
  if (blocks !== undefined) return readBlocks(blocks, design)
  if (faultTree === undefined) return readGraph(graph, lists, design.place)
  const { readFaultTree } = await import('./design-fault-tree.ts')
  return readFaultTree(resolve(dirname(file), faultTree), top, lists, design.place)
}

/** A table needs no "types", but where they are given, a difference means that one of the two is out of date. */
function checkTypesAgree (lists: TypeLists, { types, counts }: Signature, { place }: DesignFile): void {
  const hint = 'Correct "types" or remove it: a signature needs none.'
  for (const [type, entries] of lists) {
    if (!types.includes(type)) throw new InputError(`the signature has no type ${quote(type)}, only ${someOf(types)}`, hint, place('types', type))
    const count = counts[types.indexOf(type)]
    if (entries.length === count || entries.some(isPattern)) continue
    throw new InputError(`type ${quote(type)} has ${entries.length} components here, but ${count} in the signature`, hint, place('types', type))
  }
  const missing = types.filter(type => !lists.has(type))
  if (missing.length > 0) throw new InputError(`"types" lacks ${someOf(missing)}, which the signature has`, hint, place('types'))
}

function irrelevanceWarnings (diagram: DecisionDiagram, types: ComponentTypes, { kind, used, spare }: Structure, file: string): string[] {
  if (diagram.root === WORKS) {
    return [warningAt({ file }, `${kind === 'graph' ? 's is linked straight to t' : 'the top event cannot occur'}, so the system never fails and no component matters.`)]
  }
  const matter = componentsThatMatter(diagram)
  const idle = [...types.values()].flat().filter(component => !matter.has(component))
  const warnings = idle.slice(0, MOST_WARNINGS).map(component => warningAt(
    used.get(component) ?? spare?.get(component) ?? { file },
    `component ${quote(component)} never matters: the system works or fails regardless of it. Check its place in the ${kind}.`
  ))
  const rest = idle.slice(MOST_WARNINGS)
  return rest.length === 0 ? warnings : [...warnings, warningAt({ file }, `these never matter either: ${someOf(rest, rest.length)}.`)]
}
