/**
 * The order of work for counting down a decision diagram: at each component, which tables of counts
 * are added to which. It is worked out once, and followed for every time on the curve.
 */
import { type Turn, WEIGHTED } from './counting.ts'
import { type DecisionDiagram, FAILS, WORKS } from './decision-diagram.ts'

export const EMPTY = -1

/** The work at one component. Each open case has its table in a numbered slot. */
export interface CountingStep extends Turn {
  /**
   * For a weighted component, three slots for each node that asks about it: its own, then those
   * for failed and working. For a counted one, the last two for every slot, in a fresh numbering.
   */
  readonly moves: Int32Array
  /** How many slots there are afterwards. */
  readonly slots: number
}

export interface CountingSchedule {
  readonly steps: readonly CountingStep[]
  /** The slots in which the tables end, or EMPTY. */
  readonly works: number
  readonly fails: number
}

export function scheduleOf(diagram: DecisionDiagram, turns: readonly Turn[]): CountingSchedule {
  const { root, level, ifFailed, ifWorking } = diagram
  const nodesAt = turns.map((): number[] => [])
  for (let node = WORKS + 1; node < level.length; node++) nodesAt[level[node]].push(node)

  const slotOf = new Int32Array(level.length).fill(EMPTY)
  let occupants: number[] = []
  let vacant: number[] = []
  const slotFor = (node: number): number => {
    if (slotOf[node] === EMPTY) {
      slotOf[node] = vacant.pop() ?? occupants.length
      occupants[slotOf[node]] = node
    }
    return slotOf[node]
  }

  const weightedMoves = (depth: number): Int32Array => {
    const moves = new Int32Array(3 * nodesAt[depth].length)
    nodesAt[depth].forEach((node, index) => {
      moves[3 * index] = slotOf[node]
      moves[3 * index + 1] = slotFor(ifFailed[node])
      moves[3 * index + 2] = slotFor(ifWorking[node])
      occupants[slotOf[node]] = EMPTY
      vacant.push(slotOf[node])
    })
    return moves
  }

  const countedMoves = (depth: number): Int32Array => {
    const before = occupants
    occupants = []
    vacant = []
    for (const node of before) if (node !== EMPTY) slotOf[node] = EMPTY
    const moves = new Int32Array(2 * before.length).fill(EMPTY)
    before.forEach((node, slot) => {
      if (node === EMPTY) return
      const asks = level[node] === depth
      moves[2 * slot] = slotFor(asks ? ifFailed[node] : node)
      moves[2 * slot + 1] = slotFor(asks ? ifWorking[node] : node)
    })
    return moves
  }

  slotFor(root)
  const steps = turns.map((turn, depth) => {
    const moves = turn.type === WEIGHTED ? weightedMoves(depth) : countedMoves(depth)
    return { ...turn, moves, slots: occupants.length }
  })
  return { steps, works: slotOf[WORKS], fails: slotOf[FAILS] }
}
