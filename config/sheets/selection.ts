// Finds the columns and rows that an owner names with `columns`, `where` and `ignore`.
import { cellAt, columnLetter, type Row } from '../formats/tables/table.ts'
import { closest, quote, someOf } from '../formats/wording.ts'
import { refuse, say, toName } from './hints.ts'
import type { Column, Frame, Reading } from './sheet.ts'
import { folded, matcherOf, valueKey } from './words.ts'

const LINES = /^(?:line|row)s? +(\d+)(?: *(?:-|–|to) *(\d+))?$/i

type Headed = Pick<Frame, 'file' | 'place' | 'reading' | 'allColumns'>

/** The columns with a heading, or else the one with that letter, written "C" or "column C". */
export function columnsCalled(columns: readonly Column[], heading: string): Column[] {
  const wanted = folded(heading)
  const letter = /^(?:[Cc]olumn\s*)?([A-Z]{1,3})$/.exec(heading.trim())?.[1]
  const matchers: Array<(column: Column) => boolean> = [
    ({ name }) => name === heading,
    ({ name }) => folded(name) === wanted,
    // A row of units below the header has joined the name.
    ({ name }) => folded(name).startsWith(`${wanted}(`),
    ({ index }) => columnLetter(index) === letter
  ]
  return matchers.map(matches => columns.filter(matches)).find(found => found.length > 0) ?? []
}

/** The one column that the entry's `key`, such as "where", names. */
function columnCalled(sheet: Headed, heading: string, key: string): Column {
  const [found, other] = columnsCalled(sheet.allColumns, heading)
  const named = `"${key}" names ${quote(heading)}`
  if (other !== undefined) {
    const problem = `${named}, which is both ${found.label} and ${other.label}`
    const hint = `Name it by its letter, as in "column ${columnLetter(found.index)}".`
    throw refuse(sheet, 'ambiguous-column', problem, hint)
  }
  if (found !== undefined) return found
  const names = sheet.allColumns.map(({ name }) => name).filter(name => name !== '')
  const likely = closest(heading, names)
  const choice =
    names.length === 0
      ? 'There is no header, so name the column by its letter, such as B.'
      : `The headings are ${someOf(names, 12)}. A column's letter will do too.`
  const hint = likely === undefined ? choice : `Did you mean ${quote(likely)}?`
  throw refuse(sheet, 'no-such-column', `${named}, but no column has that heading`, hint)
}

export function declaredColumns(sheet: Headed): Record<string, Column> {
  const roles = new Map<Column, string>()
  for (const [role, heading] of Object.entries(sheet.reading.columns ?? {})) {
    if (heading === undefined) continue
    const column = columnCalled(sheet, heading, `columns.${role}`)
    if (roles.has(column)) {
      const problem = `"columns" names ${column.label} as both "${roles.get(column)}" and "${role}"`
      throw refuse(sheet, 'conflicting-keys', problem, 'Give each column one role.')
    }
    roles.set(column, role)
  }
  return Object.fromEntries([...roles].map(([column, role]) => [role, column]))
}

export function ignoredColumns(sheet: Headed): Column[] {
  const headings = (sheet.reading.ignore ?? []).filter(name => !LINES.test(name))
  return headings.flatMap(heading => {
    const found = columnsCalled(sheet.allColumns, heading)
    return found.length > 0 ? found : columnCalled(sheet, heading, 'ignore')
  })
}

export function splitIgnoredLines(
  rows: readonly Row[],
  { ignore = [] }: Reading
): Record<'kept' | 'skipped', readonly Row[]> {
  const ranges = ignore.flatMap(name => {
    const [, from, to = from]: ReadonlyArray<string | undefined> = LINES.exec(name) ?? []
    return from === undefined ? [] : [{ from: Number(from), to: Number(to) }]
  })
  if (ranges.length === 0) return { kept: rows, skipped: [] }
  const isIgnored = ({ line }: Row): boolean =>
    ranges.some(({ from, to }) => from <= line && line <= to)
  return { kept: rows.filter(row => !isIgnored(row)), skipped: rows.filter(isIgnored) }
}

/** The rows that meet the conditions, and the columns that these name. */
export function applyWhere(
  sheet: Headed,
  all: readonly Row[],
  where: Reading['where'] = {}
): { rows: readonly Row[]; filters: Column[] } {
  let rows = all
  const filters: Column[] = []
  for (const [heading, values] of Object.entries(where)) {
    const column = columnCalled(sheet, heading, 'where')
    const cells = [...new Set(all.map(row => cellAt(row, column.index)))]
    const byKey = Map.groupBy(cells, valueKey)
    const matches = values.map(
      value => byKey.get(valueKey(value)) ?? cells.filter(matcherOf(value))
    )
    const absent = values.find((_, at) => matches[at].length === 0)
    if (absent !== undefined) {
      // A number could be a lifetime, which no message repeats.
      const words = cells.filter(cell => /\p{L}/u.test(cell))
      const likely = closest(absent, words)
      const problem = `"where" asks for ${quote(absent)} in ${column.label}, but no row has it`
      const hint = likely ? `Did you mean ${quote(likely)}?` : 'Write the value as the file does.'
      throw refuse(sheet, 'no-such-row', problem, hint)
    }
    const kept = new Set(matches.flat())
    rows = rows.filter(row => kept.has(cellAt(row, column.index)))
    filters.push(column)
  }
  if (rows.length > 0) return { rows, filters }
  const problem = 'no row has all that "where" asks for'
  throw refuse(sheet, 'no-such-row', problem, 'Loosen one of its conditions.')
}

/** Of several columns that could have a role, the owner must name one. */
export function atMostOne(
  sheet: Frame,
  columns: readonly Column[],
  role: string,
  what: string
): Column | undefined {
  if (columns.length < 2) return columns.at(0)
  const [one, other] = columns
  const problem = `both ${one.label} and ${other.label} could give ${what}`
  const hint = say`Say which, with ${toName(sheet, { [role]: one })} or
    ${toName(sheet, { [role]: other })}.`
  throw refuse(sheet, 'ambiguous-column', problem, hint)
}

/** Those that pass the test, or all of them if none does. */
export function preferring(
  columns: readonly Column[],
  test: (column: Column) => boolean
): Column[] {
  const preferred = columns.filter(test)
  return preferred.length > 0 ? preferred : [...columns]
}
