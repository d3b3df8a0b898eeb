/** The column of curve.csv that says how far the tests behind the curve went. */
import { InputError } from '../../reliability/input-error.ts'
import type { Reach } from '../../reliability/reach.ts'
import { cellAt } from '../formats/tables/table-file.ts'
import { plainWords } from './column-names.ts'
import type { Column, Layout } from './table-layout.ts'

/** Words, because a spreadsheet saves them as they are in any language. */
const MARKS = [
  'tested',
  'extrapolated',
  'unsupported',
  'unknown',
  'extrapolated or unsupported'
] as const
export type ReachMark = (typeof MARKS)[number]

const markOf = (cell: string): ReachMark | undefined =>
  MARKS.find(mark => mark === plainWords(cell))

/** Under another name too, so that renaming the column loses no limit. */
export function reachColumn({ columns, rows }: Layout): Column | undefined {
  const setsLimit = (cell: string): boolean => /^(extrapolated|unsupported)$/i.test(cell)
  return (
    columns.find(({ name }) => plainWords(name) === 'reach') ??
    columns.find(({ index }) => rows.some(row => setsLimit(cellAt(row, index))))
  )
}

/** `times` are those of the rows. */
export function readReach(layout: Layout, column: Column, times: readonly number[]): Reach {
  const { file, rows, notes, warnings } = layout
  const marks = rows.map(row => {
    const mark = markOf(cellAt(row, column.index))
    if (mark !== undefined) return mark
    throw new InputError(
      `${column.label} does not say how far the tests reach in this row`,
      'Write "tested", "extrapolated", "unsupported" or "unknown".',
      { file, line: row.line }
    )
  })
  notes.push(`The reach of the tests is in ${column.label}.`)
  if (marks.some(mark => mark === 'unknown' || mark === 'extrapolated or unsupported')) {
    warnings.push(
      `${file}: the reach of the tests behind this curve is unknown, so it may overstate ` +
        'survival at late times; compute it again under protocol 2'
    )
  }
  const limitBefore = (first: number): number =>
    first === -1 ? Infinity : (times[first - 1] ?? -Infinity)
  return {
    supported: limitBefore(marks.indexOf('unsupported')),
    tested: limitBefore(marks.findIndex(mark => mark !== 'tested' && mark !== 'unknown'))
  }
}
