import { FAILS, WORKS, type DecisionDiagram } from './decision-diagram.ts'
import { tooDeep } from '../size-limits.ts'

class OutOfSteps extends Error {}

export function hashPair(a: number, b: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b)) | 0
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 6
}

/** A node is four numbers side by side, so that looking at one costs a single trip to memory. */
const LEVEL = 0
const IF_FAILED = 1
const IF_WORKING = 2
const NEXT_IN_BUCKET = 3

/** Decision diagrams in one order, sharing their nodes, and combined by Bryant's "apply". */
export class DiagramAlgebra {
  stepsLeft = 0
  readonly #order: readonly string[]
  readonly #levelOf: ReadonlyMap<string, number>
  #size = 2
  #nodes = new Int32Array(4 * 1024)
  #buckets = new Int32Array(1024)
  /** Recent results as (a, b, decisive, result). A clash overwrites. */
  #results = new Int32Array(4 * 1024)

  constructor(order: readonly string[]) {
    this.#order = order
    this.#levelOf = new Map(order.map((name, level) => [name, level]))
    for (const end of [FAILS, WORKS]) this.#nodes.set([order.length, end, end], 4 * end)
  }

  component(name: string, negated = false): number {
    const level = this.#levelOf.get(name)
    if (level === undefined) throw new Error('A component of the formula is not in the order.')
    return negated ? this.#node(level, WORKS, FAILS) : this.#node(level, FAILS, WORKS)
  }

  levelOf(node: number): number {
    return this.#nodes[4 * node + LEVEL]
  }

  /**
   * Works when `alone` does, or both of the others do. Undefined if the steps run out; it may be
   * asked again with more.
   */
  eitherOrBoth(alone: number, one: number, other: number): number | undefined {
    try {
      this.#spendStep()
      return this.#apply(WORKS, alone, this.#apply(FAILS, one, other))
    } catch (error) {
      if (error instanceof OutOfSteps) return undefined
      if (error instanceof RangeError) throw tooDeep()
      throw error
    }
  }

  /** The nodes below `root`, without the rest. */
  diagram(root: number): DecisionDiagram {
    const order = this.#order
    const level = [order.length, order.length]
    const ifFailed = [FAILS, WORKS]
    const ifWorking = [FAILS, WORKS]
    // A node is made after its two successors, so one sweep each way is enough.
    const nodes = this.#nodes
    const wanted = new Uint8Array(this.#size).fill(1, root, root + 1)
    for (let node = root; node > WORKS; node--) {
      if (wanted[node] === 0) continue
      wanted[nodes[4 * node + IF_FAILED]] = 1
      wanted[nodes[4 * node + IF_WORKING]] = 1
    }
    const copies = new Int32Array(this.#size).fill(WORKS, WORKS, WORKS + 1)
    for (let node = WORKS + 1; node <= root; node++) {
      if (wanted[node] === 0) continue
      copies[node] = level.length
      level.push(nodes[4 * node + LEVEL])
      ifFailed.push(copies[nodes[4 * node + IF_FAILED]])
      ifWorking.push(copies[nodes[4 * node + IF_WORKING]])
    }
    return { order, root: copies[root], level, ifFailed, ifWorking }
  }

  /**
   * `decisive` settles the result alone: FAILS gives "both work", and WORKS "either works". It
   * recurses once per level at most.
   */
  #apply(decisive: number, one: number, other: number): number {
    const a = Math.min(one, other)
    const b = Math.max(one, other)
    if (a === decisive || b === decisive) return decisive
    if (a === b || a <= WORKS) return b
    const hash = hashPair(a, 2 * b + decisive)
    let slot = 4 * (hash & (this.#buckets.length - 1))
    if (
      this.#results[slot] === a &&
      this.#results[slot + 1] === b &&
      this.#results[slot + 2] === decisive
    )
      return this.#results[slot + 3]
    this.#spendStep()

    const nodes = this.#nodes
    const level = Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL])
    const aAsks = nodes[4 * a + LEVEL] === level
    const bAsks = nodes[4 * b + LEVEL] === level
    const failed = this.#apply(
      decisive,
      aAsks ? nodes[4 * a + IF_FAILED] : a,
      bAsks ? nodes[4 * b + IF_FAILED] : b
    )
    const working = this.#apply(
      decisive,
      aAsks ? nodes[4 * a + IF_WORKING] : a,
      bAsks ? nodes[4 * b + IF_WORKING] : b
    )
    const result = failed === working ? failed : this.#node(level, failed, working)

    slot = 4 * (hash & (this.#buckets.length - 1))
    this.#results[slot] = a
    this.#results[slot + 1] = b
    this.#results[slot + 2] = decisive
    this.#results[slot + 3] = result
    return result
  }

  #spendStep(): void {
    if (--this.stepsLeft < 0) throw new OutOfSteps()
  }

  #node(level: number, failed: number, working: number): number {
    if (this.#size === this.#buckets.length) this.#grow()
    const nodes = this.#nodes
    const bucket = this.#bucketOf(level, failed, working)
    for (let node = this.#buckets[bucket]; node !== 0; node = nodes[4 * node + NEXT_IN_BUCKET]) {
      if (
        nodes[4 * node + IF_FAILED] === failed &&
        nodes[4 * node + IF_WORKING] === working &&
        nodes[4 * node + LEVEL] === level
      )
        return node
    }
    const node = this.#size++
    nodes[4 * node + LEVEL] = level
    nodes[4 * node + IF_FAILED] = failed
    nodes[4 * node + IF_WORKING] = working
    nodes[4 * node + NEXT_IN_BUCKET] = this.#buckets[bucket]
    this.#buckets[bucket] = node
    return node
  }

  #bucketOf(level: number, failed: number, working: number): number {
    return hashPair(failed + Math.imul(level, 0x27d4eb2f), working) & (this.#buckets.length - 1)
  }

  #grow(): void {
    const nodes = new Int32Array(4 * this.#nodes.length)
    nodes.set(this.#nodes)
    this.#nodes = nodes
    this.#buckets = new Int32Array(nodes.length / 4)
    this.#results = new Int32Array(nodes.length)
    for (let node = WORKS + 1; node < this.#size; node++) {
      const bucket = this.#bucketOf(
        nodes[4 * node + LEVEL],
        nodes[4 * node + IF_FAILED],
        nodes[4 * node + IF_WORKING]
      )
      nodes[4 * node + NEXT_IN_BUCKET] = this.#buckets[bucket]
      this.#buckets[bucket] = node
    }
  }
}
