// What kind of thing a cell or a row is, judged by itself.
import { either } from '../formats/patterns.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import type { Row } from '../formats/tables/table.ts'

const MISSING =
  /^(#?(n\/?a|n\.a\.|nan|null|none|missing|unknown|-?inf|infinity)|#[\w/]+[!?]|[-–—?.*]+)$/i
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)'
const DATE_OR_CLOCK = either(
  /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}/i,
  /^\d{4}-\d\d$/,
  /^\d+:\d\d/,
  new RegExp(`^\\d{1,2}[-. ]+${MONTH}`),
  new RegExp(`^${MONTH}[a-z]*[-. ]+\\d`)
)

export const isMissing = (cell: string): boolean => cell === '' || MISSING.test(cell)
export const isMissingWord = (cell: string): boolean => MISSING.test(cell) && /\p{L}/u.test(cell)
export const isDuration = (cell: string): boolean => /^\d+:\d\d(:\d\d)?([.,]\d+)?$/.test(cell)
export const isDateOrClock = (cell: string): boolean =>
  DATE_OR_CLOCK.test(cell) && !looksLikeNumber(cell)
export const isValue = (cell: string): boolean => looksLikeNumber(cell) || isDateOrClock(cell)

export const firstCell = (row: Row): string => row.cells.find(cell => cell !== '') ?? ''
export const textOf = ({ cells }: Row): string => cells.join(' ').trim().slice(0, 1000)
export const widthOf = (row: Row | undefined): number =>
  row?.cells.filter(cell => cell !== '').length ?? 0

/** Neither #N/A nor a unit numbered #12 starts a comment. */
export function isComment({ cells }: Row): boolean {
  const isUnitNumber = /^#\d+$/.test(cells[0]) && cells.length > 1
  return /^(#|\/\/)/.test(cells[0]) && !MISSING.test(cells[0]) && !isUnitNumber
}

/** A line drawn with dashes or the like. */
export const isDrawnLine = (row: Row): boolean => /^[-=_:+ ]{3,}$/.test(row.cells.join(''))

export function hasCells(row: Row, cells: readonly string[] = []): boolean {
  return row.cells.length === cells.length && row.cells.every((cell, at) => cell === cells[at])
}

/** For messages: "lines 3, 4 and 7 more". */
export function lines(rows: readonly Row[]): string {
  const shown = rows.slice(0, 5).map(row => row.line)
  const more = rows.length > 5 ? ` and ${rows.length - 5} more` : ''
  return `${rows.length === 1 ? 'line' : 'lines'} ${shown.join(', ')}${more}`
}
