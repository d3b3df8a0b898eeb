// Finds the header among the rows above the data.
import { plainWords, roleOf, unitInHeader } from './column-names.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import {
  couldBeHeader,
  firstCell,
  isComment,
  isDateOrClock,
  isRule,
  isUnitsRow,
  isValue
} from './table-rows.ts'
import { folded } from './selection.ts'
import { cellAt, type Row } from '../formats/tables/table.ts'

const MAX_TITLE_ROWS = 200

const width = (row: Row | undefined): number => row?.cells.filter(cell => cell !== '').length ?? 0
const wordCount = (row: Row): number => plainWords(firstCell(row)).split(' ').length
const timeColumns = (row: Row): number[] =>
  row.cells.flatMap((cell, index) => (roleOf(cell) === 'time' ? [index] : []))
const namesTime = (row: Row): boolean => couldBeHeader(row) && timeColumns(row).length > 0
const holdsNoData = (row: Row): boolean => isUnitsRow(row) || isRule(row) || isComment(row)
const endsData = (row: Row): boolean => couldBeHeader(row) || isComment(row)

interface Found {
  readonly header: Row | undefined
  /** The index of the first row of data. */
  readonly start: number
}

/** The header is guessed, unless that misses `headings` that the owner names and a row has them. */
export function findHeader(rows: readonly Row[], headings: readonly string[]): Found {
  const guess = guessHeader(rows)
  // A letter may name a column by its place, and be a state as well.
  const wanted = headings.filter(heading => !/^([Cc]olumn )?[A-Z]$/.test(heading)).map(folded)
  const hasAll = (row: Row | undefined): boolean =>
    wanted.every(heading => row?.cells.some(cell => folded(cell) === heading))
  const index = hasAll(guess.header) ? -1 : rows.slice(0, MAX_TITLE_ROWS).findIndex(hasAll)
  if (index === -1) return guess
  let start = index + 1
  while (start < rows.length && holdsNoData(rows[start])) start++
  return { header: rows[index], start }
}

function guessHeader(rows: readonly Row[]): Found {
  const { named, values } = scan(rows.slice(0, MAX_TITLE_ROWS))
  if (values === undefined) return { header: undefined, start: rows.length }
  const above = rows.slice(0, values).findLastIndex(row => !isComment(row) && !isRule(row))

  // A title such as "Life test of pumps" names a time too, and gives way to any header below it.
  const givesWay =
    named !== undefined &&
    width(rows[named]) === 1 &&
    (wordCount(rows[named]) > 2 || width(rows[values]) > 1) &&
    above > named &&
    couldBeHeader(rows[above]) &&
    !isUnitsRow(rows[above])
  if (named !== undefined && !givesWay) {
    let start = named + 1
    while (start < values && holdsNoData(rows[start])) start++
    return { header: unlessTitle(rows[named], rows[start]), start }
  }
  // NumPy writes its header as a comment.
  if (above === -1) {
    const comment = rows[values - 1]
    const isHeader = values > 0 && namesTime(comment) && width(comment) === width(rows[values])
    return { header: isHeader ? comment : undefined, start: values }
  }

  // What is neither a header nor a value is a damaged row of data, and must not be dropped as a
  // title.
  let start = couldBeHeader(rows[above]) ? values : above
  while (start > 0 && start <= above && !endsData(rows[start - 1])) start--
  const header = start === values ? rows[above] : rows[start - 1]
  if (header === undefined || isComment(header)) return { header: undefined, start }
  return { header: unlessTitle(header, rows[start]), start }
}

/** The first row of values, and the last row above it that names a time. */
function scan(top: readonly Row[]): { named: number | undefined; values: number | undefined } {
  let named: number | undefined
  for (const [index, row] of top.entries()) {
    if (isComment(row) && (width(row) === 1 || !namesTime(row))) continue
    const isDatedTitle =
      named === undefined &&
      width(row) === 1 &&
      isDateOrClock(firstCell(row)) &&
      index + 1 < top.length &&
      !isValue(firstCell(top[index + 1]))
    if (isValue(firstCell(row)) && !isDatedTitle) return { named, values: index }
    const hasTimeUnderName =
      named !== undefined &&
      width(top[named]) > 1 &&
      timeColumns(top[named]).some(column => looksLikeNumber(cellAt(row, column)))
    if (hasTimeUnderName) return { named, values: index }
    if (namesTime(row) && !(named !== undefined && isUnitsRow(row))) named = index
  }
  // No row starts with a value: each starts with a serial number, or the values are all damaged.
  const first = top.findIndex(row => !isComment(row) && row.cells.some(isValue))
  if (named !== undefined && (first === -1 || width(top[named]) > 1))
    return { named, values: named + 1 }
  if (first === -1) return { named, values: undefined }
  const isNamedAbove = named !== undefined && named < first
  return { named: isNamedAbove ? named : undefined, values: first }
}

/** A phrase in one cell does not head several columns. */
function unlessTitle(row: Row, firstOfData: Row | undefined): Row | undefined {
  const isPhrase = width(row) === 1 && wordCount(row) > 1
  const isTitle = isPhrase && width(firstOfData) > 1 && unitInHeader(firstCell(row)) === undefined
  return isTitle ? undefined : row
}
