// From a file to the rows and columns that its owner wants read.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt, readTable, type Row, type Table } from '../../formats/tables/table-file.ts'
import { mentionsSurvivors } from '../column-names.ts'
import type { Reading } from '../reading.ts'
import { applyWhere, columnCalled, columnsCalled } from '../selection.ts'
import { type Column, columnNamed, type Layout, layOut, lines } from '../table-layout.ts'
import { firstCell, isComment, isMissing, isValue } from '../table-rows.ts'
import { ignoreRowsHint, whereHint } from './hints.ts'
import { splitSideCells } from './side-cells.ts'

const LINES = /^(?:line|row)s? +(\d+)(?: *(?:-|–|to) *(\d+))?$/i
/** In `where`, it picks among tables that stand one below another. */
const TABLE = 'table'

export type LifeReading = Reading & { readonly unit?: string }

export interface Sheet extends Layout {
  readonly table: Table
  readonly reading: LifeReading
  /** Every column, while `columns` has only those that `where` and `ignore` leave to explain. */
  readonly headings: readonly Column[]
  /** Before `where`. */
  readonly allRows: readonly Row[]
}

export function warn({ file, warnings }: Sheet, text: string, line?: number): void {
  warnings.push(`${file}${line === undefined ? '' : `, line ${line}`}: ${text}`)
}

export async function openSheet(file: string, reading: LifeReading): Promise<Sheet> {
  const whole = await readTable(file, { sheet: reading.sheet })
  const ignoredNames = (reading.ignore ?? []).filter(name => !LINES.test(name))
  const named = Object.values(reading.columns ?? {})
  const lineByLine = sortByIgnore(whole.rows, reading)
  const { rows, beside } = splitSideCells(lineByLine.kept)
  const table = { ...whole, rows }
  const layout = layOut(table, {
    headings: named,
    remedy: skipped => `; if that is right, write ${ignoreRowsHint(reading, skipped)}`
  })
  if (layout.rows.length === 0)
    throw new InputError(
      'the file holds no lifetimes',
      'Give each tested unit a row, with its time as a plain number.',
      { file }
    )
  if (beside.length > 0) layout.notes.push(`Skipped as cells beside the table: ${lines(beside)}.`)

  const headings = withEmptyColumns(layout, table)
  const all: Sheet = { ...layout, table, reading, headings, allRows: layout.rows }
  const { [TABLE]: tables, ...conditions } = reading.where ?? {}
  const isColumn = columnsCalled(headings, TABLE).length > 0
  const stacked = pickTables(all, lineByLine.ignored, isColumn ? undefined : tables)
  const kept = applyWhere({ ...stacked, columns: headings }, isColumn ? reading.where : conditions)
  for (const column of kept.columns) warnOfBlanks(stacked, column, kept.rows)
  const ignored = ignoredNames.flatMap(name => {
    const found = columnsCalled(headings, name)
    return found.length > 0 ? found : columnCalled({ ...layout, columns: headings }, name, 'ignore')
  })
  layout.notes.push(...kept.notes, ...ignored.map(({ label }) => `Ignored, as asked: ${label}.`))
  const columns = layout.columns.filter(column => !ignored.includes(column) && !isSettled(column))
  // A condition on the states or the times leaves them their part.
  function isSettled(column: Column): boolean {
    return kept.columns.includes(column) && ['unknown', 'label', 'group'].includes(column.role)
  }
  const isRead = (row: Row): boolean => columns.some(({ index }) => cellAt(row, index) !== '')
  const sheet = {
    ...all,
    columns,
    rows: ignored.length > 0 && kept.rows.some(isRead) ? kept.rows.filter(isRead) : kept.rows,
    remarks: [...stacked.remarks, ...beside]
  }
  warnOfPooling(sheet, stacked.starts)
  return sheet
}

function sortByIgnore(
  rows: readonly Row[],
  { ignore = [] }: Reading
): Record<'kept' | 'ignored', readonly Row[]> {
  const ranges = ignore.flatMap(name => {
    const [, from, to = from]: ReadonlyArray<string | undefined> = LINES.exec(name) ?? []
    return from === undefined ? [] : [{ from: Number(from), to: Number(to) }]
  })
  if (ranges.length === 0) return { kept: rows, ignored: [] }
  const isIgnored = ({ line }: Row): boolean =>
    ranges.some(({ from, to }) => from <= line && line <= to)
  return { kept: rows.filter(row => !isIgnored(row)), ignored: rows.filter(isIgnored) }
}

/** An owner may name a column that is still empty, such as the dates of removal. */
function withEmptyColumns({ columns, place }: Layout, { rows }: Table): Column[] {
  const names = rows.find(({ line }) => line === place.line)?.cells ?? []
  const isListed = (index: number): boolean =>
    columns.some(column => column.index === index || column.name === names[index])
  const empty = names.flatMap((name, index) =>
    name === '' || isListed(index) ? [] : [columnNamed(name, index)]
  )
  return [...columns, ...empty]
}

function isLoneText(row: Row): boolean {
  return (
    row.cells.filter(cell => cell !== '').length === 1 &&
    /^\P{N}/u.test(firstCell(row)) &&
    !isValue(firstCell(row))
  )
}

/** The line on which each table after the first starts: at a title, or at the header again. */
function pickTables(
  sheet: Sheet,
  ignored: readonly Row[],
  wanted: readonly string[] | undefined
): Sheet & { starts: number[] } {
  const { repeatedHeaders, table, file } = sheet
  const again = new Set(repeatedHeaders)
  const followsGap = (row: Row, index: number): boolean =>
    sheet.columns.length > 1 &&
    index > 0 &&
    table.rows[index - 1].line < row.line - 1 &&
    row.line > sheet.rows[0].line
  // One that speaks of survivors gives the state of the rows below it, and must not be skipped.
  const isTitle = (row: Row, index: number): boolean =>
    (again.has(table.rows[index + 1]) || followsGap(row, index)) &&
    isLoneText(row) &&
    !mentionsSurvivors(firstCell(row)) &&
    row.line < sheet.rows[sheet.rows.length - 1].line
  const titles = new Set(table.rows.filter(isTitle))
  const rows = titles.size === 0 ? sheet.rows : sheet.rows.filter(row => !titles.has(row))
  // To skip a title is not to say that the rows on its two sides are one test.
  const skippedTitles = ignored.filter(row => isLoneText(row) && !isMissing(firstCell(row)))
  const comments = sheet.remarks.filter(isComment)
  const breaks = [...again, ...titles, ...skippedTitles, ...comments].map(({ line }) => line)
  breaks.sort((one, other) => one - other)
  const tables: Row[][] = []
  let passed = 0
  for (const row of rows) {
    const before = passed
    while (breaks[passed] < row.line) passed++
    if (passed > before || tables.length === 0) tables.push([])
    tables[tables.length - 1].push(row)
  }
  const remarks = [...new Set([...sheet.remarks, ...titles])]
  if (wanted === undefined)
    return { ...sheet, rows, remarks, starts: tables.slice(1).map(([{ line }]) => line) }
  if (wanted.some(number => !/^[1-9]\d*$/.test(number) || Number(number) > tables.length))
    throw new InputError(
      `"where" asks for a table that is not among the ${tables.length} in this file`,
      'Count the tables from the top, starting with 1.',
      { file }
    )
  const chosen = tables.filter((_, index) => wanted.includes(String(index + 1)))
  sheet.notes.push('Only the tables that "where" asks for are read.')
  return { ...sheet, rows: chosen.flat(), remarks, starts: [] }
}

function warnOfPooling(sheet: Sheet, starts: readonly number[]): void {
  const [first, last] = [sheet.rows[0].line, sheet.rows[sheet.rows.length - 1].line]
  const start = starts.find(line => first < line && line <= last)
  if (start === undefined) return
  const numbers = Array.from({ length: starts.length + 1 }, (_, index) => String(index + 1))
  const toPool =
    numbers.length > 20 ? 'remove those lines' : `write ${whereHint(sheet, TABLE, numbers)}`
  warn(
    sheet,
    'a title, a comment or the header again starts another table here, and all are pooled as one ' +
      `test; to read only the first, write ${whereHint(sheet, TABLE, ['1'])}, or give another's ` +
      `number; if they are one test, ${toPool}`,
    start
  )
}

/** A value written once for several rows, as in merged cells, keeps only the first of them. */
function warnOfBlanks(sheet: Sheet, column: Column, kept: readonly Row[]): void {
  const isBlank = (row: Row): boolean => cellAt(row, column.index) === ''
  const blanks = kept.some(isBlank) ? [] : sheet.rows.filter(isBlank)
  if (blanks.length > 0)
    warn(
      sheet,
      `"where" leaves out ${lines(blanks)}, where ${column.label} is blank; fill it in, ` +
        `or if that is right write ${ignoreRowsHint(sheet.reading, blanks)}`
    )
}
