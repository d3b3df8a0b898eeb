// Finds the columns and rows that an owner names in an entry.
import { InputError, type Place } from '../../reliability/input-error.ts'
import { cellAt, columnLetter, type Row } from '../formats/tables/table.ts'
import { closest, quote, someOf } from '../formats/wording.ts'

interface Headed {
  readonly index: number
  readonly name: string
  readonly label: string
}

interface Selectable<Column extends Headed> {
  readonly place: Place
  readonly columns: readonly Column[]
  readonly rows: readonly Row[]
}

/** Without case and spacing. */
export const folded = (text: string): string =>
  text.normalize('NFKC').toLowerCase().replace(/\s+/g, '')

/** The same for two spellings of a value, such as "Pump A" and "pump a", or 85 and 85.0. */
export function valueKey(cell: string): string {
  return folded(cell).replace(/^(-?\d+)[.,]0{1,2}$/, '$1')
}

/** The columns with a heading, or else the one with that letter, written "C" or "column C". */
export function columnsCalled<Column extends Headed>(
  columns: readonly Column[],
  heading: string
): Column[] {
  const exact = columns.filter(({ name }) => name === heading)
  if (exact.length > 0) return exact
  const wanted = folded(heading)
  const alike = columns.filter(({ name }) => folded(name) === wanted)
  if (alike.length > 0) return alike
  // A row of units below the header has joined the name.
  const withUnit = columns.filter(({ name }) => folded(name).startsWith(`${wanted}(`))
  if (withUnit.length > 0) return withUnit
  const letter = /^(?:[Cc]olumn\s*)?([A-Z]{1,3})$/.exec(heading.trim())?.[1]
  return columns.filter(({ index }) => columnLetter(index) === letter)
}

/** The one column that the entry's `key`, such as "where", names. */
export function columnCalled<Column extends Headed>(
  { columns, place }: Omit<Selectable<Column>, 'rows'>,
  heading: string,
  key: string
): Column {
  const found = columnsCalled(columns, heading)
  if (found.length === 1) return found[0]
  if (found.length > 1)
    throw new InputError(
      `"${key}" names ${quote(heading)}, which is both ${found[0].label} and ${found[1].label}`,
      `Name it by its letter, as in "column ${columnLetter(found[0].index)}".`,
      place
    )
  const names = columns.map(({ name }) => name).filter(name => name !== '')
  const likely = closest(heading, names)
  const choice =
    names.length === 0
      ? 'There is no header, so name the column by its letter, such as B.'
      : `The headings are ${someOf(names, 12)}. A column's letter will do too.`
  throw new InputError(
    `"${key}" names ${quote(heading)}, but no column with anything in it has that heading`,
    likely === undefined ? choice : `Did you mean ${quote(likely)}?`,
    place
  )
}

/** The rows that `where` keeps, and the columns that it names. */
export function applyWhere<Column extends Headed>(
  table: Selectable<Column>,
  where: Readonly<Record<string, readonly string[]>> = {}
): { rows: readonly Row[]; columns: Column[]; notes: string[] } {
  let { rows } = table
  const columns: Column[] = []
  const notes: string[] = []
  for (const [heading, values] of Object.entries(where)) {
    const column = columnCalled(table, heading, 'where')
    const cells = new Set(table.rows.map(row => cellAt(row, column.index)))
    const present = new Set([...cells].map(valueKey))
    const absent = values.find(value => !present.has(valueKey(value)))
    if (absent !== undefined) {
      // A number could be a lifetime, which no message repeats.
      const likely = closest(
        absent,
        [...cells].filter(cell => /\p{L}/u.test(cell))
      )
      throw new InputError(
        `"where" asks for ${quote(absent)} in ${column.label}, but no row has it`,
        likely === undefined
          ? 'Write the value as the file does.'
          : `Did you mean ${quote(likely)}?`,
        table.place
      )
    }
    const wanted = new Set(values.map(valueKey))
    const kept = new Set([...cells].filter(cell => wanted.has(valueKey(cell))))
    rows = rows.filter(row => kept.has(cellAt(row, column.index)))
    columns.push(column)
    notes.push(`Only the rows that "where" asks for in ${column.label} are read.`)
  }
  if (rows.length === 0 && columns.length > 0)
    throw new InputError(
      'no row has all that "where" asks for',
      'Loosen one of its conditions.',
      table.place
    )
  return { rows, columns, notes }
}
