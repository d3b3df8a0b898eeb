// Accounts for every column of a sheet.
import { columnLetter } from '../formats/tables/table.ts'
import { someOf } from '../formats/wording.ts'
import { labelsRows } from './labels.ts'
import type { Column, ColumnRole, Frame, Mapping } from './sheet.ts'

const LABEL = 'label'
const MOST_NAMED = 12

/** Plain data, for the sheet's owner. */
export interface ColumnReading extends Pick<ColumnRole, 'source'> {
  readonly letter: string
  readonly heading: string
  /** A key of `columns`, or else such as "label", "where", "ignored" or "unused". */
  readonly role: string
}

export interface SheetReading {
  /** Whether the entry gives the whole reading, so that nothing was guessed. */
  readonly declared: boolean
  readonly columns: readonly ColumnReading[]
}

/** `isNamed` says whether a column's heading is what gave it its role. */
export function mappingOf(
  frame: Frame,
  given: ReadonlyArray<readonly [role: string, column: Column | undefined]>,
  isNamed: (column: Column, role: string) => boolean
): Mapping {
  const { columns, declared, filters, reading } = frame
  const roles = given.flatMap(([role, column]): ColumnRole[] => {
    if (column === undefined) return []
    if (declared[role]?.index === column.index) return [{ column, role, source: 'declared' }]
    return [{ column, role, source: isNamed(column, role) ? 'heading' : 'contents' }]
  })
  const used = new Set(roles.map(({ column }) => column.index))
  const unused: Column[] = []
  for (const column of columns) {
    if (used.has(column.index) || filters.includes(column)) continue
    // A declared reading names its labels, so any other column is new.
    const isLabel = reading.declared !== true && labelsRows(frame, column)
    if (isLabel) roles.push({ column, role: LABEL, source: 'contents' })
    else unused.push(column)
  }
  return { roles, unused }
}

export function columnReadings(sheet: Frame & Partial<Mapping>): ColumnReading[] {
  return sheet.allColumns.map(column => {
    const { role, source } = roleIn(sheet, column)
    return { letter: columnLetter(column.index), heading: column.name, role, source }
  })
}

export const readingOf = (sheet: Frame & Mapping): SheetReading => ({
  declared: sheet.reading.declared === true,
  columns: columnReadings(sheet)
})

function roleIn(sheet: Frame & Partial<Mapping>, column: Column): Omit<ColumnRole, 'column'> {
  const found = sheet.roles?.find(one => one.column.index === column.index)
  if (found !== undefined) return found
  if (sheet.filters.includes(column)) return { role: 'where', source: 'declared' }
  if (sheet.ignored.includes(column)) return { role: 'ignored', source: 'declared' }
  return { role: 'unused', source: 'contents' }
}

/** The columns from which nothing is read, apart from those that `where` names. */
export const unreadColumns = (sheet: Frame & Mapping): Column[] =>
  sheet.allColumns.filter(column =>
    [LABEL, 'statistic', 'atRisk', 'ignored', 'unused'].includes(roleIn(sheet, column).role)
  )

export function closingNotes(sheet: Frame & Mapping): string[] {
  const names = unreadColumns(sheet).map(({ name, label }) => name || label)
  return [
    ...(names.length === 0 ? [] : [`Not used: ${someOf(names, MOST_NAMED)}.`]),
    ...(sheet.reading.declared ? ['This reading is declared in the entry.'] : [])
  ]
}
