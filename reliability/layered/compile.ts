/** From a system to its layers. The order of the layers is as secret as the design. */
import { hash } from 'node:crypto'
import type { SurvivorCounts } from '../component.ts'
import { refusal } from '../diagnostic.ts'
import type { InputError } from '../input-error.ts'
import { SIZE_LIMITS, tooInterconnected } from '../size-limits.ts'
import { countingOf, openCases, turnsOf } from '../structure/counting.ts'
import { FAILS, WORKS } from '../structure/decision-diagram.ts'
import { layersOf } from '../structure/layers.ts'
import { allThatMatter, type Diagrams, diagramsOf } from '../structure/logic.ts'
import {
  chancesOfParts,
  type Findings,
  type OwnType,
  replacementsIn,
  type TableRequest
} from '../system-table.ts'
import type { System } from '../system.ts'
import { LAYER_LIMITS, type LayeredDiagram, type TypeLayer, weighedCount } from './diagram.ts'
import { foldEntries, type Owner } from './fold.ts'
import { mergeCases } from './merge.ts'
import { type Block, Order } from './order.ts'

/** No run is narrower, so there is nothing to gain below it. */
const NARROW = 16

export interface MadeType {
  /** Its key among the system's types. */
  readonly key: string
  readonly type: string
  readonly count: number
  readonly independent?: true
}

export interface LayersRequest extends Pick<TableRequest, 'own' | 'times' | 'onProgress'> {
  readonly made: readonly MadeType[]
}

interface NamedOwner extends Owner {
  /** Of a type whose parts must be adjacent. */
  readonly gathered?: string
}

export function compileLayers(
  system: System,
  request: LayersRequest
): Omit<Findings, 'table'> & { readonly diagram: LayeredDiagram } {
  const { made, own, onProgress } = request
  const partsOf = (key: string): readonly string[] => system.types.get(key) ?? []
  const correlated = own.filter(type => !type.independent && partsOf(type.name).length > 1)
  const keys = [...made.map(({ key }) => key), ...correlated.map(({ name }) => name)]
  // No type makes rows here, so the counting's cost is least where types are least scattered.
  const counting = { ...countingOf(new Map(keys.map(key => [key, partsOf(key)])), 0), onProgress }
  const diagrams = diagramsOf(system.logic, replacementsIn(system), counting)
  const { owners, blocks } = blocksOf(system, diagrams, request, correlated)
  const ownerOf = ({ owner }: Block): NamedOwner => owners.get(owner) ?? { count: 1 }

  const order = new Order(blocks)
  const tooWide = (): InputError =>
    tooWideError(order.scattered.map(owner => owners.get(owner)?.gathered ?? ''))
  for (const [owner, { gathered }] of owners)
    if (gathered !== undefined && !order.gather(owner)) throw tooWide()
  const layered = (): Block[][] =>
    cutIntoLayers(mergeCases(grouped(order.blocks, ownerOf)), ownerOf)
  order.sift(() => {
    onProgress?.(0)
    return widthOf(layered()) <= NARROW
  })
  const spans = layered()
  const width = widthOf(spans)
  if (width > LAYER_LIMITS.width) throw tooWide()
  checkLayerCount(spans.length)

  let values = 0
  const layers = spans.map((span, done): TypeLayer => {
    onProgress?.(done / spans.length)
    const entries = foldEntries(span, ownerOf)
    values += entries.reduce((sum, entry) => sum + entry.values.length, 0)
    checkValues(values)
    return { type: span.map(ownerOf).find(isMade)?.type, entries }
  })
  const { root } = diagrams.main
  return {
    diagram: { layers: layers.reverse(), width },
    fate: root === WORKS || root === FAILS ? root === WORKS : undefined,
    matter: allThatMatter(diagrams)
  }
}

const isMade = ({ type }: Owner): boolean => type !== undefined
const topWidth = ({ levels }: Block): number => levels[0].length / 2
const widthOf = (spans: readonly Block[][]): number =>
  Math.max(1, ...spans.map(([top]) => topWidth(top)))

/** One block for each level of the diagram. Own parts of the same chances have one owner. */
function blocksOf(
  system: System,
  diagrams: Diagrams,
  { made, own, times }: LayersRequest,
  correlated: readonly OwnType[]
): { owners: Map<string, NamedOwner>; blocks: Block[] } {
  const owners = new Map<string, NamedOwner>()
  const ownerOfPart = new Map<string, string>()
  const addType = (key: string, owner: NamedOwner): void => {
    owners.set(`type ${key}`, owner)
    for (const part of system.types.get(key) ?? []) ownerOfPart.set(part, `type ${key}`)
  }
  made.forEach((ofType, type) => {
    const gathered = ofType.independent ? undefined : ofType.type
    addType(ofType.key, { count: weighedCount(ofType), type, gathered })
  })
  for (const { name, survivors } of correlated) {
    const count = system.types.get(name)?.length ?? 0
    addType(name, { count, survivors: survivors(count), gathered: name })
  }

  const { main } = diagrams
  const singles = main.order.filter(name => !ownerOfPart.has(name))
  checkValues(singles.length * times.length)
  const chancesAt = chancesOfParts(
    system,
    diagrams,
    own.filter(type => !correlated.includes(type))
  )
  const pairs = singles.map(() => new Float64Array(2 * times.length))
  times.forEach((time, column) => {
    const chancesOf = chancesAt(time, column)
    singles.forEach((name, part) => {
      const { failing, working } = chancesOf(name)
      pairs[part].set([failing, working], 2 * column)
    })
  })
  // An owner's name decides the merging, so it is a number, and no float that machines may differ in.
  const ofChances = new Map<string, string>()
  singles.forEach((name, part) => {
    const digest = hash('sha256', pairs[part])
    const owner = ofChances.get(digest) ?? `part ${ofChances.size}`
    ofChances.set(digest, owner)
    ownerOfPart.set(name, owner)
    if (!owners.has(owner)) owners.set(owner, { count: 1, survivors: rowsOf(pairs[part]) })
  })

  if (main.order.length === 0) {
    owners.set('settled', { count: 1, survivors: [Float64Array.of(0, 1)] })
    return { owners, blocks: [{ owner: 'settled', levels: [Int32Array.of(main.root, main.root)] }] }
  }
  const turns = turnsOf(main, countingOf(new Map()))
  const cases = openCases(main, turns.length).reduce((sum, open) => sum + open)
  if (cases > SIZE_LIMITS.diagramSize)
    throw tooInterconnected(SIZE_LIMITS.diagramSize, 'cases in all')
  const blocks = layersOf(main, turns).map(({ name, next }) => ({
    owner: ownerOfPart.get(name) ?? '',
    levels: [next]
  }))
  return { owners, blocks }
}

/** One row for each column, or one alone if they are all alike. */
function rowsOf(pairs: Float64Array): SurvivorCounts {
  const isConstant = pairs.every((chance, at) => chance === pairs[at % 2])
  const length = isConstant ? 1 : pairs.length / 2
  return Array.from({ length }, (_, column) => pairs.subarray(2 * column, 2 * column + 2))
}

/** Adjacent parts of an independent type share a layer, as far as its weights go. */
function grouped(blocks: readonly Block[], ownerOf: (block: Block) => Owner): Block[] {
  const groups: Block[] = []
  for (const block of blocks) {
    const last = groups.at(-1)
    const joins = last?.owner === block.owner && last.levels.length < ownerOf(block).count
    if (joins) groups.splice(-1, 1, { ...last, levels: [...last.levels, ...block.levels] })
    else groups.push(block)
  }
  return groups
}

/** From the top down. Between two manufacturers' blocks, the cut is where the diagram is narrowest. */
function cutIntoLayers(blocks: readonly Block[], ownerOf: (block: Block) => Owner): Block[][] {
  const places = [...blocks.keys()].filter(place => isMade(ownerOf(blocks[place])))
  const cuts = places.slice(1).map((place, before) => {
    let best = place
    for (let cut = places[before] + 1; cut < place; cut++)
      if (topWidth(blocks[cut]) < topWidth(blocks[best])) best = cut
    return best
  })
  return [0, ...cuts].map((start, layer) => blocks.slice(start, cuts.at(layer)))
}

function tooWideError(scattered: readonly string[]): InputError {
  const problem = `the design is too interconnected for layers: its diagram is over ${LAYER_LIMITS.width} wide`
  const types = [...new Set(scattered)].slice(0, 8)
  if (types.length === 0)
    return refusal(
      'design-too-large',
      problem,
      'Describe a densely linked subassembly as one component, or make fewer types secret.'
    )
  const list = types.map(type => JSON.stringify(type)).join(', ')
  const hint =
    `Add "independent: [${list}]" to the chain file. Their parts are then taken to fail ` +
    'independently, which is exact for a data sheet, and leaves out what a test leaves unknown.'
  return refusal(
    'design-too-large',
    `${problem}, as the parts of ${list} are scattered through it`,
    hint,
    undefined,
    { independent: types }
  )
}

function checkLayerCount(layers: number): void {
  if (layers <= LAYER_LIMITS.layers) return
  const problem = `the design needs ${layers} layers, and the limit is ${LAYER_LIMITS.layers}`
  const hint =
    'Each type takes one, and an independent type one for each place where it has parts. Take a type out of "independent", or merge types that are alike.'
  throw refusal('design-too-large', problem, hint)
}

function checkValues(values: number): void {
  if (values <= LAYER_LIMITS.values) return
  const problem = 'with your own parts, the layers have too many values at this many times'
  throw refusal('design-too-large', problem, 'Ask for fewer times.')
}
