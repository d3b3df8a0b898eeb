// What a workbook says outside the cells of its parts list: sheet names, notes, number formats.
import type { Row, Table, WordySheet } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'

export interface Remark {
  readonly text: string
  /** For messages: `this line`, `the sheet "Notes"`. */
  readonly where: string
  readonly line?: number
}

export function sheetRemarks({ sheet, wordySheets = [] }: Table): Remark[] {
  const notes = wordySheets.flatMap(({ name, rows }) => {
    const where = `the sheet ${quote(name)}`
    return rows.flatMap(sentencesIn).map(text => ({ text, where }))
  })
  if (sheet === undefined) return notes
  const where = `the name of the sheet ${quote(sheet)}`
  return [{ text: sheet.replaceAll('_', ' '), where }, ...notes]
}

function sentencesIn({ cells }: Row): string[] {
  const text = cells.join(' ').trim()
  return text.split(/\n|(?<=\p{L}{3}\.) (?=\p{Lu})/u)
}

/** A sheet of words is read as remarks, so it is passed over only where it speaks of a part. */
export function sheetsOfRemarks(table: Table, wanted: ReadonlySet<string>): WordySheet[] {
  const namesPart = ({ cells }: Row): boolean =>
    cells.some(cell => [cell, ...cell.split(/[\s,;:.()]+/)].some(word => wanted.has(word)))
  return table.wordySheets?.filter(({ rows }) => !rows.some(namesPart)) ?? []
}

/** The row as its owner sees it, with the words of the number formats in these columns. */
export function asShown(row: Row, columns: readonly number[]): Row {
  const { formatWords } = row
  if (formatWords === undefined) return row
  const shown = (cell: string, column: number): string =>
    columns.includes(column) ? `${cell} ${formatWords[column] ?? ''}`.trim() : cell
  return { ...row, cells: row.cells.map(shown) }
}
