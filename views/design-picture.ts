/** A design as boxes and links, for its owner's page alone. The browser folds it and lays it out. */
import type { Chain } from '../config/chain.ts'
import type { StructuredDesign, WrittenBlock } from '../config/designs/design-structure.ts'
import type { Design } from '../config/designs/design.ts'
import { REFERENCES } from '../config/designs/open-psa/elements.ts'
import type { Term } from '../config/designs/open-psa/model.ts'
import { isGate } from '../reliability/structure/formula.ts'
import { networkOf } from '../reliability/structure/graph-notation.ts'
import { reachable, SOURCE, TARGET } from '../reliability/structure/network.ts'

/** More of a graph than anyone could follow in one picture. */
const MOST_GRAPH_PARTS = 400
const MOST_LINKS = 1500

export interface Box {
  readonly name: string
  /** Such as "series", "2 of 3" or "AND". A part has none. */
  readonly gate?: string
  /** Indices of earlier boxes. */
  readonly inputs: readonly number[]
  readonly type?: string
  /** Its manufacturer's place in the chain. The designer's own parts have none. */
  readonly maker?: number
}

export interface Link {
  readonly from: number
  readonly to: number
  readonly isTwoWay: boolean
}

export type Picture =
  /** The last box is the top. */
  | { readonly kind: 'block diagram' | 'fault tree'; readonly boxes: readonly Box[] }
  /** The first two boxes are s and t, and the rest are in order of their distance from s. */
  | {
      readonly kind: 'graph'
      readonly boxes: readonly Box[]
      readonly links: readonly Link[]
      /** How many parts are left out. */
      readonly omitted: number
    }

/** Collects boxes, and gives each part one, however often it is named. */
class Boxes {
  readonly all: Box[] = []
  readonly #parts = new Map<string, number>()
  readonly #owners = new Map<string, Pick<Box, 'type' | 'maker'>>()

  constructor({ types }: StructuredDesign, { manufacturers }: Chain) {
    for (const [type, names] of types) {
      const hop = manufacturers.findIndex(maker => maker.types.includes(type))
      for (const name of names) this.#owners.set(name, { type, maker: hop < 0 ? undefined : hop })
    }
  }

  part(name: string): number {
    const index =
      this.#parts.get(name) ?? this.all.push({ name, inputs: [], ...this.#owners.get(name) }) - 1
    this.#parts.set(name, index)
    return index
  }

  gate(name: string, gate: string, inputs: readonly number[]): number {
    return this.all.push({ name, gate, inputs }) - 1
  }
}

/** Undefined for a design that is only a signature, which has no structure to draw. */
export function pictureOf(design: Design, chain: Chain): Picture | undefined {
  if ('signature' in design) return undefined
  const { blocks, tree, chains = [] } = design.structure
  const boxes = new Boxes(design, chain)
  if (blocks !== undefined) {
    addBlock(blocks, boxes)
    return { kind: 'block diagram', boxes: boxes.all }
  }
  if (tree === undefined) return graphPicture(networkOf(chains), boxes)
  addTree(tree.terms, boxes)
  return { kind: 'fault tree', boxes: boxes.all }
}

function addBlock({ kind, name, parts, formula }: WrittenBlock, boxes: Boxes): number {
  if (kind === 'name') return boxes.part(name)
  const isVote = kind === 'vote' && isGate(formula)
  const inputs = parts.map(part => addBlock(part, boxes))
  return boxes.gate('', isVote ? `${formula.needed} of ${parts.length}` : kind, inputs)
}

function addTree(terms: readonly Term[], boxes: Boxes): void {
  const boxOf = new Map<Term, number>()
  const add = ({ element, owner, inputs, component }: Term): number => {
    if (component !== undefined) return boxes.part(component)
    const below = inputs.map(input => boxOf.get(input) ?? 0)
    const isDefinition = element === owner.definition
    if (REFERENCES.includes(element.tag)) return below[0]
    if (!isDefinition) {
      const isWhole = owner.definition.children.includes(element)
      return boxes.gate(isWhole ? owner.id : '', gateName(element, inputs.length), below)
    }
    // A definition is the box of its formula, unless it only stands for another event.
    if (inputs.length === 0) return boxes.gate(owner.id, 'FALSE', [])
    return REFERENCES.includes(inputs[0].element.tag) ? boxes.gate(owner.id, 'IS', below) : below[0]
  }
  for (const term of terms) boxOf.set(term, add(term))
}

function gateName({ tag, attributes }: Term['element'], count: number): string {
  const [least, most, value] = ['min', 'max', 'value'].map(key => attributes.get(key))
  if (tag === 'atleast') return `${least} of ${count}`
  if (tag === 'cardinality') return `${least} to ${most}`
  return (value ?? (tag === 'null' ? 'is' : tag)).toUpperCase()
}

function graphPicture({ components, links }: ReturnType<typeof networkOf>, boxes: Boxes): Picture {
  const notBeyondEnd = links.filter(([from]) => from !== TARGET)
  const inOrder = new Set([SOURCE, TARGET, ...reachable(notBeyondEnd, SOURCE), ...components])
  const places = new Map([...inOrder].map((name, place) => [name, place]))
  const numbered = links.map(link => link.map(name => places.get(name) ?? 0))
  // Parts are dropped from the far end, so that every link among those that stay is drawn.
  const farEnds = numbered.map(link => Math.max(...link)).sort((one, other) => one - other)
  const count = Math.min(inOrder.size, MOST_GRAPH_PARTS, farEnds.at(2 * MOST_LINKS) ?? Infinity)
  for (const name of inOrder.values().take(count)) boxes.part(name)
  // The parts that are left out share the place after the last box.
  const kept = new Set(numbered.map(link => link.map(place => Math.min(place, count)).join()))
  const drawn = [...kept].flatMap(pair => {
    const [from, to] = pair.split(',').map(Number)
    const isTwoWay = kept.has(`${to},${from}`)
    const rank = (place: number): number => (place === 1 ? Infinity : place)
    return from === to || (isTwoWay && rank(from) > rank(to)) ? [] : { from, to, isTwoWay }
  })
  return { kind: 'graph', boxes: boxes.all, links: drawn, omitted: inOrder.size - count }
}
