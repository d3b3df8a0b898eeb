import type { ComponentModel, SurvivorCounts } from './component.ts'
import type { Signature } from './signature.ts'
import type { SystemTable } from './system-table.ts'

/**
 * A system that is repaired or tested has an availability. Logic that is not coherent, in which a
 * failure can mend the system, has only a probability.
 */
export type Measure = 'survival' | 'availability' | 'probability'

export interface Curve {
  readonly times: readonly number[]
  readonly survival: readonly number[]
  /** 1 − survival, computed apart so that a tiny probability keeps its digits. */
  readonly failure: readonly number[]
}

/** Averages a table over its last types at one time, which leaves a table over the other types. */
export function averageLastTypes(
  table: Float64Array,
  lastTypes: readonly SurvivorCounts[],
  time: number
): Float64Array {
  return lastTypes.reduceRight((values: Float64Array, type) => {
    const weights = type[time]
    const averaged = new Float64Array(values.length / weights.length)
    let cell = 0
    for (let row = 0; row < averaged.length; row++) {
      let sum = 0
      for (let working = 0; working < weights.length; working++)
        sum += values[cell++] * weights[working]
      averaged[row] = sum
    }
    return averaged
  }, table)
}

/** P(system outlives t) = Σ_l Φ(l) Π_k P(C_t^k = l_k), with `types` in the signature's order. */
export function systemCurve(
  signature: Signature,
  types: readonly SurvivorCounts[],
  times: readonly number[]
): Curve {
  return { times, ...sumColumns({ signatures: [signature], inHouse: [] }, types, times.length) }
}

/** The same for each column of a table, with the manufacturers' types in its order. */
export function sumColumns(
  { signatures, inHouse }: SystemTable,
  made: readonly SurvivorCounts[],
  columns: number
): Omit<Curve, 'times'> {
  const types = [...made, ...inHouse]
  const average = (side: 'working' | 'failing'): number[] =>
    Array.from({ length: columns }, (_, column) => {
      const signature = signatures.at(column) ?? signatures[0]
      return Math.min(1, averageLastTypes(signature[side], types, column)[0])
    })
  return { survival: average('working'), failure: average('failing') }
}

/** Where one component's survival under two models differs most, of the times given. */
export function largestGap(
  one: ComponentModel,
  other: ComponentModel,
  times: readonly number[]
): { size: number; time: number } {
  const ones = one.survivorCounts(1, times)
  const others = other.survivorCounts(1, times)
  let largest = { size: 0, time: 0 }
  for (const [index, time] of times.entries()) {
    const size = Math.abs(ones[index][1] - others[index][1])
    if (size > largest.size) largest = { size, time }
  }
  return largest
}
