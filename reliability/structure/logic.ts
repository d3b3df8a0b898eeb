/** From either way of joining components to decision diagrams. */
import { type Counting, countingOf } from './counting.ts'
import {
  chancesOf,
  componentsThatMatter,
  type DecisionDiagram,
  FAILS,
  WORKS
} from './decision-diagram.ts'
import { DiagramAlgebra } from './diagram-algebra.ts'
import { formulaDiagram } from './formula-diagram.ts'
import { type Formula, isComponent, isGate, kindOf, partsOf, substitute } from './formula.ts'
import { withModules } from './modules.ts'
import { networkDiagram } from './network-diagram.ts'
import type { Network } from './network.ts'
import type { Chances } from '../law.ts'
import { SIZE_LIMITS, tooInterconnected } from '../size-limits.ts'

export type Logic = { readonly formula: Formula } | { readonly network: Network }

/** A system's diagram, in which some components stand for modules with diagrams of their own. */
export interface Diagrams {
  readonly main: DecisionDiagram
  /** Each comes after the modules inside it. */
  readonly modules: ReadonlyMap<string, DecisionDiagram>
}

const NOTHING_COUNTED = countingOf(new Map())

/** `replacements` are constants, or formulas of series and parallel alone. */
export function diagramsOf(
  logic: Logic,
  replacements: ReadonlyMap<string, Formula>,
  counting: Counting
): Diagrams {
  if ('network' in logic)
    return { main: compose(networkDiagram(logic.network), replacements), modules: new Map() }
  const formula = substitute(logic.formula, replacements)
  if (typeof formula === 'boolean')
    return { main: formulaDiagram(formula, counting), modules: new Map() }
  const counted = new Set([...counting.types.values()].flat())
  const { top, modules } = withModules(formula, component => !counted.has(component))
  const ofModules = [...modules].map(
    ([name, part]) => [name, formulaDiagram(part, NOTHING_COUNTED)] as const
  )
  return { main: formulaDiagram(top, counting), modules: new Map(ofModules) }
}

/** Extends the components' chances to the modules. */
export function withModuleChances(
  { modules }: Diagrams,
  ofComponent: (name: string) => Chances
): (name: string) => Chances {
  const ofModules = new Map<string, Chances>()
  const ofAny = (name: string): Chances => ofModules.get(name) ?? ofComponent(name)
  for (const [name, diagram] of modules)
    ofModules.set(name, chancesOf(diagram, diagram.order.map(ofAny)))
  return ofAny
}

export function allThatMatter({ main, modules }: Diagrams): Set<string> {
  const matter = componentsThatMatter(main)
  // The set grows as it is walked.
  for (const name of matter) {
    const module = modules.get(name)
    if (module !== undefined) for (const inner of componentsThatMatter(module)) matter.add(inner)
  }
  return matter
}

/** A coherent diagram with formulas in place of some components. */
function compose(
  diagram: DecisionDiagram,
  replacements: ReadonlyMap<string, Formula>
): DecisionDiagram {
  if (replacements.size === 0) return diagram
  const formulas = diagram.order.map(name => replacements.get(name) ?? name)
  const components = new Set(formulas.flatMap(partsOf).filter(isComponent))
  const algebra = new DiagramAlgebra([...components])
  algebra.stepsLeft = SIZE_LIMITS.formulaSteps
  const eitherOrBoth = (alone: number, one: number, other: number): number => {
    const node = algebra.eitherOrBoth(alone, one, other)
    if (node === undefined) throw tooInterconnected(SIZE_LIMITS.formulaSteps, 'steps')
    return node
  }
  const nodeOf = (formula: Formula): number => {
    if (isComponent(formula)) return algebra.component(formula)
    if (!isGate(formula)) return formula === true ? WORKS : FAILS
    const inputs = formula.inputs.map(nodeOf)
    if (kindOf(formula) === 'series')
      return inputs.reduceRight((all, input) => eitherOrBoth(FAILS, all, input))
    return inputs.reduceRight((any, input) => eitherOrBoth(any, input, WORKS))
  }

  const works = formulas.map(nodeOf)
  const composed = [FAILS, WORKS]
  for (let node = WORKS + 1; node < diagram.level.length; node++) {
    const ifFailed = composed[diagram.ifFailed[node]]
    const ifWorking = composed[diagram.ifWorking[node]]
    composed.push(eitherOrBoth(ifFailed, works[diagram.level[node]], ifWorking))
  }
  return algebra.diagram(composed[diagram.root])
}
