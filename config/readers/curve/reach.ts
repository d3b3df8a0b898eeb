/** The column of curve.csv that says how far the tests behind the curve went. */
import type { Reach } from '../../../reliability/reach.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { refuse } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'

/** Words, because a spreadsheet saves them as they are in any language. */
const MARKS = [
  'tested',
  'extrapolated',
  'unsupported',
  'unknown',
  'extrapolated or unsupported'
] as const
export type ReachMark = (typeof MARKS)[number]

export const markIn = (row: Row, { index }: Column): ReachMark | undefined =>
  MARKS.find(mark => mark === plainWords(cellAt(row, index)))

/** Under another name too, so that renaming the column loses no limit. */
export function reachColumn({ columns, rows }: Frame): Column | undefined {
  const setsLimit = (cell: string): boolean => /^(extrapolated|unsupported)$/i.test(cell)
  return (
    columns.find(({ name }) => plainWords(name) === 'reach') ??
    columns.find(({ index }) => rows.some(row => setsLimit(cellAt(row, index))))
  )
}

/** `times` are those of the rows. */
export function readReach(sheet: Frame, column: Column, times: readonly number[]): Reach {
  const marks = sheet.rows.map(row => {
    const mark = markIn(row, column)
    if (mark !== undefined) return mark
    const problem = `${column.label} does not say how far the tests reach in this row`
    const hint = 'Write "tested", "extrapolated", "unsupported" or "unknown".'
    throw refuse(sheet, 'unknown-reach', problem, hint, row)
  })
  sheet.notes.push(`The reach of the tests is in ${column.label}.`)
  const limitBefore = (first: number): number =>
    first === -1 ? Infinity : (times[first - 1] ?? -Infinity)
  return {
    supported: limitBefore(marks.indexOf('unsupported')),
    tested: limitBefore(marks.findIndex(mark => mark !== 'tested' && mark !== 'unknown'))
  }
}
