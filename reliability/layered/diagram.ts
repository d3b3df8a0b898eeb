/**
 * A design as one layer for each secret type. A state is P(the system fails | node), and a layer
 * takes the states below it to those above: state′[to] = Σ w[working] × value × state[from].
 */
import type { SurvivorCounts } from '../component.ts'

export const LAYER_LIMITS = {
  types: 200,
  manufacturers: 20,
  width: 256,
  layers: 200,
  /** Each is a ciphertext that the designer holds. */
  weights: 1024,
  /** Values of all the layers, over all the columns. */
  values: 2 ** 24
} as const

export interface Entry {
  /** The weight's row: how many of the weighed parts work. */
  readonly working: number
  readonly to: number
  readonly from: number
  /** One for each column, or one for them all. */
  readonly values: Float64Array
}

export interface TypeLayer {
  /** Its place among the manufacturers' weighings. Without one, its only weight is 1. */
  readonly type?: number
  readonly entries: readonly Entry[]
}

export interface LayeredDiagram {
  /** From the bottom up. Below the first is one state, which is 1. Above the last is the system's. */
  readonly layers: readonly TypeLayer[]
  readonly width: number
  /** The types whose scattered parts made it wider, the worst first. */
  readonly scattered: readonly string[]
}

/** The system's chance of failing in each column, with no encryption. */
export function failureOf(
  { layers, width }: LayeredDiagram,
  types: readonly SurvivorCounts[],
  columns: number
): number[] {
  let states = new Float64Array(width * columns).fill(1, 0, columns)
  for (const { type, entries } of layers) {
    const above = new Float64Array(states.length)
    for (const { working, to, from, values } of entries)
      for (let column = 0; column < columns; column++) {
        const weight = type === undefined ? 1 : types[type][column][working]
        const value = values[values.length === 1 ? 0 : column]
        above[to * columns + column] += weight * value * states[from * columns + column]
      }
    states = above
  }
  return Array.from(states.subarray(0, columns), failure => Math.min(1, failure))
}
