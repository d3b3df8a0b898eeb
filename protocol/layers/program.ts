/** Step 1, for a run: the diagram's layers in whole numbers, padded to the plan's rounds. */
import type { Entry, LayeredDiagram, TypeLayer } from '../../reliability/layered/diagram.ts'
import { batchesOf, LEVEL, PRIMES, SLOTS, STATES_IN, STATES_OUT } from './plan.ts'
import { encode } from './slots.ts'

/** Rescaling divides by this prime, and opening doubles the real part. */
const ENTRY_SCALE = Number(PRIMES[LEVEL.state - 1]) / 2

/** By batch and round. An entry's `values` are its coefficients: 128, or one if it is constant. */
export type Program = ReadonlyArray<readonly TypeLayer[]>

/** It hands the system's state on unchanged. */
const PADDING: TypeLayer = { entries: [{ working: 0, to: 0, from: 0, values: Float64Array.of(1) }] }

export function programOf({ layers }: LayeredDiagram, rounds: number, columns: number): Program {
  const padded = Array.from({ length: rounds }, (_, round) => layers.at(round) ?? PADDING)
  return Array.from({ length: batchesOf({ columns }) }, (_, batch) => {
    const inIntegers = (entry: Entry): Entry => {
      const { values } = entry
      const coefficients =
        values.length === 1 ? values : encode(values.subarray(batch * SLOTS, (batch + 1) * SLOTS))
      return { ...entry, values: coefficients.map(y => Math.round(y * ENTRY_SCALE)) }
    }
    return padded.map(({ type, entries }) => ({ type, entries: entries.map(inIntegers) }))
  })
}

/** Every integer of a program, in order, for the evidence. */
export function integersOf(program: Program): Float64Array {
  const all = program.flat().flatMap(({ entries }) => entries.map(({ values }) => values))
  const integers = new Float64Array(all.reduce((sum, { length }) => sum + length, 0))
  let at = 0
  for (const values of all) {
    integers.set(values, at)
    at += values.length
  }
  return integers
}

/** The same program with the integers that a run recorded. */
export function withIntegers(program: Program, integers: Float64Array): Program {
  let at = 0
  const recorded = (entry: Entry): Entry => ({
    ...entry,
    values: integers.slice(at, (at += entry.values.length))
  })
  return program.map(layers =>
    layers.map(({ type, entries }) => ({ type, entries: entries.map(recorded) }))
  )
}

export const outputOf = ({ to }: Entry): number => Math.floor(to / STATES_OUT)
export const inputOf = ({ from }: Entry): number => Math.floor(from / STATES_IN)
