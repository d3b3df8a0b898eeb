/** Step 1, for a run: the diagram's layers in whole numbers, padded to the plan's rounds. */
import type { Entry, LayeredDiagram, TypeLayer } from '../../reliability/layered/diagram.ts'
import { type Stream, streamOf } from '../randomness.ts'
import { batchesOf, LEVEL, PRIMES, SLOTS, STATES_IN, STATES_OUT } from './plan.ts'
import { decode, encode } from './slots.ts'

/** Rescaling divides by this prime, and opening doubles the real part. */
const ENTRY_SCALE = Number(PRIMES[LEVEL.state - 1]) / 2

/** By batch and round. An entry's `values` are its coefficients: 128, or one if it is constant. */
export type Program = ReadonlyArray<readonly TypeLayer[]>

/** It hands the system's state on unchanged. */
const PADDING: TypeLayer = { entries: [{ working: 0, to: 0, from: 0, values: Float64Array.of(1) }] }

/**
 * Rounds up with the chance that the fraction gives. To the nearest, like layers would round alike,
 * and their errors would add up. The stream is no secret, and an audit needs it to be the same.
 */
function roundedAtRandom(values: Float64Array, stream: Stream): Float64Array {
  const draws = new Uint16Array(stream(2 * values.length).buffer)
  return values.map((value, at) => {
    const whole = Math.floor(value)
    return whole + Number(value - whole > (draws[at] + 0.5) / 2 ** 16)
  })
}

export function programOf({ layers }: LayeredDiagram, rounds: number, columns: number): Program {
  const padded = Array.from({ length: rounds }, (_, round) => layers.at(round) ?? PADDING)
  const stream = streamOf(new Uint8Array(), 'rounding')
  return Array.from({ length: batchesOf({ columns }) }, (_, batch) => {
    const inIntegers = (entry: Entry): Entry => {
      const { values } = entry
      const coefficients =
        values.length === 1 ? values : encode(values.subarray(batch * SLOTS, (batch + 1) * SLOTS))
      return {
        ...entry,
        values: roundedAtRandom(
          coefficients.map(y => y * ENTRY_SCALE),
          stream
        )
      }
    }
    return padded.map(({ type, entries }) => ({ type, entries: entries.map(inIntegers) }))
  })
}

/** The most by which two programs that differ only in their integers can differ in a value of the curve. */
export function largestShift(one: Program, other: Program): number {
  const ofLayer = ({ entries }: TypeLayer, others: readonly Entry[]): number => {
    const byRow = new Map<string, number>()
    entries.forEach(({ working, to, values }, at) => {
      const gaps = Array.from(values, (value, j) => (value - others[at].values[j]) / ENTRY_SCALE)
      if (gaps.every(gap => gap === 0)) return
      const row = `${working} ${to}`
      byRow.set(row, (byRow.get(row) ?? 0) + Math.max(...decode(gaps).map(Math.abs)))
    })
    return byRow.values().reduce((most, shift) => Math.max(most, shift), 0)
  }
  const ofBatches = one.map((layers, batch) =>
    layers.reduce((sum, layer, round) => sum + ofLayer(layer, other[batch][round].entries), 0)
  )
  return Math.max(...ofBatches)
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
