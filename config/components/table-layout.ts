// Tells a table's header and data from the titles, totals and remarks that people put around them.
import { InputError, type Place } from '../../reliability/input-error.ts'
import { hasScale, plainWords, type Role, roleOf, unitInHeader } from './column-names.ts'
import { stateOfWord } from './state-words.ts'
import { findHeader } from './table-header.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import {
  isComment,
  isDateOrClock,
  isFootnote,
  isMissing,
  isSummary,
  isUnitsRow,
  repeats
} from './table-rows.ts'
import { cellAt, columnLetter, type Row, type Table } from '../formats/tables/table.ts'
import { knownUnit } from '../units.ts'
import { quote } from '../formats/wording.ts'

const MAX_COLUMNS = 1000

export interface Column {
  readonly index: number
  /** Empty if it has none. */
  readonly name: string
  readonly role: Role
  /** For messages: `column B ("state")`. */
  readonly label: string
}

export interface Layout {
  readonly file: string
  /** The header's line, if there is one. */
  readonly place: Place
  /** Those with something in them, or with a name that matters. */
  readonly columns: readonly Column[]
  readonly rows: readonly Row[]
  /** Titles, comments and footnotes. */
  readonly remarks: readonly Row[]
  /** Rows skipped as totals or summaries. */
  readonly summaries: readonly Row[]
  /** Where the header stands again. */
  readonly repeatedHeaders: readonly Row[]
  readonly notes: string[]
  readonly warnings: string[]
}

interface LayoutOptions {
  /** Those that the owner names. */
  readonly headings?: readonly string[]
  /** The end of a warning about skipped rows, which says how to settle it. */
  readonly remedy?: (rows: readonly Row[]) => string
}

export function layOut(
  table: Table,
  { headings = [], remedy = () => '' }: LayoutOptions = {}
): Layout {
  const { file } = table
  const { header, start } = findHeader(table.rows, headings)
  const notes = [...table.notes]
  const warnings = [...table.warnings]
  const remarks = table.rows.slice(0, start).filter(row => row !== header)
  let names = header?.cells ?? []
  const unitsRow = remarks.find(
    row => header !== undefined && row.line > header.line && isUnitsRow(row)
  )
  if (unitsRow !== undefined) {
    names = names.map((name, index) => withUnit(name, cellAt(unitsRow, index)))
    remarks.splice(remarks.indexOf(unitsRow), 1)
  }
  if (remarks.length > 0) notes.push(`Skipped as a title: ${lines(remarks)}.`)
  const withNumbers = remarks.filter(row => !isComment(row) && row.cells.some(looksLikeNumber))
  const hasState = (row: Row): boolean => row.cells.some(cell => stateOfWord(cell) !== undefined)
  if (withNumbers.length > 4 || withNumbers.some(hasState)) {
    warnings.push(
      `${file}: skipped as a title, but may be data: ${lines(withNumbers)}${remedy(withNumbers)}`
    )
  }
  notes.push(header === undefined ? 'There is no header.' : `The header is on line ${header.line}.`)

  const { rows, skipped } = sortRows(table.rows.slice(start), header)
  for (const [kind, some] of skipped) {
    if (kind === 'a footnote')
      warnings.push(`${file}: skipped as a footnote: ${lines(some)}${remedy(some)}`)
    else notes.push(`Skipped as ${kind}: ${lines(some)}.`)
  }
  // R's write.table gives the row numbers no place in the header.
  const hasRowNumber = ({ cells }: Row, index: number): boolean =>
    cells.length === names.length + 1 && cells[0] === String(index + 1)
  const mayBeFromR = names.length > 0 && table.delimiter !== ',' && rows.length > 1
  if (mayBeFromR && rows.every(hasRowNumber)) names = ['#', ...names]
  const allRemarks = remarks.concat(skipped.get('a comment') ?? [], skipped.get('a footnote') ?? [])
  return {
    file,
    place: { file, line: header?.line },
    columns: filledColumns(table, names, rows),
    rows,
    remarks: allRemarks,
    summaries: skipped.get('a total or a summary') ?? [],
    repeatedHeaders: skipped.get('the header again') ?? [],
    notes,
    warnings
  }
}

function withUnit(name: string, unit: string): string {
  return /[\p{L}%]/u.test(unit) ? `${name} (${unit.replace(/[()[\]]/g, '')})` : name
}

/** Parts the rows of data from the others, which are listed by what they are. */
function sortRows(
  body: readonly Row[],
  header: Row | undefined
): { rows: Row[]; skipped: Map<string, Row[]> } {
  const mayTrail = (row: Row): boolean => isFootnote(row) || isSummary(row) || isComment(row)
  let end = body.length
  while (end > 1 && mayTrail(body[end - 1])) end--
  const kindOf = (row: Row, index: number): string | undefined => {
    if (isComment(row)) return 'a comment'
    if (isSummary(row)) return 'a total or a summary'
    if (index >= end) return 'a footnote'
    return repeats(row, header) ? 'the header again' : undefined
  }
  const rows: Row[] = []
  const skipped = new Map<string, Row[]>()
  for (const [index, row] of body.entries()) {
    const kind = kindOf(row, index)
    if (kind === undefined) rows.push(row)
    else if (skipped.has(kind)) skipped.get(kind)?.push(row)
    else skipped.set(kind, [row])
  }
  return { rows, skipped }
}

function filledColumns(
  { file, delimiter }: Table,
  names: readonly string[],
  rows: readonly Row[]
): Column[] {
  // An empty column "failed" is a fault to report, not the same as having no such column.
  const filled = new Set(
    names.flatMap((name, index) =>
      ['unknown', 'label', 'group'].includes(roleOf(name)) ? [] : [index]
    )
  )
  for (const row of rows) {
    if (row.cells.length > MAX_COLUMNS)
      throw new InputError(
        `there are more than ${MAX_COLUMNS} columns`,
        'Give each unit or time a row, not a column.',
        { file, line: row.line }
      )
    row.cells.forEach((cell, index) => {
      if (cell !== '') filled.add(index)
    })
    const overflows = delimiter === ',' && names.length > 1 && row.cells.length > names.length
    if (overflows && /(^|,)[\d.]+,\d/.test(row.cells.join(','))) {
      throw new InputError(
        'this row has more cells than the header has names',
        'Name every column. A number with a comma in it needs quotes around it, ' +
          'or semicolons between the columns.',
        { file, line: row.line }
      )
    }
  }
  const indices = [...filled].sort((one, other) => one - other)
  return indices.map(index => columnNamed(names[index] ?? '', index))
}

export function columnNamed(header: string, index: number): Column {
  const name = roleOf(header) === 'time' ? header.replace(/^#\s*(?=\S)/, '') : header
  const letter = `column ${columnLetter(index)}`
  const label = name === '' ? letter : `${letter} (${quote(name)})`
  return { index, name, role: roleOf(name), label }
}

export function lines(rows: readonly Row[]): string {
  const shown = rows.slice(0, 5).map(row => row.line)
  const more = rows.length > 5 ? ` and ${rows.length - 5} more` : ''
  return `${rows.length === 1 ? 'line' : 'lines'} ${shown.join(', ')}${more}`
}

/** The unit that the time column's header states, or else a column that repeats it in every row. */
export function statedUnit(
  layout: Layout,
  time: Column
): { unit: string | undefined; column: Column | undefined } {
  const { rows, file, place } = layout
  const inHeader = unitInHeader(time.name)
  if (inHeader === undefined && hasScale(time.name)) {
    throw new InputError(
      `the header of ${time.label} gives a factor but no unit`,
      'Write the times in full, or name the unit too, as in "1000 cycles".',
      place
    )
  }
  const isUnitName = (name: string): boolean =>
    /^((time|life) )?(units?|uom|einheit)$/.test(plainWords(name))
  const isUnit = (cell: string): boolean =>
    knownUnit(cell) !== undefined && (/^h$|../i.test(cell) || /^[sdy]$/.test(cell))
  const column = layout.columns.find(
    ({ name, index }) =>
      index !== time.index &&
      (isUnitName(name) || name === '') &&
      rows.every(row => isUnit(cellAt(row, index)))
  )
  if (column === undefined) return { unit: inHeader, column }
  const unit = inHeader ?? knownUnit(cellAt(rows[0], column.index))
  const other = rows.find(row => knownUnit(cellAt(row, column.index)) !== unit)
  if (other !== undefined)
    throw new InputError(
      `${column.label} gives this row another unit than the rest of the file has`,
      'Convert all the times to one unit.',
      { file, line: other.line }
    )
  return { unit, column }
}

/**
 * Why a cell that should hold a time is no number. It never repeats the cell, which may be secret.
 */
export function notATime(cell: string, noun: string, place: Place): InputError {
  if (isDateOrClock(cell)) {
    return new InputError(
      `this ${noun} is a date or a clock time`,
      'Give the time since the start as a plain number, such as hours. In a spreadsheet, ' +
        'a duration or a difference of dates is a number of days: multiply it by 24 for hours.',
      place
    )
  }
  if (cell === '#FORMULA!')
    return new InputError(
      `this ${noun} is a formula that was never calculated`,
      'Open the workbook in a spreadsheet, and save it.',
      place
    )
  if (isMissing(cell))
    return new InputError(
      `this ${noun} is missing, infinite or a spreadsheet error`,
      'Fill it in, or remove the row if it stands for nothing.',
      place
    )
  if (/^[\d.,\s]+\p{L}+\.?$/u.test(cell))
    return new InputError(
      `this ${noun} has letters after its number`,
      'Write only the number. Put a unit in the header, and a state in a column of its own.',
      place
    )
  return new InputError(
    `this ${noun} is not a number`,
    'Write only the number. Start a line with # to make it a comment.',
    place
  )
}
