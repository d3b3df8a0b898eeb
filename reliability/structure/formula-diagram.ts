import { FAILS, WORKS, type DecisionDiagram } from './decision-diagram.ts'
import { DiagramAlgebra } from './diagram-algebra.ts'
import { candidateOrders } from './formula-order.ts'
import {
  flatten,
  inputsOf,
  isGate,
  isNegation,
  partsOf,
  type Formula,
  type Part
} from './formula.ts'
import { countingEffort, SLIGHT_EFFORT, type Counting } from './counting.ts'
import { checkGateInputs, SIZE_LIMITS, tooInterconnected } from '../size-limits.ts'

/** How many orders stay in the race, and the further steps that each gets. */
const ROUNDS = [
  { orders: Infinity, steps: SIZE_LIMITS.formulaSteps / 48 },
  { orders: 3, steps: SIZE_LIMITS.formulaSteps / 12 },
  { orders: 1, steps: SIZE_LIMITS.formulaSteps }
]

/**
 * The diagram of a formula. A good order cannot be told in advance, so several race: those that get
 * furthest go on to the next round, and of the first to finish, the cheapest to count wins.
 */
export function formulaDiagram(formula: Formula, counting: Counting): DecisionDiagram {
  if (typeof formula === 'boolean') return new DiagramAlgebra([]).diagram(formula ? WORKS : FAILS)
  const top = flatten(formula)
  const parts = partsOf(top)
  checkGateInputs(parts.reduce((sum, part) => sum + inputsOf(part).length, 0))

  let attempts = candidateOrders(top).map(order => new Attempt(parts, order))
  for (const { orders, steps } of ROUNDS) {
    attempts = attempts.toSorted((a, b) => b.progress - a.progress).slice(0, orders)
    let best: { diagram: DecisionDiagram; effort: number } | undefined
    for (const attempt of attempts) {
      counting.onProgress?.(0)
      const diagram = attempt.advance(steps)
      if (diagram === undefined) continue
      const effort = countingEffort(diagram, counting)
      if (effort <= SLIGHT_EFFORT) return diagram
      if (best === undefined || effort < best.effort) best = { diagram, effort }
    }
    if (best !== undefined) return best.diagram
  }
  throw tooInterconnected(SIZE_LIMITS.formulaSteps, 'steps')
}

/** Builds the parts' diagrams in one order, pausing whenever its steps run out. */
class Attempt {
  /** Operations done. Every order needs the same number. */
  progress = 0
  readonly #algebra: DiagramAlgebra
  readonly #work: Generator<undefined, number>

  /** Each part comes after its inputs, and the top is last. */
  constructor(parts: readonly Part[], order: readonly string[]) {
    this.#algebra = new DiagramAlgebra(order)
    this.#work = this.#build(parts)
  }

  advance(steps: number): DecisionDiagram | undefined {
    this.#algebra.stepsLeft = steps
    const { value: root } = this.#work.next()
    return root === undefined ? undefined : this.#algebra.diagram(root)
  }

  *#build(parts: readonly Part[]): Generator<undefined, number> {
    const built = new Map<Part, number>()
    const nodeOf = (part: Part): number => built.get(part) ?? FAILS
    for (const part of parts) {
      if (isGate(part)) built.set(part, yield* this.#atLeast(part.needed, part.inputs.map(nodeOf)))
      else if (isNegation(part)) built.set(part, this.#algebra.component(part.negated, true))
      else built.set(part, this.#algebra.component(part))
    }
    return nodeOf(parts[parts.length - 1])
  }

  *#atLeast(needed: number, inputs: readonly number[]): Generator<undefined, number> {
    // Taking the deepest first, each input goes on top of the result so far instead of through it.
    const deepestFirst = inputs.toSorted(
      (a, b) => this.#algebra.levelOf(b) - this.#algebra.levelOf(a)
    )
    // reached[k]: at least k of the inputs so far work. Only counts that can still come to `needed`
    // are kept up.
    const reached = new Int32Array(needed + 1).fill(FAILS)
    reached[0] = WORKS
    for (const [index, input] of deepestFirst.entries()) {
      const fewest = Math.max(1, needed - (inputs.length - 1 - index))
      let count = Math.min(needed, index + 1)
      while (count >= fewest) {
        const node = this.#algebra.eitherOrBoth(reached[count], input, reached[count - 1])
        if (node === undefined) {
          yield
        } else {
          reached[count] = node
          count--
          this.progress++
        }
      }
    }
    return reached[needed]
  }
}
