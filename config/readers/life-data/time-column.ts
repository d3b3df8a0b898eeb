// Finds the lifetimes, or the dates that give them, where the owner has not said.
import type { InputError } from '../../../reliability/input-error.ts'
import { looksLikeDate } from '../../formats/dates.ts'
import { cellAt } from '../../formats/tables/table.ts'
import type { Hint } from '../../rule.ts'
import { isDateOrClock } from '../../sheets/cells.ts'
import {
  filledCells,
  holdsDates,
  holdsFlags,
  holdsNumbers,
  isRowNumber,
  precedes,
  roughNumber
} from '../../sheets/contents.ts'
import { ifLikely, joinHints, refuse, say, toName } from '../../sheets/hints.ts'
import { preferring } from '../../sheets/selection.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { sameUnit } from '../../units.ts'
import { hasRole, isUnrelated, unitInHeader } from '../times/headings.ts'
import { unknownWordsIn } from '../times/known-words.ts'
import type { LifeFrame, Lifetimes } from './types.ts'

const INSTALLED = /\b(install\w*|fitted|start\w*|commission\w*|in service|einbau\w*)\b/
const REMOVED =
  /\b(remov\w*|replac\w*|dismantl\w*|retire\w*|scrap\w*|out of service|fail\w*|end|ausbau\w*|ausfall\w*)\b/
const CALENDAR = /^(year|month|week|day)\b|\b(year|jahr|baujahr)\b/
const ONE_COLUMN =
  'Failures and suspensions go in one column of times, with a column "state" of F and S beside it.'
/** The years 1900 to 2100; a spreadsheet's day numbers for 1982 to 2036; and dates such as 20240630. */
const CALENDAR_RANGES = [
  { from: 1900, to: 2100, what: 'calendar years', unit: 'years' },
  { from: 30_000, to: 50_000, what: "a spreadsheet's numbers for dates", unit: 'days' },
  { from: 19_000_101, to: 21_001_231, what: 'dates', unit: 'days' }
]

export function guessLifetimes(sheet: LifeFrame, free: readonly Column[]): Lifetimes {
  const named = free.filter(column => hasRole(column, 'time'))
  const numeric = named.filter(column => holdsNumbers(sheet.rows, column))
  // "Year" beside "hours" is a year of manufacture.
  const isCalendar = (column: Column): boolean =>
    CALENDAR.test(plainWords(column.name)) &&
    (numeric.length > 1 || calendarRange(sheet, column) !== undefined)
  const { unit } = sheet.reading
  const ages = numeric.filter(column => !isCalendar(column))
  const plain = preferring(ages, ({ name }) => unknownWordsIn(name, 'time', unit).length === 0)
  // Beside "Cycles", the entry's unit says that "Hours" is meant.
  const haveUnits = plain.every(({ name }) => unitInHeader(name) !== undefined)
  const likeliest = preferring(plain, ({ name }) => haveUnits && sameUnit(unitInHeader(name), unit))
  const dates = likeliest.length === 0 ? guessDates(sheet, free) : undefined
  if (dates !== undefined) return dates
  if (likeliest.length !== 1 && numeric.length > 1)
    throw twoTimes(sheet, likeliest.length > 1 ? likeliest : numeric)
  return { time: likeliest.at(0) ?? numeric.at(0) ?? named.at(0) ?? unnamedTime(sheet, free) }
}

function guessDates(sheet: Frame, free: readonly Column[]): Lifetimes | undefined {
  const { rows } = sheet
  // Where no unit has been removed yet, that column is empty.
  const isAwaited = ({ name, index }: Column): boolean =>
    REMOVED.test(plainWords(name)) && rows.every(row => cellAt(row, index) === '')
  // 20240105 is a number too, so there the heading must agree.
  const isCompact = (column: Column): boolean =>
    [INSTALLED, REMOVED].some(words => words.test(plainWords(column.name))) &&
    filledCells(rows, column).every(looksLikeDate)
  const isDated = (column: Column): boolean =>
    holdsDates(rows, column) || (!column.isEmpty && isCompact(column))
  const dates = sheet.allColumns.filter(
    column => (free.includes(column) && isDated(column)) || isAwaited(column)
  )
  if (dates.length < 2) return undefined
  const called = (pattern: RegExp): Column[] =>
    dates.filter(({ name }) => pattern.test(plainWords(name)))
  const [starts, ends] = [called(INSTALLED), called(REMOVED)]
  if (starts.length === 1 && ends.length === 1 && starts[0] !== ends[0])
    return { installed: starts[0], time: ends[0] }
  const couldBeTime = (column: Column): boolean =>
    hasRole(column, 'unknown') && column.name !== '' && holdsNumbers(rows, column)
  if (starts.length === 0 && free.some(couldBeTime)) return undefined
  const installed = starts.at(0) ?? dates[0]
  const [removed] = [...ends, ...dates].filter(column => column !== installed)
  const problem = 'the file has dates, and no column is named as the lifetimes'
  const hint = say`If a life runs from ${installed.label} to ${removed.label}, write
    ${toName(sheet, { installed, removed })}. Otherwise name the right two in that way.`
  throw refuse(sheet, 'missing-column', problem, hint)
}

const asInterval = (sheet: Frame, lastWorking: Column, time: Column): Hint =>
  say`If a failure lies between the two, write ${toName(sheet, { lastWorking, time })}.`

const asTimes = (sheet: Frame, columns: readonly Column[]): Hint =>
  joinHints(
    columns.slice(0, 4).map(time => toName(sheet, { time })),
    ' or '
  )

function twoTimes(sheet: Frame, [one, other]: readonly Column[]): InputError {
  const { rows } = sheet
  const problem = `both ${one.label} and ${other.label} could be the lifetimes`
  if (rows.every(row => cellAt(row, one.index) === '' || cellAt(row, other.index) === ''))
    return refuse(sheet, 'ambiguous-column', problem, ONE_COLUMN)
  const isAlike =
    sameUnit(unitInHeader(one.name), unitInHeader(other.name)) ||
    one.name.startsWith(other.name.slice(0, -1))
  const couldBeInterval = isAlike && one.name !== other.name && precedes(rows, one, other)
  const hint = joinHints([
    ifLikely(!couldBeInterval, say`Say which, with ${asTimes(sheet, [one, other])}.`),
    couldBeInterval ? asInterval(sheet, one, other).text : '',
    'If they are readings of a meter, give their difference as the time.',
    "If they are two tables side by side, name one's columns and ignore the other's.",
    ONE_COLUMN
  ])
  return refuse(sheet, 'ambiguous-column', problem, hint)
}

function unnamedTime(sheet: LifeFrame, free: readonly Column[]): Column {
  const { rows, columns, reading } = sheet
  const hasCodes = reading.failedCode !== undefined || reading.states !== undefined
  const isFree = (column: Column): boolean =>
    hasRole(column, 'unknown') || (columns.length === 1 && hasRole(column, 'group'))
  const isOther = (column: Column): boolean =>
    (column === columns[0] && isRowNumber(rows, column)) || (hasCodes && holdsFlags(rows, column))
  const numeric = free.filter(column => holdsNumbers(rows, column))
  const dated = numeric.find(({ name }) => INSTALLED.test(plainWords(name)))
  if (dated !== undefined && calendarRange(sheet, dated)) throw datesAsNumbers(sheet, dated)
  const unnamed = numeric.filter(isFree)
  const candidates = unnamed.length > 1 ? unnamed.filter(column => !isOther(column)) : unnamed
  if (candidates.length === 1) return candidates[0]
  if (candidates.length > 1) throw severalUnnamed(sheet, candidates)
  // Reading this column fails with the cause.
  const unreadable =
    free.find(column => filledCells(rows, column).some(isDateOrClock)) ??
    free.find(column => hasRole(column, 'unknown') && (column.name === '' || free.length === 1))
  if (unreadable !== undefined) return unreadable
  throw noTime(
    sheet,
    numeric.filter(column => !holdsFlags(rows, column))
  )
}

function severalUnnamed(sheet: Frame, candidates: readonly Column[]): InputError {
  const { rows } = sheet
  const [one, other] = candidates
  const choices = candidates.filter(column => !holdsFlags(rows, column))
  const problem = `${one.label} and ${other.label} both hold numbers, and no header says which are the lifetimes`
  const hint = joinHints([
    say`Name the lifetimes, with ${asTimes(sheet, choices.length > 0 ? choices : candidates)}.`,
    precedes(rows, one, other) && !holdsFlags(rows, one) ? asInterval(sheet, one, other) : '',
    one.name === ''
      ? 'If a comma is a decimal mark or separates thousands, add the header "time".'
      : ''
  ])
  return refuse(sheet, 'ambiguous-column', problem, hint)
}

function datesAsNumbers(sheet: Frame, { label }: Column): InputError {
  const problem = `${label} holds dates as numbers, and no column is named as the lifetimes`
  const hint =
    'Give the age of each unit in a column "time", or format its dates as dates, ' +
    'in columns "installed" and "removed".'
  return refuse(sheet, 'missing-column', problem, hint)
}

function noTime(sheet: Frame, numeric: readonly Column[]): InputError {
  const problem = 'no column is named as the lifetimes'
  const dated = numeric.find(({ name }) => /\b(date|datum)\b/.test(plainWords(name)))
  if (dated !== undefined) return datesAsNumbers(sheet, dated)
  const areByState = numeric.length > 1 && !numeric.some(isUnrelated)
  const choice =
    numeric.length > 0 && !areByState
      ? say`Name the one that holds them, with ${asTimes(sheet, numeric)}.`
      : 'Call that column "time".'
  return refuse(sheet, 'missing-column', problem, joinHints([choice, ONE_COLUMN]))
}

export function calendarRange(
  { rows }: Frame,
  column: Column
): (typeof CALENDAR_RANGES)[number] | undefined {
  return CALENDAR_RANGES.find(({ from, to }) =>
    rows.every(row => {
      const value = roughNumber(row, column)
      return Number.isNaN(value) ? row !== rows[0] : from <= value && value <= to
    })
  )
}
