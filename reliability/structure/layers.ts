/**
 * A diagram written out so that no link skips a level. Sifting can then swap two levels and touch
 * no other.
 */
import { type Turn, WEIGHTED } from './counting.ts'
import { hashPair } from './diagram-algebra.ts'
import { type DecisionDiagram, FAILS, reduce, WORKS } from './decision-diagram.ts'

export interface Layer extends Turn {
  /**
   * Two numbers per case: its case in the next layer if the component fails, and if it works.
   * The first layer has one case, and the last leads to FAILS and WORKS.
   */
  readonly next: Int32Array
  /** How many of its cases have their tables passed down. */
  readonly moved: number
}

export const casesIn = ({ next }: Layer): number => next.length / 2

export const countsIn = ({ moved, rows }: Layer): number => moved * rows

export function layerOf({ name, type, decided, rows }: Turn, next: Int32Array): Layer {
  let moved = next.length / 2
  if (type === WEIGHTED) {
    for (let link = 0; link < next.length; link += 2) if (next[link] === next[link + 1]) moved--
  }
  return { name, type, decided, rows, next, moved }
}

export function layersOf(diagram: DecisionDiagram, turns: readonly Turn[]): Layer[] {
  const caseOf = new Int32Array(diagram.level.length)
  const seenAt = new Int32Array(diagram.level.length).fill(-1)
  let nodes = [diagram.root]
  return turns.map((turn, level) => {
    const below: number[] = []
    const numberOf = (node: number): number => {
      if (level === turns.length - 1) return node === WORKS ? WORKS : FAILS
      if (seenAt[node] !== level) {
        seenAt[node] = level
        caseOf[node] = below.length
        below.push(node)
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
    return layerOf(turn, next)
  })
}

export function diagramOf(layers: readonly Layer[]): DecisionDiagram {
  const order = layers.map(layer => layer.name)
  const outcomes = layers.map(layer => layer.next)
  return reduce(order, outcomes, 0)
}

/** Kept between exchanges, which come by the million. */
let scratch = { buckets: new Int32Array(0), pairs: new Int32Array(0) }

/** The links of two adjacent layers once their components have changed places. */
export function exchanged(first: Int32Array, second: Int32Array): [Int32Array, Int32Array] {
  const mask = 2 ** Math.ceil(Math.log2(2 * first.length)) - 1
  if (scratch.buckets.length <= mask)
    scratch = { buckets: new Int32Array(mask + 1), pairs: new Int32Array(mask + 1) }
  const { buckets, pairs } = scratch
  buckets.fill(-1, 0, mask + 1)

  const next = new Int32Array(first.length)
  let cases = 0
  for (let link = 0; link < first.length; link++) {
    const lowerWorks = link & 1
    const failed = second[2 * first[link - lowerWorks] + lowerWorks]
    const working = second[2 * first[link - lowerWorks + 1] + lowerWorks]
    let bucket = hashPair(failed, working) & mask
    while (buckets[bucket] >= 0) {
      const pair = 2 * buckets[bucket]
      if (pairs[pair] === failed && pairs[pair + 1] === working) break
      bucket = (bucket + 1) & mask
    }
    if (buckets[bucket] < 0) {
      pairs[2 * cases] = failed
      pairs[2 * cases + 1] = working
      buckets[bucket] = cases++
    }
    next[link] = buckets[bucket]
  }
  return [next, pairs.slice(0, 2 * cases)]
}
