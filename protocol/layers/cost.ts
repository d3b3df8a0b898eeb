/** What a run in layers costs. Times are milliseconds on one core of the benchmarks' machine. */
import type { Entry, TypeLayer } from '../../reliability/layered/diagram.ts'
import type { Shape } from '../planning/plan.ts'
import { batchesOf, layersBytesByParty, type Sizes } from './plan.ts'
import { inputOf, outputOf } from './program.ts'

/** For each party. */
export const CONTEXT_MS = 1500
const MS = { keys: 600, weight: 45, answeredState: 3, padPerState: 0.05 }

/** How often a layer does each of the costly things. */
export interface Work {
  readonly weights: number
  /** Products of a matrix with states, and of their sums with a weight. */
  readonly matrices: number
  readonly products: number
  /** Those that are not empty, and so are relinearised and rescaled. */
  readonly outputs: number
}

/** `counts` are of the weights that are sent for each type. */
export function workOf({ type, entries }: TypeLayer, counts: readonly number[]): Work {
  const distinct = (keyOf: (entry: Entry) => unknown): number => new Set(entries.map(keyOf)).size
  return {
    weights: type === undefined ? 0 : counts[type],
    matrices: distinct(entry => [outputOf(entry), entry.working, inputOf(entry)].join()),
    products: distinct(entry => [outputOf(entry), entry.working].join()),
    outputs: distinct(outputOf)
  }
}

const eachKind = (countOf: (kind: keyof Work) => number): Work => ({
  weights: countOf('weights'),
  matrices: countOf('matrices'),
  products: countOf('products'),
  outputs: countOf('outputs')
})

/** What every round does, once it is made up to the most of each kind. */
export const mostOf = (works: readonly Work[]): Work =>
  eachKind(kind => Math.max(0, ...works.map(work => work[kind])))

export const shortfall = (work: Work, most: Work): Work => eachKind(kind => most[kind] - work[kind])

/** Summed over all parties. */
export function predictLayers(
  plan: Sizes,
  counts: Shape['counts'],
  layers: readonly TypeLayer[]
): { bytes: number; workMs: number } {
  const { width, rounds } = plan
  const makers = counts.length
  const ofWeights = MS.weight * counts.flat().reduce((sum, count) => sum + count, 0)
  const ofAnswers = makers * rounds * width * (MS.answeredState + makers * MS.padPerState)
  const most = mostOf(layers.map(layer => workOf(layer, counts.flat())))
  const ofRound =
    7 * most.matrices + 4 * most.products + 3 * most.weights + 35 * most.outputs + 2.5 * width
  return {
    bytes: layersBytesByParty(plan, counts).reduce((sum, bytes) => sum + bytes),
    workMs: makers * MS.keys + batchesOf(plan) * (ofWeights + ofAnswers + rounds * ofRound)
  }
}
