/** What is counted on the way down a decision diagram, and what that costs. */
import { WORKS, type DecisionDiagram } from './decision-diagram.ts'

/** Each type's components, in the order that the signature will have. */
export type ComponentTypes = ReadonlyMap<string, readonly string[]>

/** A component with no type is not counted, but weighted by its chances. */
export interface Counting {
  readonly types: ComponentTypes
  /** Of each type. */
  readonly counts: readonly number[]
  /**
   * The first so many types make rows. Each of the others is averaged out after its last component.
   */
  readonly kept: number
  /** How often the diagram is gone through: once, or once for each time. */
  readonly passes: number
  /** Called often during long work, with the share of the passes that is done. */
  readonly onProgress?: (fraction: number) => void
}

export function countingOf(types: ComponentTypes, kept = types.size, passes = 1): Counting {
  return { types, counts: [...types.values()].map(components => components.length), kept, passes }
}

export const WEIGHTED = -1

/** Counting this much takes less time than looking for a better order. */
export const SLIGHT_EFFORT = 2e7

/** One component's turn to be decided. */
export interface Turn {
  readonly name: string
  /** Its position among the types, or WEIGHTED. */
  readonly type: number
  /** How many components of each type came before it. */
  readonly decided: readonly number[]
  /** The length of the tables that reach it. */
  readonly rows: number
}

/** The length of a table along each type's axis. */
export function axesOf(decided: readonly number[], { counts, kept }: Counting): number[] {
  return decided.map((count, type) => (type >= kept && count === counts[type] ? 1 : count + 1))
}

export const product = (lengths: readonly number[]): number =>
  lengths.reduce((all, length) => all * length, 1)

export function turnAfter(
  before: Turn,
  { name, type }: Pick<Turn, 'name' | 'type'>,
  counting: Counting
): Turn {
  if (before.type === WEIGHTED) return { name, type, decided: before.decided, rows: before.rows }
  const decided = before.decided.with(before.type, before.decided[before.type] + 1)
  return { name, type, decided, rows: product(axesOf(decided, counting)) }
}

/**
 * A component that the diagram leaves out still counts towards its type, so it gets a turn that no
 * node answers.
 */
export function turnsOf({ order }: DecisionDiagram, counting: Counting): Turn[] {
  const typed = [...counting.types.values()].flatMap((components, type) =>
    components.map(name => [name, type] as const)
  )
  const typeOf = new Map(typed)
  if (typeOf.size < typed.length) throw new Error('A component is listed twice among the types.')

  let turn: Turn = { name: '', type: WEIGHTED, decided: counting.counts.map(() => 0), rows: 1 }
  const names = [...new Set([...order, ...typeOf.keys()])]
  return names.map(name => {
    const type = typeOf.get(name) ?? WEIGHTED
    turn = turnAfter(turn, { name, type }, counting)
    return turn
  })
}

/**
 * The cases open at each turn: a node is one from below its highest parent down to its own level.
 */
export function openCases(diagram: DecisionDiagram, turns: number): number[] {
  const { root, level, ifFailed, ifWorking } = diagram
  const first = new Int32Array(level.length).fill(turns)
  first[root] = 0
  for (let node = WORKS + 1; node < level.length; node++) {
    first[ifFailed[node]] = Math.min(first[ifFailed[node]], level[node] + 1)
    first[ifWorking[node]] = Math.min(first[ifWorking[node]], level[node] + 1)
  }
  const change = new Int32Array(turns + 1)
  first.forEach((start, node) => {
    change[start]++
    change[node <= WORKS ? turns : level[node] + 1]--
  })
  let open = 0
  return Array.from({ length: turns }, (_, turn) => {
    open += change[turn]
    return open
  })
}

/**
 * The counts passed down in all passes. A counted component moves every open case, and a weighted
 * one only its own nodes.
 */
export function countingEffort(diagram: DecisionDiagram, counting: Counting): number {
  const turns = turnsOf(diagram, counting)
  const open = openCases(diagram, turns.length)
  const nodes = new Int32Array(turns.length)
  for (let node = WORKS + 1; node < diagram.level.length; node++) nodes[diagram.level[node]]++
  const efforts = turns.map(
    ({ type, rows }, level) => rows * (type === WEIGHTED ? nodes[level] : open[level])
  )
  return counting.passes * efforts.reduce((sum, effort) => sum + effort, 0)
}
