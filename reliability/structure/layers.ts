import { FAILS, WORKS, type DecisionDiagram } from './decision-diagram.ts'
import { rowCount } from '../signature.ts'

/** Each type's components, in the order that the signature will have. */
export type ComponentTypes = ReadonlyMap<string, readonly string[]>

/** One component's turn in a diagram written out so that no link skips a level. */
export interface Layer {
  readonly type: number
  /** How many components of each type came before it. */
  readonly decided: readonly number[]
  /**
   * Two numbers per case: its case in the next layer if the component fails, and if it works.
   * The first layer has one case, and the last leads to FAILS and WORKS.
   */
  readonly next: Int32Array
}

/** Counting this much takes less time than looking for a better order. */
export const SLIGHT_EFFORT = 2e7

export const casesIn = ({ next }: Layer): number => next.length / 2

/** The counts that a layer holds, and passes down. */
export const countsIn = (layer: Layer): number => casesIn(layer) * rowCount(layer.decided)

export function layersOf (diagram: DecisionDiagram, types: ComponentTypes): Layer[] {
  const turns = turnsOf(diagram, types)
  const caseOf = new Int32Array(diagram.level.length)
  const seenAt = new Int32Array(diagram.level.length).fill(-1)
  let nodes = [diagram.root]
  return turns.map((turn, level) => {
    const below: number[] = []
    const numberOf = (node: number): number => {
      if (level === turns.length - 1) return node === WORKS ? WORKS : FAILS
      if (seenAt[node] !== level) {
        seenAt[node] = level
        caseOf[node] = below.push(node) - 1
      }
      return caseOf[node]
    }
    const next = new Int32Array(2 * nodes.length)
    nodes.forEach((node, index) => {
      const asks = diagram.level[node] === level
      next[2 * index] = numberOf(asks ? diagram.ifFailed[node] : node)
      next[2 * index + 1] = numberOf(asks ? diagram.ifWorking[node] : node)
    })
    nodes = below
    return { ...turn, next }
  })
}

/** The cases in each of `layersOf`, without making them: a node is in every layer from below its highest parent to its own. */
export function layerWidths (diagram: DecisionDiagram, layers: number): number[] {
  const { root, level, ifFailed, ifWorking } = diagram
  const first = new Int32Array(level.length).fill(layers)
  first[root] = 0
  for (let node = WORKS + 1; node < level.length; node++) {
    first[ifFailed[node]] = Math.min(first[ifFailed[node]], level[node] + 1)
    first[ifWorking[node]] = Math.min(first[ifWorking[node]], level[node] + 1)
  }
  const change = new Int32Array(layers + 1)
  first.forEach((start, node) => {
    change[start]++
    change[node <= WORKS ? layers : level[node] + 1]--
  })
  let width = 0
  return Array.from({ length: layers }, (_, layer) => (width += change[layer]))
}

/** The counts that all the layers would pass down. */
export function countingEffort (diagram: DecisionDiagram, types: ComponentTypes): number {
  const turns = turnsOf(diagram, types)
  return layerWidths(diagram, turns.length).reduce((sum, width, level) => sum + width * rowCount(turns[level].decided), 0)
}

/** A component that the diagram leaves out still counts towards its type, so it gets a turn that no node answers. */
function turnsOf ({ order }: DecisionDiagram, types: ComponentTypes): Array<Omit<Layer, 'next'>> {
  const typed = [...types.values()].flatMap((components, type) => components.map(name => [name, type] as const))
  const typeOf = new Map(typed)
  if (typeOf.size < typed.length) throw new Error('A component is listed twice among the types.')

  const decided = new Array<number>(types.size).fill(0)
  return [...new Set([...order, ...typeOf.keys()])].map(name => {
    const type = typeOf.get(name)
    if (type === undefined) throw new Error(`The diagram's component ${name} has no type.`)
    const turn = { type, decided: [...decided] }
    decided[type]++
    return turn
  })
}
