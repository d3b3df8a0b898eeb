import type { Chances } from '../law.ts'
import { checkDiagramSize } from '../size-limits.ts'

/** The two nodes at which the system's fate is settled. */
export const FAILS = 0
export const WORKS = 1

/**
 * A reduced ordered binary decision diagram (Bryant 1986) of when a system works. Nodes are
 * numbers: node n asks about the component `order[level[n]]`, and leads on to lower numbers at
 * deeper levels.
 */
export interface DecisionDiagram {
  readonly order: readonly string[]
  readonly root: number
  /** FAILS and WORKS lie below every component. */
  readonly level: readonly number[]
  readonly ifFailed: readonly number[]
  readonly ifWorking: readonly number[]
}

/**
 * The system's fate if it is settled, otherwise a key shared only by cases with the same future.
 */
export type Case = boolean | string

/** A system described by deciding its components one after another. */
export interface Decisions {
  readonly order: readonly string[]
  readonly start: Case
  /**
   * How a case changes with the component at a level. After the last, every case must be settled.
   */
  readonly stepAt: (level: number) => (before: string, works: boolean) => Case
  /** How many times a case counts towards the size limits. */
  readonly costPerCase: number
}

export function buildDiagram(decisions: Decisions): DecisionDiagram {
  const { order, start } = decisions
  if (typeof start === 'boolean') return { ...reduce([], [], 0), root: start ? WORKS : FAILS }
  return reduce(order, followCases(decisions, start), FIRST_CASE)
}

/**
 * From the bottom up, drops the cases whose outcomes agree and merges those with the same outcomes.
 * `outcomes` has two numbers for each case of each level. Those under `firstCase` are FAILS and
 * WORKS.
 */
export function reduce(
  order: readonly string[],
  outcomes: readonly Int32Array[],
  firstCase: number
): DecisionDiagram {
  const level = [order.length, order.length]
  const ifFailed = [FAILS, WORKS]
  const ifWorking = [FAILS, WORKS]
  let nodesBelow = [FAILS, WORKS]
  for (let depth = order.length - 1; depth >= 0; depth--) {
    const nodes = [FAILS, WORKS].slice(0, firstCase)
    const known = new Map<number, number>()
    const deeperNodes = level.length
    for (let index = 0; index < outcomes[depth].length; index += 2) {
      const failed = nodesBelow[outcomes[depth][index]]
      const working = nodesBelow[outcomes[depth][index + 1]]
      const pair = failed * deeperNodes + working
      let node = failed === working ? failed : known.get(pair)
      if (node === undefined) {
        node = level.length
        level.push(depth)
        ifFailed.push(failed)
        ifWorking.push(working)
        known.set(pair, node)
      }
      nodes.push(node)
    }
    nodesBelow = nodes
  }
  return { order, root: nodesBelow[firstCase], level, ifFailed, ifWorking }
}

/** The components on which the system's fate depends in some state. */
export function componentsThatMatter(diagram: DecisionDiagram): Set<string> {
  const asked = new Set(diagram.level)
  return new Set(diagram.order.filter((_, level) => asked.has(level)))
}

/**
 * That the system works, and that it fails, when its components are independent. `parts` are in the
 * diagram's order.
 */
export function chancesOf(
  { root, level, ifFailed, ifWorking }: DecisionDiagram,
  parts: readonly Chances[]
): Chances {
  const works = new Float64Array(level.length).fill(1, WORKS, WORKS + 1)
  const fails = new Float64Array(level.length).fill(1, FAILS, FAILS + 1)
  for (let node = WORKS + 1; node < level.length; node++) {
    const { working, failing } = parts[level[node]]
    works[node] = failing * works[ifFailed[node]] + working * works[ifWorking[node]]
    fails[node] = failing * fails[ifFailed[node]] + working * fails[ifWorking[node]]
  }
  return { working: works[root], failing: fails[root] }
}

/** Each level numbers its open cases from here, after FAILS and WORKS. */
const FIRST_CASE = 2

/**
 * For each level, two numbers per case: the case it becomes if the component fails, and if it
 * works.
 */
function followCases({ order, stepAt, costPerCase }: Decisions, start: string): Int32Array[] {
  let cases = [start]
  let size = 0
  const outcomes = order.map((_, level) => {
    const step = stepAt(level)
    const next = new Map<string, number>()
    const numberOf = (after: Case): number => {
      if (typeof after === 'boolean') return after ? WORKS : FAILS
      const known = next.get(after)
      if (known !== undefined) return known
      size += costPerCase
      const number = FIRST_CASE + next.size
      next.set(after, number)
      checkDiagramSize(next.size * costPerCase, size)
      return number
    }
    const pairs = new Int32Array(2 * cases.length)
    cases.forEach((before, index) => {
      pairs[2 * index] = numberOf(step(before, false))
      pairs[2 * index + 1] = numberOf(step(before, true))
    })
    cases = [...next.keys()]
    return pairs
  })
  if (cases.length > 0) throw new Error('A case is still open after the last component.')
  return outcomes
}
