// Tells the header and the rows of a table of times, which may have no header, from all else.
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import {
  firstCell,
  isComment,
  isDateOrClock,
  isDrawnLine,
  isMissingWord,
  isValue,
  textOf,
  widthOf
} from '../../sheets/cells.ts'
import type { HeaderRows, Vocabulary } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { knownUnit } from '../../units.ts'
import { mentionsSurvivors, roleOf, unitInHeader } from './headings.ts'
import { hasState } from './state-words.ts'

const STATISTIC =
  'totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|min|max|minimum|maximum|' +
  'st ?dev|std|std dev|standard deviation|sd|count|mttf|mtbf'
const SUMMARY = new RegExp(
  `^((grand|sub) ?)?(${STATISTIC})( (time|life|hours|cycles|units|failures))?$`
)

const wordCount = (row: Row): number => plainWords(firstCell(row)).split(' ').length
const timeColumns = (row: Row): number[] =>
  row.cells.flatMap((cell, index) => (roleOf(cell) === 'time' ? [index] : []))
const namesTime = (row: Row): boolean => couldBeHeader(row) && timeColumns(row).length > 0
const isRemarkOnly = (row: Row): boolean =>
  isComment(row) && (widthOf(row) === 1 || !namesTime(row))

export const TIMES_VOCABULARY: Omit<Vocabulary, 'isCandidate'> = {
  isHeader: row => !isRemarkOnly(row) && namesTime(row),
  startsData,
  withUnits,
  headerByPosition,
  isSummary,
  isFootnote
}

/** A damaged value, such as "12h" or "NA", is not a name. */
function couldBeHeader({ cells }: Row): boolean {
  return (
    cells.some(cell => /\p{L}/u.test(cell)) &&
    !cells.some(cell => isValue(cell) || /^[<>~≈$€£+-]?\s*\d/.test(cell) || isMissingWord(cell))
  )
}

function startsData(row: Row, header?: Row, next?: Row): boolean {
  if (isRemarkOnly(row)) return false
  const isDatedTitle =
    header === undefined &&
    widthOf(row) === 1 &&
    isDateOrClock(firstCell(row)) &&
    next !== undefined &&
    !isValue(firstCell(next))
  if (isValue(firstCell(row))) return !isDatedTitle
  if (header === undefined || widthOf(header) === 1) return false
  return timeColumns(header).some(column => looksLikeNumber(cellAt(row, column)))
}

function isUnitsRow(row: Row): boolean {
  if (row.cells.every(cell => /^([([]?[-–%][)\]]?)?$/.test(cell))) return true
  const couldBeUnit = (cell: string): boolean =>
    cell.length <= 3 || /^[([].*[)\]]$/.test(cell) || knownUnit(cell) !== undefined
  const isUnit = (cell: string): boolean =>
    !/^[SFC]$/.test(cell) && unitInHeader(`time (${cell.replace(/[()[\]]/g, '')})`) !== undefined
  return couldBeHeader(row) && row.cells.every(couldBeUnit) && row.cells.some(isUnit)
}

function withUnits(row: Row, names: readonly string[]): string[] | undefined {
  if (!isUnitsRow(row)) return undefined
  return names.map((name, index) => {
    const unit = cellAt(row, index).replace(/[()[\]]/g, '')
    return /[\p{L}%]/u.test(unit) ? `${name} (${unit})` : name
  })
}

/** The first row of values, where no row starts with one: each has a label, or all are damaged. */
function firstWithValue(top: readonly Row[], header: number | undefined): HeaderRows {
  const first = top.findIndex(row => !isComment(row) && row.cells.some(isValue))
  if (header !== undefined && (first === -1 || widthOf(top[header]) > 1))
    return { header, firstData: header + 1 }
  if (first === -1) return {}
  return { header: header !== undefined && header < first ? header : undefined, firstData: first }
}

function headerByPosition(top: readonly Row[], found: HeaderRows): HeaderRows {
  const { header, firstData } =
    found.firstData === undefined ? firstWithValue(top, found.header) : found
  if (firstData === undefined) return {}
  const isAside = (row: Row): boolean => isComment(row) || isDrawnLine(row)
  const above = top.slice(0, firstData).findLastIndex(row => !isAside(row))
  // A title such as "Life test of pumps" names a time too, and gives way to any header below it.
  const givesWay =
    header !== undefined &&
    widthOf(top[header]) === 1 &&
    (wordCount(top[header]) > 2 || widthOf(top[firstData]) > 1) &&
    above > header &&
    couldBeHeader(top[above]) &&
    !isUnitsRow(top[above])
  if (header !== undefined && !givesWay) {
    let start = header + 1
    while (start < firstData && (isAside(top[start]) || isUnitsRow(top[start]))) start++
    return unlessTitle(top, header, start)
  }
  if (above === -1) return { firstData }
  if (couldBeHeader(top[above])) return unlessTitle(top, above, firstData)
  // What is neither a header nor a value is a damaged row of data, and must not pass for a title.
  const last = top.slice(0, above).findLastIndex(row => couldBeHeader(row) || isComment(row))
  if (last === -1 || isComment(top[last])) return { firstData: last + 1 }
  return unlessTitle(top, last, last + 1)
}

/** A phrase in one cell does not head several columns. */
function unlessTitle(top: readonly Row[], header: number, firstData: number): HeaderRows {
  const row = top[header]
  const isPhrase = widthOf(row) === 1 && wordCount(row) > 1
  const isTitle = isPhrase && widthOf(top[firstData]) > 1 && !unitInHeader(firstCell(row))
  return { header: isTitle ? undefined : header, firstData }
}

function isSummary(row: Row): boolean {
  const cell = firstCell(row)
  // A row with a state is a unit, even one that is called Max.
  return (
    /^[a-z]{2}/i.test(cell) &&
    SUMMARY.test(plainWords(cell.replace(/[:=][\s\d.,]*$/, ''))) &&
    !hasState(row)
  )
}

function isFootnote(row: Row, firstRow: Row): boolean {
  const text = textOf(row)
  if (isDrawnLine(row) || /^\(\d+ rows?( affected)?\)$/.test(text)) return true
  // A line that explains a mark is no unit, even if it speaks of survivors.
  if (/^[*+] ?(=|means|denotes|indicates|marks) ?\p{L}\D*$/u.test(text)) return true
  const isPhrase = /^[*(\s]*\p{L}.*[\s:]/u.test(text)
  const isDatum = (cell: string, index: number): boolean =>
    looksLikeNumber(cell) ||
    isMissingWord(cell) ||
    (isDateOrClock(cell) && isDateOrClock(cellAt(firstRow, index)))
  if (!isPhrase || row.cells.some(isDatum) || hasState(row)) return false
  const opening = text.replace(/\d{4}-\d\d-\d\d.*|:.*/, '')
  const endsInNumber = /\d\s*\p{L}{0,6}$/u.test(opening)
  return !endsInNumber && !mentionsSurvivors(text)
}
