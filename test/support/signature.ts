import { Counter } from '../../reliability/structure/count-by-type.ts'
import { countingOf } from '../../reliability/structure/counting.ts'
import { formulaDiagram as diagramFor } from '../../reliability/structure/formula-diagram.ts'

/** For systems in which every component has a type. */
export const countByType = (diagram, types) =>
  new Counter(diagram, countingOf(types)).signature({ averaged: [] })
export const formulaDiagram = (formula, types) => diagramFor(formula, countingOf(types))
