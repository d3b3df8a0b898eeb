// What a curve's file holds besides the curve.
import { either } from '../../formats/patterns.ts'
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import type { Hint } from '../../rule.ts'
import { distinctCells, filledCells, isConstant } from '../../sheets/contents.ts'
import { say, toKeep } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { powerIn, statisticOf } from './headings.ts'

const FIGURE = String.raw`(fail\w*|unreliab\w*|reliab\w*|surviv\w*|probabilit\w*|figures|values)`
export const BY_PERIOD = either(
  new RegExp(
    String.raw`\b(annual\w*|yearly|monthly|weekly|conditional|incremental) ${FIGURE}`,
    'i'
  ),
  new RegExp(String.raw`${FIGURE}.{0,30}\b(per|each) (year|annum|month|week|period|interval)`),
  /\b(not|non)[ -]?cumulative/
)
export const SCALED_TIMES =
  /\bin (hundreds|thousands|millions|1,?000s)|(?<!\d ?)[x×] ?1[,. ]?000\b/i

const isScaleMark = (cell: string): boolean =>
  !looksLikeNumber(cell) && (powerIn(cell) !== undefined || SCALED_TIMES.test(cell))

/** The line that keeps the first row's group. */
export const toKeepFirst = (sheet: Frame, column: Column): Hint =>
  toKeep(sheet, column, [cellAt(sheet.rows[0], column.index)])

/** Whether a column sorts the rows into a few groups, as a part number or a temperature does. */
export function isGrouping(rows: readonly Row[], column: Column): boolean {
  const cells = distinctCells(rows, column)
  return cells.size > 1 && cells.size < rows.length && !cells.has('')
}

/** Limits, errors and counts beside the curve say nothing that would change it. */
export function isStatistic({ rows }: Frame, column: Column): boolean {
  const areNumbers = filledCells(rows, column).every(looksLikeNumber)
  return areNumbers && statisticOf(column.name) !== undefined && !isConstant(rows, column)
}

export function otherReadings(sheet: Frame, column: Column): Array<Hint | string> {
  if (isScaleMark(cellAt(sheet.rows[0], column.index)))
    return ['It gives a scale, which belongs in the name of its column.']
  if (!isGrouping(sheet.rows, column)) return []
  return [say`If it tells several curves apart, read one with ${toKeepFirst(sheet, column)}.`]
}
