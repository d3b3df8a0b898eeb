/** Step 2: the designer's table, as the slots of its ciphertexts. */
import { jointCounts, type SurvivorCounts } from '../reliability/component.ts'
import { toFixedPoint } from './fixed-point.ts'
import { partCount, rowsOfCiphertext, timesOfBlock } from './planning/layout.ts'
import type { Plan, Position } from './planning/plan.ts'

export type Table =
  /** Φ, with the manufacturers' types in the chain's order and the designer's own after them. */
  | { readonly signature: Float64Array; readonly inHouse: readonly SurvivorCounts[] }
  /** Φ at each time, over the manufacturers' types alone. */
  | { readonly columns: readonly Float64Array[] }

type Column = (row: number) => number

/** Σ_own Φ(row, own) P(own at t), as a function of the row. */
export function columnOf(table: Table, time: number): Column {
  if ('columns' in table) return row => table.columns[time][row]
  const own = jointCounts(table.inHouse, time)
  return row => {
    let value = 0
    for (let index = 0; index < own.length; index++)
      value += table.signature[row * own.length + index] * own[index]
    return Math.min(1, value)
  }
}

/** μ_κ(Φ(row, t)) modulo the residue's prime, and 0 in a slot that has no cell. */
export function slotsOf(
  { layout, axes, degree, plainPrimes, shape }: Plan,
  { residue, block, group }: Position,
  part: number,
  columnAt: (time: number) => Column
): Float64Array {
  const rows = rowsOfCiphertext(layout, axes, group * partCount(axes[0]) + part)
  const slots = new Float64Array(degree)
  timesOfBlock(layout, block).forEach((time, offset) => {
    const valueIn = columnAt(time)
    rows.forEach((row, packedRow) => {
      if (row < 0) return
      const value = toFixedPoint(valueIn(row), shape.precision)
      slots[offset * layout.packedRows + packedRow] = value % plainPrimes[residue]
    })
  })
  return slots
}
