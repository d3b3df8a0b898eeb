// Tells a parts list's header and rows from the titles, totals and footnotes around them.
import { InputError } from '../../../reliability/input-error.ts'
import { plainWords } from '../../components/column-names.ts'
import { parseMeasure, splitNumber } from '../../components/measure.ts'
import { parseDelimited } from '../../formats/tables/delimited-text.ts'
import { cellAt, readTable, type Row, type Table } from '../../formats/tables/table-file.ts'
import { firstCell, isComment, isRule, repeats } from '../../components/table-rows.ts'
import { decodeText, MEBIBYTE, readBytes } from '../../formats/text-file.ts'
import { NAME_HEADERS, readHeading } from './headings.ts'
import { asShown } from './sheets.ts'

const MAX_TITLE_ROWS = 200
const TOTAL = /^((grand|sub|system) ?)?(totals?|sum|summe|gesamt|σ)( |$)/

export const NAME_THE_COLUMNS =
  'Give it a header such as "Name,Failure rate (FIT)". A law is ' +
  'read from columns called rate, FIT, MTTF, MTBF, probability, or shape and scale.'

export interface Layout {
  readonly table: Table
  /** With the row of units below it, if there is one. */
  readonly header: Row
  readonly rows: readonly Row[]
  /** Titles, comments and footnotes. */
  readonly remarks: readonly Row[]
  readonly totals: readonly Row[]
}

interface Header {
  readonly header: Row
  readonly titles: readonly Row[]
  readonly body: readonly Row[]
}

/** A number, with or without a measure after it. */
export function isValue(cell: string): boolean {
  const split = splitNumber(cell)
  return split !== undefined && parseMeasure(split.rest) !== undefined
}

const width = (row: Row): number => row.cells.filter(cell => cell !== '').length
const lawColumns = ({ cells }: Row): number[] =>
  cells.flatMap((cell, index) => (readHeading(cell, undefined) === undefined ? [] : [index]))
const couldBeHeader = (row: Row): boolean =>
  width(row) > 1 && !row.cells.some(isValue) && lawColumns(row).length > 0

export async function layOutParts(file: string, wanted: ReadonlySet<string>): Promise<Layout> {
  for (const table of readings(await readTable(file))) {
    const found = findHeader(table.rows, wanted)
    if (found !== undefined) return sortRows(table, found, wanted)
  }
  throw new InputError('no header names a column of failure data', NAME_THE_COLUMNS, { file })
}

/** A delimiter is told by the plain numbers beside it, and "50 FIT" is none. */
function* readings(table: Table): Generator<Table> {
  yield table
  if (table.rows.some(row => row.stored !== undefined)) return
  const text = decodeText(readBytes(table.file, 128 * MEBIBYTE), table.file)
  for (const delimiter of ['\t', ';', ',']) {
    const stated = parseDelimited(`sep=${delimiter}\n${text}`, table.file)
    yield { ...stated, rows: stated.rows.map(row => ({ ...row, line: row.line - 1 })) }
  }
}

/** The last row that names a law, above the first value of one. */
function findHeader(rows: readonly Row[], wanted: ReadonlySet<string>): Header | undefined {
  let found: Header | undefined
  for (const [index, row] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    if (found !== undefined) {
      if (row.cells.some(cell => wanted.has(cell)) && !namesParts(row)) break
      if (row === found.body[0] && continuesHeader(row, found.header)) {
        found = { ...found, header: joined(found.header, row), body: rows.slice(index + 1) }
        continue
      }
      const cells = lawColumns(found.header).map(column => cellAt(row, column))
      if (cells.some(cell => splitNumber(cell) !== undefined) && !couldBeHeader(row)) break
    }
    if (couldBeHeader(row) && (found === undefined || outranks(row, found.header))) {
      found = { header: row, titles: rows.slice(0, index), body: rows.slice(index + 1) }
    }
  }
  return found
}

function namesParts({ cells }: Row): boolean {
  return cells.some(cell => NAME_HEADERS.some(matches => matches(cell)))
}

/** A part with no value yet may still have "FIT" in its unit column. */
function outranks(row: Row, header: Row): boolean {
  return namesParts(row) || (!namesParts(header) && width(row) >= width(header))
}

function continuesHeader(row: Row, header: Row): boolean {
  const below = lawColumns(header).map(column => cellAt(row, column))
  const isUnit = (cell: string): boolean =>
    /^[([]|^1 ?\/ ?\p{L}/u.test(cell) ||
    (cell !== '' && !isValue(cell) && parseMeasure(cell) !== undefined)
  if (below.some(isUnit)) return true
  const firstColumn = header.cells.findIndex(cell => cell !== '')
  const hasName = /[\p{L}\d]/u.test(cellAt(row, firstColumn))
  if (hasName || isRule(row)) return false
  // "10^-6/h" is a value as well as a unit.
  return row.cells.every(cell => !isValue(cell) || parseMeasure(cell) !== undefined)
}

function joined(header: Row, below: Row): Row {
  const length = Math.max(header.cells.length, below.cells.length)
  const lower = (column: number): string => cellAt(below, column).replace(/^[([]?[-–][)\]]?$/, '')
  const both = (column: number): string => `${cellAt(header, column)} ${lower(column)}`
  return { ...header, cells: Array.from({ length }, (_, column) => both(column).trim()) }
}

function sortRows(table: Table, found: Header, wanted: ReadonlySet<string>): Layout {
  const { header, titles, body } = found
  const rows: Row[] = []
  const remarks = [...titles]
  const totals: Row[] = []
  const laws = lawColumns(header)
  const isAnotherHeader = (row: Row): boolean =>
    couldBeHeader(row) &&
    laws.some(column => readHeading(cellAt(row, column), undefined)?.measure !== undefined)
  for (const row of body) {
    if (repeats(row, header) || isRule(row)) continue
    if (row.cells.some(cell => wanted.has(cell))) rows.push(row)
    else if (isRemark(row)) remarks.push(row)
    else if (TOTAL.test(plainWords(firstCell(row)))) totals.push(row)
    else if (!isAnotherHeader(row)) rows.push(row)
    else {
      const problem = `this is a second header, which differs from that on line ${header.line}`
      const hint = 'Put all the parts under one header. Each row may use columns of its own.'
      throw new InputError(problem, hint, { file: table.file, line: row.line })
    }
  }
  return { table, header, rows: rows.map(row => asShown(row, laws)), remarks, totals }
}

function isRemark(row: Row): boolean {
  if (isComment(row)) return true
  if (width(row) === 1) return !/^[\p{L}\d_.-]+$/u.test(firstCell(row))
  return /^(\*|notes?\b)|:$/i.test(firstCell(row)) || isProse(row)
}

/** A sentence that its own commas have cut into cells. */
const isProse = (row: Row): boolean =>
  firstCell(row).split(' ').length > 3 && row.cells.every(cell => splitNumber(cell) === undefined)
