// What kind of thing a cell or a row is, judged by itself.
import { mentionsSurvivors, plainWords, unitInHeader } from './column-names.ts'
import { stateOfWord } from './state-words.ts'
import { either } from '../formats/patterns.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import type { Row } from '../formats/tables/table.ts'
import { knownUnit } from '../units.ts'

const MISSING =
  /^(#?(n\/?a|n\.a\.|nan|null|none|missing|unknown|-?inf|infinity)|#[\w/]+[!?]|[-–—?.*]+)$/i
const STATISTIC =
  'totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|min|max|minimum|maximum|' +
  'st ?dev|std|std dev|standard deviation|sd|count|mttf|mtbf'
const SUMMARY = new RegExp(
  `^((grand|sub) ?)?(${STATISTIC})( (time|life|hours|cycles|units|failures))?$`
)
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)'
const DATE_OR_CLOCK = either(
  /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}/i,
  /^\d{4}-\d\d$/,
  /^\d+:\d\d/,
  new RegExp(`^\\d{1,2}[-. ]+${MONTH}`),
  new RegExp(`^${MONTH}[a-z]*[-. ]+\\d`)
)

export const isMissing = (cell: string): boolean => cell === '' || MISSING.test(cell)
export const isDateOrClock = (cell: string): boolean =>
  DATE_OR_CLOCK.test(cell) && !looksLikeNumber(cell)
export const isValue = (cell: string): boolean => looksLikeNumber(cell) || isDateOrClock(cell)
export const firstCell = (row: Row): string => row.cells.find(cell => cell !== '') ?? ''
const isMissingWord = (cell: string): boolean => MISSING.test(cell) && /\p{L}/u.test(cell)

/** Neither #N/A nor a unit numbered #12 starts a comment. */
export function isComment({ cells }: Row): boolean {
  return (
    /^(#|\/\/)/.test(cells[0]) &&
    !MISSING.test(cells[0]) &&
    !(/^#\d+$/.test(cells[0]) && cells.length > 1)
  )
}

/** A damaged value, such as "12h" or "NA", is not a name. */
export function couldBeHeader({ cells }: Row): boolean {
  return (
    cells.some(cell => /\p{L}/u.test(cell)) &&
    !cells.some(cell => isValue(cell) || /^[<>~≈$€£+-]?\s*\d/.test(cell) || isMissingWord(cell))
  )
}

export function isUnitsRow(row: Row): boolean {
  if (row.cells.every(cell => /^([([]?[-–%][)\]]?)?$/.test(cell))) return true
  const couldBeUnit = (cell: string): boolean =>
    cell.length <= 3 || /^[([].*[)\]]$/.test(cell) || knownUnit(cell) !== undefined
  const isUnit = (cell: string): boolean =>
    !/^[SFC]$/.test(cell) && unitInHeader(`time (${cell.replace(/[()[\]]/g, '')})`) !== undefined
  return couldBeHeader(row) && row.cells.every(couldBeUnit) && row.cells.some(isUnit)
}

export function isRule(row: Row): boolean {
  return /^[-=_:+ ]{3,}$/.test(row.cells.join(''))
}

export function isSummary(row: Row): boolean {
  const cell = firstCell(row)
  // A row with a state is a unit, even one that is called Max.
  return (
    /^[a-z]{2}/i.test(cell) &&
    SUMMARY.test(plainWords(cell.replace(/[:=][\s\d.,]*$/, ''))) &&
    !row.cells.some(other => stateOfWord(other) !== undefined)
  )
}

function isDatum(cell: string): boolean {
  return looksLikeNumber(cell) || isMissingWord(cell) || stateOfWord(cell) !== undefined
}

export function isFootnote(row: Row): boolean {
  const text = row.cells.join(' ').trim().slice(0, 1000)
  if (isRule(row) || /^\(\d+ rows?( affected)?\)$/.test(text)) return true
  const isPhrase = /^[*(\s]*\p{L}.*[\s:]/u.test(text)
  if (!isPhrase || row.cells.some(isDatum)) return false
  const opening = text.replace(/\d{4}-\d\d-\d\d.*|:.*/, '')
  const endsInNumber = /\d\s*\p{L}{0,6}$/u.test(opening)
  return !endsInNumber && !mentionsSurvivors(text)
}

export function repeats(row: Row, header: Row | undefined): boolean {
  return (
    header !== undefined &&
    row.cells.length === header.cells.length &&
    row.cells.every((cell, index) => cell === header.cells[index])
  )
}
