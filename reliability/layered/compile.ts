/** From a system to its layers. The order of the layers is as secret as the design. */
import { hash } from 'node:crypto'
import type { SurvivorCounts } from '../component.ts'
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
import { LAYER_LIMITS, type LayeredDiagram, type TypeLayer } from './diagram.ts'
import { foldEntries, type Owner } from './fold.ts'
import { mergeCases } from './merge.ts'
import { type Block, joined, Order, scatteredAmong, topWidth } from './order.ts'
import { type Scattering, tooManyLayers, tooManyValues, tooWide } from './refusals.ts'
import { type WeighedAxis, weighedCount, weighingsOf } from './weighing.ts'

/** No run is narrower, so there is nothing to gain below it. */
const NARROW = 8
/** The cases between two subsystems in series, and between two inside a redundant pair. */
const WAISTS = [2, 4]

export interface LayersRequest extends Pick<TableRequest, 'own' | 'times' | 'onProgress'> {
  /** The manufacturers' axes, each with its key among the system's types. */
  readonly made: ReadonlyArray<WeighedAxis & { readonly key: string }>
  /** By an axis's key, the name of its type, if that could be taken as independent. */
  readonly separable: ReadonlyMap<string, string>
}

interface KeyedOwner extends Owner {
  /** The key of a type whose parts must be adjacent. */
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
  const ownerOf = ({ owner }: Block): KeyedOwner => owners.get(owner) ?? { counts: [1] }

  const order = new Order(blocks)
  const toGather = [...owners.keys()].filter(owner => owners.get(owner)?.gathered !== undefined)
  const blame = (): Scattering => {
    const keys = scatteredAmong(blocks, toGather).flatMap(
      owner => owners.get(owner)?.gathered ?? []
    )
    const types = keys.flatMap(key => request.separable.get(key) ?? [])
    return { types: [...new Set(types)], hasPools: types.length < keys.length }
  }
  if (toGather.some(owner => order.gather(owner) === Infinity)) throw tooWide(blame())
  const spans = cheapestSpans(order, ownerOf, onProgress)
  const width = widthOf(spans)
  if (width > LAYER_LIMITS.width) throw tooWide(blame())
  if (spans.length > LAYER_LIMITS.layers) throw tooManyLayers(spans.length)

  let values = 0
  const layers = spans.map((span, done): TypeLayer => {
    onProgress?.(done / spans.length)
    const entries = foldEntries(span, ownerOf)
    values += entries.reduce((sum, entry) => sum + entry.values.length, 0)
    if (values > LAYER_LIMITS.values) throw tooManyValues()
    return { type: span.map(ownerOf).find(isMade)?.type, entries }
  })
  const { root } = diagrams.main
  return {
    diagram: { layers: layers.reverse(), width, scattered: width > NARROW ? blame().types : [] },
    fate: root === WORKS || root === FAILS ? root === WORKS : undefined,
    matter: allThatMatter(diagrams)
  }
}

const isMade = ({ type }: Owner): boolean => type !== undefined
const widthOf = (spans: readonly Block[][]): number =>
  Math.max(1, ...spans.map(([top]) => topWidth(top)))

/** The blocks of each layer, from the top down. Parts of an independent type save a layer if they are adjacent. */
function cheapestSpans(
  order: Order,
  ownerOf: (block: Block) => Owner,
  onProgress: LayersRequest['onProgress']
): Block[][] {
  const spansOf = ({ blocks }: Order): Block[][] =>
    cutIntoLayers(mergeCases(grouped(blocks, ownerOf)), ownerOf)
  order.sift(() => {
    onProgress?.(0)
    return widthOf(spansOf(order)) <= NARROW
  })
  const made = order.blocks.filter(block => isMade(ownerOf(block)))
  const hasPartsApart = new Set(made.map(({ owner }) => owner)).size < made.length
  const others = (hasPartsApart ? WAISTS : []).map(waist => {
    const other = new Order(order.blocks)
    other.joinNeighbours(block => ownerOf(block).counts[0], waist)
    return other
  })
  const costOf = (spans: readonly Block[][]): number => {
    const fits = widthOf(spans) <= LAYER_LIMITS.width && spans.length <= LAYER_LIMITS.layers
    return fits ? Math.max(NARROW, widthOf(spans)) * spans.length : Infinity
  }
  return [order, ...others]
    .map(spansOf)
    .reduce((best, spans) => (costOf(spans) < costOf(best) ? spans : best))
}

/** One block for each level of the diagram. Own parts of the same chances have one owner. */
function blocksOf(
  system: System,
  diagrams: Diagrams,
  { made, own, times }: LayersRequest,
  correlated: readonly OwnType[]
): { owners: Map<string, KeyedOwner>; blocks: Block[] } {
  const owners = new Map<string, KeyedOwner>()
  const ownerOfPart = new Map<string, string>()
  const axisOfPart = new Map<string, number>()
  const addType = (keys: readonly string[], owner: KeyedOwner): void => {
    owners.set(`type ${keys[0]}`, owner)
    for (const [axis, key] of keys.entries())
      for (const part of system.types.get(key) ?? []) {
        ownerOfPart.set(part, `type ${keys[0]}`)
        axisOfPart.set(part, axis)
      }
  }
  weighingsOf(made).forEach((places, type) => {
    const axes = places.map(at => made[at])
    const keys = axes.map(({ key }) => key)
    const gathered = axes[0].independent ? undefined : keys[0]
    addType(keys, { counts: axes.map(weighedCount), type, gathered })
  })
  for (const { name, survivors } of correlated) {
    const count = system.types.get(name)?.length ?? 0
    addType([name], { counts: [count], survivors: survivors(count), gathered: name })
  }

  const { main } = diagrams
  const singles = main.order.filter(name => !ownerOfPart.has(name))
  if (singles.length * times.length > LAYER_LIMITS.values) throw tooManyValues()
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
    if (!owners.has(owner)) owners.set(owner, { counts: [1], survivors: rowsOf(pairs[part]) })
  })

  if (main.order.length === 0) {
    owners.set('settled', { counts: [1], survivors: [Float64Array.of(0, 1)] })
    const levels = [Int32Array.of(main.root, main.root)]
    return { owners, blocks: [{ owner: 'settled', levels, axes: [0] }] }
  }
  const turns = turnsOf(main, countingOf(new Map()))
  const cases = openCases(main, turns.length).reduce((sum, open) => sum + open)
  if (cases > SIZE_LIMITS.diagramSize)
    throw tooInterconnected(SIZE_LIMITS.diagramSize, 'cases in all')
  const blocks = layersOf(main, turns).map(({ name, next }) => ({
    owner: ownerOfPart.get(name) ?? '',
    levels: [next],
    axes: [axisOfPart.get(name) ?? 0]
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
    const joins =
      last?.owner === block.owner &&
      last.levels.length + block.levels.length <= ownerOf(block).counts[0]
    if (joins) groups.splice(-1, 1, joined([last, block]))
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
