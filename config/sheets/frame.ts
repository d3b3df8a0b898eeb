// Tells a table's header and data from what stands around them, and applies the owner's choices.
import { refusal } from '../../reliability/diagnostic.ts'
import { cellAt, columnLetter, type Row, type Table } from '../formats/tables/table.ts'
import { quote } from '../formats/wording.ts'
import { hasCells, isComment, lines } from './cells.ts'
import { findHeader, type Header } from './header.ts'
import {
  applyWhere,
  columnsCalled,
  declaredColumns,
  ignoredColumns,
  splitIgnoredLines
} from './selection.ts'
import type { Column, Frame, Reading, Vocabulary } from './sheet.ts'
import { pickTables, splitTables, TABLE, titlesBetween } from './stacked-tables.ts'

const MAX_COLUMNS = 1000

type Aside = 'a comment' | 'a remark' | 'a total or a summary' | 'a footnote' | 'the header again'

/** Undefined if the table has no row of data. */
export function frameOf<Said extends Reading>(
  whole: Table,
  reading: Said,
  vocabulary: Vocabulary
): Frame<Said> | undefined {
  const { file } = whole
  const { kept, skipped } = splitIgnoredLines(whole.rows, reading)
  const { rows: cut, beside } = vocabulary.cutSideCells?.(kept) ?? { rows: kept, beside: [] }
  const table = { ...whole, rows: cut }
  const named = Object.values(reading.columns ?? {}).filter(heading => heading !== undefined)
  const found = findHeader(cut, vocabulary, named)
  const { header, titles } = found
  const { allRows, asides } = sortBody(found, vocabulary)
  if (allRows.length === 0) return undefined
  const asidesOf = (...kinds: Aside[]): Row[] => kinds.flatMap(kind => asides.get(kind) ?? [])
  const allColumns = columnsOf(table, headingsOf(table, found, allRows, vocabulary), allRows)
  const place = { file, line: header?.line }
  const repeatedHeaders = asidesOf('the header again')
  const sheet = { file, table, reading, header, place, allColumns, allRows, repeatedHeaders }

  const { [TABLE]: numbers, ...onColumns } = reading.where ?? {}
  const wanted = columnsCalled(allColumns, TABLE).length > 0 ? undefined : numbers
  const isTitle = vocabulary.isTitle ?? (() => wanted !== undefined)
  const between = new Set(titlesBetween(sheet).filter(isTitle))
  const untitled = between.size === 0 ? allRows : allRows.filter(row => !between.has(row))
  const partings = [...asidesOf('the header again', 'a comment', 'a remark'), ...between]
  const tables = splitTables(untitled, partings, skipped)
  const tableRows = wanted === undefined ? untitled : pickTables(sheet, tables, wanted)
  const { rows, filters } = applyWhere(sheet, tableRows, wanted ? onColumns : reading.where)
  const ignored = ignoredColumns(sheet)
  const columns = allColumns.filter(
    column => !ignored.includes(column) && vocabulary.isCandidate(column, filters.includes(column))
  )
  const declared = declaredColumns(sheet)
  // Beside a longer table that is ignored, the last rows hold nothing that is read.
  const read = [...columns, ...Object.values(declared)]
  const isRead = (row: Row): boolean => read.some(({ index }) => cellAt(row, index) !== '')
  const remarks = [...titles, ...asidesOf('a comment', 'a remark', 'a footnote'), ...between]
  return {
    ...sheet,
    columns,
    declared,
    filters,
    ignored,
    rows: ignored.length > 0 && rows.some(isRead) ? rows.filter(isRead) : rows,
    tableRows,
    titles,
    footnotes: asidesOf('a footnote'),
    remarks: [...new Set(remarks), ...beside],
    summaries: asidesOf('a total or a summary'),
    tableStarts: wanted === undefined ? tables.slice(1).map(([{ line }]) => line) : [],
    notes: [
      ...table.notes,
      ...skippedNote('a title', titles),
      header === undefined ? 'There is no header.' : `The header is on line ${header.line}.`,
      ...[...asides].flatMap(([kind, some]) => skippedNote(kind, some)),
      ...skippedNote('cells beside the table', beside),
      ...(wanted === undefined ? [] : ['Only the tables that "where" asks for are read.']),
      ...filters.map(({ label }) => `Only the rows that "where" asks for in ${label} are read.`)
    ]
  }
}

const skippedNote = (kind: string, rows: readonly Row[]): string[] =>
  rows.length === 0 ? [] : [`Skipped as ${kind}: ${lines(rows)}.`]

/** Parts the rows of data from the others, which are listed by what they are. */
function sortBody(
  { header, body }: Header,
  { isData, isRemark, isSummary, isFootnote }: Vocabulary
): { allRows: Row[]; asides: Map<Aside, Row[]> } {
  const mayTrail = (row: Row): boolean =>
    isFootnote?.(row, body[0]) || isSummary?.(row) || isComment(row)
  let end = body.length
  while (end > 1 && mayTrail(body[end - 1])) end--
  const kindOf = (row: Row, index: number): Aside | undefined => {
    if (hasCells(row, header?.cells) && index < end) return 'the header again'
    if (isData?.(row)) return undefined
    if (isComment(row)) return 'a comment'
    if (isRemark?.(row)) return 'a remark'
    if (isSummary?.(row)) return 'a total or a summary'
    return index >= end ? 'a footnote' : undefined
  }
  const allRows: Row[] = []
  const asides = new Map<Aside, Row[]>()
  for (const [index, row] of body.entries()) {
    const kind = kindOf(row, index)
    if (kind === undefined) allRows.push(row)
    else if (asides.has(kind)) asides.get(kind)?.push(row)
    else asides.set(kind, [row])
  }
  return { allRows, asides }
}

/** NumPy writes its header as a comment, and R gives the names of the rows no heading. */
function headingsOf(
  { delimiter }: Table,
  { header, names }: Header,
  rows: readonly Row[],
  { areRowNames, isHeader }: Vocabulary
): readonly string[] {
  if (header === undefined) return names
  const uncommented = names[0].replace(/^# *(?=\S)/, '')
  // In "# failed", the sign means "number of".
  const isCommented = isHeader({ ...header, cells: [uncommented] })
  const headings = isCommented ? names.with(0, uncommented) : names
  if (!rows.every(({ cells }) => cells.length === names.length + 1)) return headings
  if (areRowNames !== undefined) return areRowNames(rows) ? ['', ...headings] : headings
  // Between commas, 1,5 and 2,5 could be numbers that were cut in two.
  const mayBeFromR = delimiter !== ',' && rows.length > 1
  const areNumbered = rows.every(({ cells }, index) => cells[0] === String(index + 1))
  return mayBeFromR && areNumbered ? ['#', ...headings] : headings
}

/** The columns that have a heading or anything in them. */
function columnsOf({ file }: Table, names: readonly string[], rows: readonly Row[]): Column[] {
  const filled = new Set<number>()
  let width = names.length
  for (const { cells, line } of rows) {
    width = Math.max(width, cells.length)
    if (cells.length > MAX_COLUMNS) {
      const problem = `there are more than ${MAX_COLUMNS} columns`
      throw refusal('too-large', problem, 'Give each record a row, not a column.', { file, line })
    }
    for (let index = 0; index < cells.length; index++) if (cells[index] !== '') filled.add(index)
  }
  const columns = Array.from({ length: width }, (_, index) => {
    const name = names[index] ?? ''
    const label = `column ${columnLetter(index)}${name === '' ? '' : ` (${quote(name)})`}`
    return { index, name, label, isEmpty: !filled.has(index) }
  })
  return columns.filter(({ name, isEmpty }) => name !== '' || !isEmpty)
}
