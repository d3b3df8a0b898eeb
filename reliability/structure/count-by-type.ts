import {
  axesOf,
  type Counting,
  countingEffort,
  openCases,
  product,
  SLIGHT_EFFORT,
  turnsOf,
  WEIGHTED
} from './counting.ts'
import { type CountingSchedule, type CountingStep, EMPTY, scheduleOf } from './counting-schedule.ts'
import type { DecisionDiagram } from './decision-diagram.ts'
import { diagramOf, layersOf } from './layers.ts'
import { sift } from './sifting.ts'
import type { Chances } from '../law.ts'
import { makeMonotone, rowCount, type Signature } from '../signature.ts'
import {
  checkCountingEffort,
  checkSignatureSize,
  SIZE_LIMITS,
  tooInterconnected
} from '../size-limits.ts'

/** Sifting is not tried on an effort that is more than this many times the limit. */
const MOST_TO_HOPE_FOR = 100

/** Whole numbers of states make the signature an exact ratio, but doubles end at 2^1024. */
const MOST_TO_COUNT_WHOLE = 1000

/** What one pass needs to know of everything that makes no rows. */
export interface Weights {
  readonly chancesOf: (component: string) => Chances
  /** For each type that is averaged out, the probability that so many of it work. */
  readonly averaged: readonly Float64Array[]
}

/**
 * Finds signatures. Going down the diagram, each case holds a table of how much of the states of
 * the components so far leads to it, by the number working of each type. Only positive terms are
 * added, and those of WORKS and FAILS are kept apart, so nothing is lost to cancellation.
 */
export class Counter {
  readonly #counting: Counting
  readonly #schedule: CountingSchedule
  readonly #wholeStates: boolean
  readonly #effort: number
  #spent = 0
  /** Both are all zero between passes. */
  #tables: Float64Array
  #spare: Float64Array

  constructor(diagram: DecisionDiagram, counting: Counting) {
    const keptCounts = counting.counts.slice(0, counting.kept)
    checkSignatureSize(keptCounts)
    const improved = inBetterOrder(diagram, counting)
    checkCountingEffort(0, countingEffort(improved, counting) / counting.passes, counting.passes)
    this.#counting = counting
    this.#schedule = scheduleOf(improved, turnsOf(improved, counting))
    this.#wholeStates = keptCounts.reduce((sum, count) => sum + count, 0) <= MOST_TO_COUNT_WHOLE
    const { steps } = this.#schedule
    const held = steps.reduce((most, step) => Math.max(most, step.slots * grownRows(step)), 1)
    checkCountingEffort(held, 0, 1)
    this.#effort = counting.passes * steps.reduce((sum, step) => sum + effortOf(step), 0)
    this.#tables = new Float64Array(held)
    this.#spare = new Float64Array(held)
  }

  signature(weights: Weights, mayFall = false): Signature {
    const { types, counts, kept } = this.#counting
    this.#tables[0] = 1
    for (const step of this.#schedule.steps) {
      this.#counting.onProgress?.(this.#spent / this.#effort)
      this.#spent += effortOf(step)
      if (step.type === WEIGHTED) {
        passWeighted(step, weights.chancesOf(step.name), this.#tables)
        continue
      }
      this.#passCounted(step)
      const isLastOfType = step.decided[step.type] + 1 === counts[step.type]
      if (step.type >= kept && isLastOfType) this.#average(step, weights.averaged[step.type - kept])
    }

    const rows = rowCount(counts.slice(0, kept))
    const working = this.#takeTable(this.#schedule.works, rows)
    const failing = this.#takeTable(this.#schedule.fails, rows)
    for (let row = 0; row < rows; row++) {
      const states = working[row] + failing[row]
      working[row] /= states
      failing[row] /= states
    }
    const signature = {
      types: [...types.keys()].slice(0, kept),
      counts: counts.slice(0, kept),
      working,
      failing,
      ...(mayFall && { mayFall })
    }
    // Rounding can leave two equal rows out of order in the last digit.
    makeMonotone(signature)
    return signature
  }

  /** Adds each case's table to its two successors'. */
  #passCounted({ type, decided, moves, rows }: CountingStep): void {
    // A table is a series of blocks, one for each row of the earlier types. Each block grows by one
    // stride.
    const axes = axesOf(decided, this.#counting)
    const blocks = product(axes.slice(0, type))
    const stride = product(axes.slice(type + 1))
    const blockLength = axes[type] * stride
    const grown = blocks * (blockLength + stride)
    const inWholeStates = this.#wholeStates && type < this.#counting.kept
    const { ifFailed, ifWorking } = sharesOf(axes[type], stride, inWholeStates)
    const from = this.#tables
    const to = this.#spare

    for (let slot = 0; 2 * slot < moves.length; slot++) {
      if (moves[2 * slot] === EMPTY) continue
      let cell = slot * rows
      let failed = moves[2 * slot] * grown
      let working = moves[2 * slot + 1] * grown + stride
      for (let block = 0; block < blocks; block++) {
        for (let offset = 0; offset < blockLength; offset++) {
          const states = from[cell++]
          to[failed++] += states * ifFailed[offset]
          to[working++] += states * ifWorking[offset]
        }
        failed += stride
        working += stride
      }
    }
    this.#exchange((moves.length / 2) * rows)
  }

  /** Sums a finished type's axis away, by the probability of each count. */
  #average(step: CountingStep, probabilities: Float64Array): void {
    const stride = product(axesOf(step.decided, this.#counting).slice(step.type + 1))
    const used = step.slots * grownRows(step)
    const from = this.#tables
    const to = this.#spare
    let cell = 0
    for (let start = 0; cell < used; start += stride) {
      for (const probability of probabilities) {
        for (let offset = 0; offset < stride; offset++)
          to[start + offset] += from[cell++] * probability
      }
    }
    this.#exchange(used)
  }

  #exchange(used: number): void {
    const emptied = this.#tables.fill(0, 0, used)
    this.#tables = this.#spare
    this.#spare = emptied
  }

  #takeTable(slot: number, rows: number): Float64Array {
    if (slot === EMPTY) return new Float64Array(rows)
    const table = this.#tables.slice(slot * rows, (slot + 1) * rows)
    this.#tables.fill(0, slot * rows, (slot + 1) * rows)
    return table
  }
}

const effortOf = ({ moves, rows }: CountingStep): number => 1 + moves.length * rows

/** The length of a table once the step's component is counted in. */
function grownRows({ type, decided, rows }: CountingStep): number {
  return type === WEIGHTED ? rows : (rows / (decided[type] + 1)) * (decided[type] + 2)
}

/** A hopeless effort is refused before any of it is spent. */
function inBetterOrder(diagram: DecisionDiagram, counting: Counting): DecisionDiagram {
  const effort = countingEffort(diagram, counting)
  if (effort <= SLIGHT_EFFORT) return diagram
  const turns = turnsOf(diagram, counting)
  const open = openCases(diagram, turns.length)
  const atCountedTurns = open.filter((_, level) => turns[level].type !== WEIGHTED)
  const countedCases = atCountedTurns.reduce((sum, cases) => sum + cases, 0)
  if (countedCases > SIZE_LIMITS.layeredCases)
    throw tooInterconnected(SIZE_LIMITS.layeredCases, 'cases to count through')
  const eachPass = effort / counting.passes
  if (eachPass > MOST_TO_HOPE_FOR * SIZE_LIMITS.countsPassed) checkCountingEffort(0, eachPass, 1)
  const tooWideToSift = open.reduce((sum, cases) => sum + cases, 0) > SIZE_LIMITS.layeredCases
  return tooWideToSift ? diagram : diagramOf(sift(layersOf(diagram, turns), counting))
}

/**
 * Where l of n components work, the n-th is one of them with probability l / n. Whole states need
 * no such factor.
 */
function sharesOf(
  decided: number,
  stride: number,
  inWholeStates: boolean
): { ifFailed: Float64Array; ifWorking: Float64Array } {
  const ifFailed = new Float64Array(decided * stride).fill(1)
  const ifWorking = new Float64Array(decided * stride).fill(1)
  if (inWholeStates) return { ifFailed, ifWorking }
  for (let cell = 0; cell < ifFailed.length; cell++) {
    const workingBefore = Math.floor(cell / stride)
    ifFailed[cell] = (decided - workingBefore) / decided
    ifWorking[cell] = (workingBefore + 1) / decided
  }
  return { ifFailed, ifWorking }
}

/** Shares each asking node's table between its two successors, and leaves its slot empty. */
function passWeighted(
  { moves, rows }: CountingStep,
  { working, failing }: Chances,
  tables: Float64Array
): void {
  for (let move = 0; move < moves.length; move += 3) {
    const from = moves[move] * rows
    const ifFailed = moves[move + 1] * rows
    const ifWorking = moves[move + 2] * rows
    for (let row = 0; row < rows; row++) {
      const share = tables[from + row]
      tables[from + row] = 0
      tables[ifFailed + row] += share * failing
      tables[ifWorking + row] += share * working
    }
  }
}
