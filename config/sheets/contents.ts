// What a column's cells show, whatever it is called.
import { looksLikeDate } from '../formats/dates.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../formats/tables/table.ts'
import { isDuration, isMissing } from './cells.ts'
import type { Column } from './sheet.ts'

const SAMPLE = 1000

/** A whole number, or 1 and 0 for yes and no. */
export function codeOf(cell: string): number | undefined {
  if (/^[+-]?\d+([.,]0{1,2}|[.,]0{4,}|\.0+e\+0+)?$/.test(cell) || /^[01][.,]000$/.test(cell))
    return parseInt(cell)
  if (/^(y|yes|t|true|x|✓|✔|ja|wahr|oui|vrai|s[ií]|verdadero)$/i.test(cell)) return 1
  return /^(n|no|false|nein|falsch|non|faux|falso)$/i.test(cell) ? 0 : undefined
}

/** Good enough for evidence, but not for a lifetime, whose decimal mark must be settled. NaN for text. */
export function roughNumber(row: Row, { index }: Column): number {
  const cell = cellAt(row, index)
  if (cell === '') return NaN
  return Number(cell) || Number(cell.replace(/[+*\s']|,(?=\d{3}\b)/g, '').replace(',', '.') || NaN)
}

/** Each spelling in a column, with the first row that has it. */
export function distinctCells(
  rows: readonly Row[],
  column: Column,
  most = Infinity
): Map<string, Row> {
  const cells = new Map<string, Row>()
  for (const row of rows) {
    const cell = cellAt(row, column.index)
    if (!cells.has(cell)) cells.set(cell, row)
    if (cells.size > most) break
  }
  return cells
}

/** A sample of the spellings. */
export function filledCells(rows: readonly Row[], column: Column): string[] {
  return [...distinctCells(rows, column, SAMPLE).keys()].filter(cell => !isMissing(cell))
}

function mostly(rows: readonly Row[], column: Column, test: (cell: string) => boolean): boolean {
  const cells = filledCells(rows, column)
  return cells.length > 0 && 2 * cells.filter(test).length >= cells.length
}

/** Plain numbers, durations, and ranges such as 400-500. */
export function holdsNumbers(rows: readonly Row[], column: Column): boolean {
  return mostly(
    rows,
    column,
    cell => looksLikeNumber(cell) || isDuration(cell) || /^\d+ ?[-–] ?\d+$/.test(cell)
  )
}

export function holdsDates(rows: readonly Row[], column: Column): boolean {
  return mostly(rows, column, cell => looksLikeDate(cell) && !looksLikeNumber(cell))
}

/** Two codes at most, such as 0 and 1, 1 and 2, or yes and no. */
export function holdsFlags(rows: readonly Row[], column: Column): boolean {
  const codes = new Set(filledCells(rows, column).map(codeOf))
  return (
    codes.size > 0 &&
    codes.size <= 2 &&
    [...codes].every(code => code !== undefined && Math.abs(code) <= 2)
  )
}

export function holdsWholeNumbers(rows: readonly Row[], column: Column): boolean {
  const cells = filledCells(rows, column)
  return cells.length > 0 && cells.every(cell => /^\d/.test(cell) && codeOf(cell) !== undefined)
}

export function isConstant(rows: readonly Row[], column: Column): boolean {
  return distinctCells(rows, column, 1).size === 1
}

/** 1, 2, 3 or 0, 1, 2. */
export function countsUp(rows: readonly Row[], column: Column): boolean {
  const first = roughNumber(rows[0], column)
  const isNext = (row: Row, count: number): boolean => roughNumber(row, column) === first + count
  return first >= 0 && first <= 1 && rows.every(isNext)
}

/** In enough rows the numbers may come in any order, as after sorting by time. */
export function isRowNumber(rows: readonly Row[], column: Column): boolean {
  if (rows.length >= 3 && countsUp(rows, column)) return true
  const seen = new Uint8Array(rows.length + 1)
  const isNew = (number: number): boolean => number >= 1 && seen[number]++ === 0
  return rows.length >= 6 && rows.every(row => isNew(roughNumber(row, column)))
}

/** Whether a column's numbers change, and only one way, from each row to the next. */
export function trendOf(rows: readonly Row[], column: Column): 'rises' | 'falls' | undefined {
  let [rises, falls] = [false, false]
  for (let index = 1; index < rows.length; index++) {
    const step = roughNumber(rows[index], column) - roughNumber(rows[index - 1], column)
    rises ||= step > 0
    falls ||= step < 0
    if (Number.isNaN(step) || (rises && falls)) return undefined
  }
  if (rises) return 'rises'
  return falls ? 'falls' : undefined
}

/** Whether a column's numbers, where it has any, never pass another's and are sometimes less. */
export function precedes(rows: readonly Row[], earlier: Column, later: Column): boolean {
  const gap = (row: Row): number => roughNumber(row, later) - roughNumber(row, earlier)
  return rows.some(row => gap(row) > 0) && !rows.some(row => gap(row) < 0)
}
