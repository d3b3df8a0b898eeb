/** What a run in layers costs. Times are milliseconds on one core of the benchmarks' machine. */
import type { Entry, TypeLayer } from '../../reliability/layered/diagram.ts'
import type { Shape } from '../planning/plan.ts'
import { batchesOf, layersBytesByParty, type Sizes } from './plan.ts'
import { inputOf, outputOf } from './program.ts'

/** For each party. */
export const CONTEXT_MS = 1500
const MS = { keys: 600, weight: 45, answeredState: 3, padPerState: 0.05 }

/** A layer's work on one core of the benchmarks' machine, in milliseconds. */
export function layerMs({ entries }: TypeLayer, width: number): number {
  const distinct = (keyOf: (entry: Entry) => unknown): number => new Set(entries.map(keyOf)).size
  const plaintexts = distinct(entry => [outputOf(entry), entry.working, inputOf(entry)].join())
  const products = distinct(entry => [outputOf(entry), entry.working].join())
  const weights = entries.reduce((most, { working }) => Math.max(most, working), 0)
  return 7 * plaintexts + 4 * products + 3 * weights + 35 * distinct(outputOf) + 2.5 * width
}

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
  const ofLayers = layers.reduce((sum, layer) => sum + layerMs(layer, width), 0)
  return {
    bytes: layersBytesByParty(plan, counts).reduce((sum, bytes) => sum + bytes),
    workMs: makers * MS.keys + batchesOf(plan) * (ofWeights + ofAnswers + ofLayers)
  }
}
