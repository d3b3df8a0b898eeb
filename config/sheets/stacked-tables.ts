// Tables that stand one below another, parted by a title, a comment or the header again.
import type { Row } from '../formats/tables/table.ts'
import { firstCell, isMissing, isValue, widthOf } from './cells.ts'
import { refuse } from './hints.ts'
import type { Frame } from './sheet.ts'

/** The key of `where` that picks among them. */
export const TABLE = 'table'

const isLoneText = (row: Row): boolean =>
  widthOf(row) === 1 && /^\P{N}/u.test(firstCell(row)) && !isValue(firstCell(row))

type Body = Pick<Frame, 'table' | 'allRows' | 'allColumns' | 'repeatedHeaders'>

/** Lone texts among the data that stand above the header again, or below a blank line. */
export function titlesBetween({ table, allRows, allColumns, repeatedHeaders }: Body): Row[] {
  const again = new Set(repeatedHeaders)
  const hasSeveralColumns = allColumns.filter(({ isEmpty }) => !isEmpty).length > 1
  const followsGap = ({ line }: Row, index: number): boolean =>
    hasSeveralColumns && line > allRows[0].line && table.rows[index - 1].line < line - 1
  return table.rows.filter(
    (row, index) =>
      (again.has(table.rows[index + 1]) || followsGap(row, index)) &&
      isLoneText(row) &&
      row.line < allRows[allRows.length - 1].line
  )
}

/** `ignored` titles part tables too: to skip one is not to say that its two sides are one test. */
export function splitTables(
  rows: readonly Row[],
  partings: readonly Row[],
  ignored: readonly Row[]
): Row[][] {
  const ignoredTitles = ignored.filter(row => isLoneText(row) && !isMissing(firstCell(row)))
  const breaks = [...partings, ...ignoredTitles].map(({ line }) => line)
  breaks.sort((one, other) => one - other)
  const tables: Row[][] = []
  let passed = 0
  for (const row of rows) {
    const before = passed
    while (breaks[passed] < row.line) passed++
    if (passed > before || tables.length === 0) tables.push([])
    tables[tables.length - 1].push(row)
  }
  return tables
}

export function pickTables(
  sheet: Pick<Frame, 'file' | 'place'>,
  tables: readonly Row[][],
  wanted: readonly string[]
): Row[] {
  if (wanted.every(number => /^[1-9]\d*$/.test(number) && Number(number) <= tables.length))
    return tables.filter((_, index) => wanted.includes(String(index + 1))).flat()
  const problem = `"where" asks for a table that is not among the ${tables.length} in this file`
  throw refuse(sheet, 'no-such-row', problem, 'Count the tables from the top, starting with 1.', {})
}
