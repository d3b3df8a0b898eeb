import type { Diagnostic } from '../../../reliability/diagnostic.ts'

export const MAX_ROWS = 2_000_000
export const MAX_CELLS = 20_000_000

export interface Row {
  /** The line of a text file on which the row starts, or its number in a sheet. Counted from 1. */
  readonly line: number
  /**
   * Trimmed, and without the empty cells at the end. Never empty. A workbook's dates come as
   * 2024-06-30 or 2024-06-30T14:30:00, its durations as 1234:30:00 (see ../dates.ts), and whatever
   * it shows with a percent sign as 7.5%.
   */
  readonly cells: readonly string[]
  /**
   * Which cells a workbook holds as numbers: their decimal mark is a point, whatever the rest use.
   */
  readonly stored?: readonly boolean[]
  /** By column, what a workbook's number format prints beside the number, such as "years". */
  readonly formatWords?: Readonly<Record<number, string>>
  /** By column, 1000 where a format such as 0,"k" shows the 50000 in `cells` as 50. */
  readonly formatDivisors?: Readonly<Record<number, number>>
}

/** Given by callers whose users can write "sheet:", even if they have not. */
export interface TableChoice {
  readonly sheet?: string
}

/** What the number formats of a column add to its header. */
export interface FormatUnit {
  /** Such as "h" or "k cycles": the unit of the numbers in `cells`. Empty if there is none. */
  readonly words: string
  /** Above 1, a factor in the header may be meant for the numbers shown, not those in `cells`. */
  readonly divisor: number
  /** The first line whose format has other words. */
  readonly otherLine?: number
}

/** A sheet that has no numbers, such as a cover or notes. */
export interface WordySheet {
  readonly name: string
  readonly rows: readonly Row[]
  /** The one among the table's warnings that says it is not read. */
  readonly warning: Diagnostic
}

export interface Table {
  readonly file: string
  /** Every row that is not blank, with titles, headers and comments. */
  readonly rows: readonly Row[]
  /** Absent for a workbook and for a single column. */
  readonly delimiter?: string
  /** For a workbook: the name of the sheet that is read, and its other sheets. */
  readonly sheet?: string
  readonly wordySheets?: readonly WordySheet[]
  /** How the file was read, and what its owner should check. */
  readonly notes: readonly string[]
  readonly warnings: readonly Diagnostic[]
}

/** Over the rows of data, since titles and totals have formats of their own. */
export function formatUnit(rows: readonly Row[], column: number): FormatUnit {
  const wordsIn = (row: Row | undefined): string => row?.formatWords?.[column] ?? ''
  const words = wordsIn(rows.find(row => wordsIn(row) !== ''))
  const divisor = rows.find(row => row.formatDivisors?.[column])?.formatDivisors?.[column] ?? 1
  if (words === '') return { words, divisor }
  const otherLine = rows.find(row => wordsIn(row) !== '' && wordsIn(row) !== words)?.line
  return { words, divisor, otherLine }
}

export function cellAt(row: Row, column: number): string {
  return row.cells[column] ?? ''
}

/**
 * Trims in place. Web pages bring spaces of no width, and East Asian keyboards full-width digits.
 */
export function tidyCells(cells: string[]): string[] {
  for (let column = 0; column < cells.length; column++) {
    cells[column] = (cells[column] ?? '')
      .replace(/[\u200b\u200e\u200f\u2060\uff01-\uff5e]/g, character =>
        character < '\uff01' ? '' : character.normalize('NFKC')
      )
      .trim()
  }
  while (cells.at(-1) === '') cells.pop()
  return cells
}

/** A, B, ... Z, AA, as a spreadsheet heads its columns. */
export function columnLetter(column: number): string {
  const leading = column < 26 ? '' : columnLetter(Math.floor(column / 26) - 1)
  return leading + String.fromCharCode(65 + (column % 26))
}
