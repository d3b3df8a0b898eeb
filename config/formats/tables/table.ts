export const MAX_ROWS = 2_000_000
export const MAX_CELLS = 20_000_000

export interface Row {
  /** The line of a text file on which the row starts, or its number in a sheet. Counted from 1. */
  readonly line: number
  /** Trimmed, and without the empty cells at the end. Never empty. */
  readonly cells: readonly string[]
  /**
   * Which cells a workbook holds as numbers: their decimal mark is a point, whatever the rest use.
   */
  readonly stored?: readonly boolean[]
  /** By column, what a workbook's number format prints beside the number, such as "years". */
  readonly formatWords?: Readonly<Record<number, string>>
}

/** A sheet that has no numbers, such as a cover or notes. */
export interface WordySheet {
  readonly name: string
  readonly rows: readonly Row[]
  /** The one among the table's warnings that says it is not read. */
  readonly warning: string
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
  readonly warnings: readonly string[]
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
