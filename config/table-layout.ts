// Tells a table's header and data from the titles, totals and remarks that people put around them.
import { InputError, type Place } from '../reliability/input-error.ts'
import { hasScale, mentionsSurvivors, plainWords, type Role, roleOf, unitInHeader } from './column-names.ts'
import { stateOfWord } from './life-states.ts'
import { looksLikeNumber } from './table-numbers.ts'
import { cellAt, columnLetter, type Row, type Table } from './table.ts'
import { knownUnit } from './units.ts'
import { quote } from './wording.ts'

const MAX_TITLE_ROWS = 200
const MAX_COLUMNS = 1000
const MISSING = /^(#?(n\/?a|n\.a\.|nan|null|none|missing|unknown|-?inf|infinity)|#[\w/]+[!?]|[-–—?.*]+)$/i
const SUMMARY = /^((grand|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|min|max|minimum|maximum|st ?dev|std|std dev|standard deviation|sd|count|mttf|mtbf)( (time|life|hours|cycles|units|failures))?$/
const DATE_OR_CLOCK = /^(\d{1,4}([-/.])\d{1,2}\2\d{1,4}|\d{4}-\d\d$|\d+:\d\d|\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-. ]+\d)/i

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
  /** Those with something in them. */
  readonly columns: readonly Column[]
  readonly rows: readonly Row[]
  /** Titles, comments and footnotes. */
  readonly remarks: readonly Row[]
  readonly notes: string[]
  readonly warnings: string[]
}

export const isMissing = (cell: string): boolean => cell === '' || MISSING.test(cell)
export const isDateOrClock = (cell: string): boolean => DATE_OR_CLOCK.test(cell) && !looksLikeNumber(cell)
const isValue = (cell: string): boolean => looksLikeNumber(cell) || isDateOrClock(cell)
const firstCell = (row: Row): string => row.cells.find(cell => cell !== '') ?? ''
const filledCount = (row: Row): number => row.cells.filter(cell => cell !== '').length
const isComment = (row: Row): boolean => /^(#|\/\/)/.test(row.cells[0]) && !MISSING.test(row.cells[0]) && !(/^#\d+$/.test(row.cells[0]) && row.cells.length > 1)

export function layOut (table: Table): Layout {
  const { file } = table
  const { header, start } = findHeader(table.rows)
  const [notes, warnings] = [[...table.notes], [...table.warnings]]
  const remarks = table.rows.slice(0, start).filter(row => row !== header)
  let names = header?.cells ?? []
  const unitsRow = remarks.find(row => header !== undefined && row.line > header.line && isUnitsRow(row))
  if (unitsRow !== undefined) {
    names = names.map((name, index) => cellAt(unitsRow, index) === '' ? name : `${name} (${cellAt(unitsRow, index).replace(/[()[\]]/g, '')})`)
    remarks.splice(remarks.indexOf(unitsRow), 1)
  }
  if (remarks.length > 0) notes.push(`Skipped as a title: ${lines(remarks)}.`)
  notes.push(header === undefined ? 'There is no header.' : `The header is on line ${header.line}.`)

  let end = table.rows.length
  while (end > start + 1 && (isFootnote(table.rows[end - 1]) || isSummary(table.rows[end - 1]) || isComment(table.rows[end - 1]))) end--
  const rows: Row[] = []
  const skipped = new Map<string, Row[]>()
  for (let index = start; index < table.rows.length; index++) {
    const row = table.rows[index]
    const kind = isComment(row) ? 'a comment' : isSummary(row) ? 'a total or a summary' : index >= end ? 'a footnote' : repeats(row, header) ? 'the header again' : undefined
    if (kind === undefined) rows.push(row)
    else (skipped.get(kind) ?? skipped.set(kind, []).get(kind))?.push(row)
  }
  for (const [kind, some] of skipped) {
    if (kind === 'a footnote') warnings.push(`${file}: skipped as a footnote: ${lines(some)}`)
    else notes.push(`Skipped as ${kind}: ${lines(some)}.`)
  }
  const allRemarks = remarks.concat(skipped.get('a comment') ?? [], skipped.get('a footnote') ?? [])
  return { file, place: { file, line: header?.line }, columns: filledColumns(table, names, rows), rows, remarks: allRemarks, notes, warnings }
}

/** The header is the last row of words before the values begin; one that names a time beats one that does not. */
function findHeader (rows: readonly Row[]): { header: Row | undefined, start: number } {
  let named: number | undefined
  const top = rows.slice(0, MAX_TITLE_ROWS)
  const timesOf = (row: Row): number[] => row.cells.flatMap((cell, index) => roleOf(cell) === 'time' ? [index] : [])
  const isNamed = (row: Row): boolean => couldBeHeader(row) && timesOf(row).length > 0
  let start = top.findIndex((row, index) => {
    if (isComment(row) && (filledCount(row) === 1 || !isNamed(row))) return false
    if (isValue(firstCell(row)) && !(filledCount(row) === 1 && top[index + 1] !== undefined && named === undefined && isDateOrClock(firstCell(row)) && !isValue(firstCell(top[index + 1])))) return true
    if (named !== undefined && timesOf(top[named]).some(column => looksLikeNumber(cellAt(row, column))) && !top.slice(index + 1).some(later => isNamed(later) && !repeats(later, top[named ?? 0]))) return true
    if (isNamed(row) && !(named !== undefined && isUnitsRow(row))) named = index
    return false
  })
  if (start === -1) {
    start = top.findIndex(row => !isComment(row) && row.cells.some(isValue))
    if (named !== undefined && filledCount(top[named]) > 1) start = named + 1
    if (start === -1) return { header: undefined, start: rows.length }
  }
  // A title such as "Life test of pumps" names a time too.
  const isTitle = (row: Row): boolean => filledCount(row) === 1 && (plainWords(firstCell(row)).split(' ').length > 2 || filledCount(rows[start] ?? row) > 1)
  const above = rows.slice(0, start).findLastIndex(row => !isComment(row) && !isRule(row))
  if (named !== undefined && named < start && !(isTitle(rows[named]) && above > named && couldBeHeader(rows[above]) && !isUnitsRow(rows[above]))) {
    let first = named + 1
    while (first < start && (isUnitsRow(rows[first]) || isRule(rows[first]) || isComment(rows[first]))) first++
    const spansFewer = filledCount(rows[named]) === 1 && filledCount(rows[first] ?? rows[named]) > 1 && plainWords(firstCell(rows[named])).split(' ').length > 1 && unitInHeader(firstCell(rows[named])) === undefined
    return { header: spansFewer ? undefined : rows[named], start: first }
  }
  // NumPy writes its header as a comment.
  if (above === -1) return { header: start > 0 && isNamed(rows[start - 1]) && rows[start - 1].cells.length === rows[start].cells.length ? rows[start - 1] : undefined, start }
  if (couldBeHeader(rows[above])) return { header: filledCount(rows[above]) === 1 && filledCount(rows[start]) > 1 && rows[start].cells.length > 1 && /\s/.test(firstCell(rows[above])) ? undefined : rows[above], start }
  // What is neither a header nor a value is a damaged row of data, and must not be dropped as a title.
  return { header: undefined, start: above }
}

function couldBeHeader (row: Row): boolean {
  return row.cells.some(cell => /\p{L}/u.test(cell)) && !row.cells.some(cell => isValue(cell) || /^[<>~≈$€£+-]?\s*\d/.test(cell) || (MISSING.test(cell) && /\p{L}/u.test(cell)))
}

function isUnitsRow (row: Row): boolean {
  return couldBeHeader(row) && row.cells.every(cell => cell.length <= 3 || /^[([].*[)\]]$/.test(cell) || knownUnit(cell) !== undefined) &&
    row.cells.some(cell => !/^[SFC]$/.test(cell) && unitInHeader(`time (${cell.replace(/[()[\]]/g, '')})`) !== undefined)
}

function isRule (row: Row): boolean {
  return /^[-=_:+ ]{3,}$/.test(row.cells.join(''))
}

function isSummary (row: Row): boolean {
  const cell = firstCell(row)
  // A row with a state is a unit, even one that is called Max.
  return /^[a-z]{2}/i.test(cell) && SUMMARY.test(plainWords(cell.replace(/[:=][\s\d.,]*$/, ''))) && !row.cells.some(other => stateOfWord(other) !== undefined)
}

function isFootnote (row: Row): boolean {
  const text = row.cells.join(' ').trim()
  return isRule(row) || /^\(\d+ rows?( affected)?\)$/.test(text) ||
    (/^[*(\s]*\p{L}.*[\s:]/u.test(text) && !row.cells.some(cell => looksLikeNumber(cell) || stateOfWord(cell) !== undefined) && !/\d\s*\p{L}{0,6}$/u.test(text.replace(/\d{4}-\d\d-\d\d.*|:.*/, '')) && !mentionsSurvivors(text))
}

function repeats (row: Row, header: Row | undefined): boolean {
  return header !== undefined && row.cells.length === header.cells.length && row.cells.every((cell, index) => cell === header.cells[index])
}

function filledColumns ({ file, delimiter }: Table, names: readonly string[], rows: readonly Row[]): Column[] {
  const filled = new Set<number>()
  for (const row of rows) {
    if (row.cells.length > MAX_COLUMNS) throw new InputError(`there are more than ${MAX_COLUMNS} columns`, 'Give each unit or time a row, not a column.', { file, line: row.line })
    row.cells.forEach((cell, index) => { if (cell !== '') filled.add(index) })
    if (delimiter === ',' && names.length > 1 && /^\d+$/.test(cellAt(row, names.length))) {
      throw new InputError('this row has more cells than the header has names',
        'Name every column. A number with a comma in it needs quotes around it, or semicolons between the columns.', { file, line: row.line })
    }
  }
  return [...filled].sort((one, other) => one - other).map(index => {
    const name = (names[index] ?? '').replace(/^#\s*(?=\S)/, match => roleOf(names[index]) === 'time' ? '' : match)
    return { index, name, role: roleOf(name), label: `column ${columnLetter(index)}${name === '' ? '' : ` (${quote(name)})`}` }
  })
}

function lines (rows: readonly Row[]): string {
  const listed = rows.slice(0, 5).map(row => row.line).join(', ')
  return `${rows.length === 1 ? 'line' : 'lines'} ${listed}${rows.length > 5 ? ` and ${rows.length - 5} more` : ''}`
}

/** The unit that the time column's header states, or else a column that repeats it in every row. */
export function statedUnit (layout: Layout, time: Column): { unit: string | undefined, column: Column | undefined } {
  const { rows, file, place } = layout
  const inHeader = unitInHeader(time.name)
  if (inHeader === undefined && hasScale(time.name)) {
    throw new InputError(`the header of ${time.label} gives a factor but no unit`, 'Write the times in full, or name the unit too, as in "1000 cycles".', place)
  }
  const isUnitName = (name: string): boolean => /^((time|life) )?(units?|uom|einheit)$/.test(plainWords(name))
  const column = layout.columns.find(({ name, index }) => index !== time.index &&
    (isUnitName(name) || name === '') && rows.every(row => knownUnit(cellAt(row, index)) !== undefined && (/^h$|../i.test(cellAt(row, index)) || /^[sdy]$/.test(cellAt(row, index)))))
  if (column === undefined) return { unit: inHeader, column }
  const unit = inHeader ?? knownUnit(cellAt(rows[0], column.index))
  const other = rows.find(row => knownUnit(cellAt(row, column.index)) !== unit)
  if (other !== undefined) throw new InputError(`${column.label} gives this row another unit than the rest of the file has`, 'Convert all the times to one unit.', { file, line: other.line })
  return { unit, column }
}

/** Why a cell that should hold a time is no number. It never repeats the cell, which may be secret. */
export function notATime (cell: string, noun: string, place: Place): InputError {
  if (isDateOrClock(cell)) {
    return new InputError(`this ${noun} is a date or a clock time`, 'Give the time since the start as a plain number, such as hours. In a spreadsheet, subtract the start and format the result as a number.', place)
  }
  if (cell === '#FORMULA!') return new InputError(`this ${noun} is a formula that was never calculated`, 'Open the workbook in a spreadsheet, and save it.', place)
  if (isMissing(cell)) return new InputError(`this ${noun} is missing, infinite or a spreadsheet error`, 'Fill it in, or remove the row if it stands for nothing.', place)
  if (/^[\d.,\s]+\p{L}+\.?$/u.test(cell)) return new InputError(`this ${noun} has letters after its number`, 'Write only the number. Put a unit in the header, and a state in a column of its own.', place)
  return new InputError(`this ${noun} is not a number`, 'Write only the number. Start a line with # to make it a comment.', place)
}
