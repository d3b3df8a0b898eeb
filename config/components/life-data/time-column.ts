// Finds the lifetimes, or the dates that give them, where the owner has not said.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt } from '../../formats/tables/table.ts'
import { sameUnit } from '../../units.ts'
import { plainWords, unitInHeader } from '../column-names.ts'
import type { Column } from '../table-layout.ts'
import { isDateOrClock } from '../table-rows.ts'
import {
  filledCells,
  holdsDates,
  holdsFlags,
  holdsNumbers,
  isRowNumber,
  precedes,
  roughNumber
} from './contents.ts'
import { columnsHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'

const INSTALLED = /\b(install\w*|fitted|start\w*|commission\w*|in service|einbau\w*)\b/
const REMOVED = /\b(remov\w*|replac\w*|fail\w*|end|ausbau\w*|ausfall\w*)\b/
const CALENDAR = /^(year|month|week|day)\b|\b(year|jahr|baujahr)\b/
const NOT_AN_AGE =
  /\b(log|log10|ln|remaining|residual|repair|downtime|since|mean|average)\b(?! new)/
const ONE_COLUMN =
  'Failures and suspensions go in one column of times, with a column "state" of F and S beside it.'
/** The years 1900 to 2100; a spreadsheet's day numbers for 1982 to 2036; and dates such as 20240630. */
const CALENDAR_RANGES = [
  { from: 1900, to: 2100, what: 'calendar years', unit: 'years' },
  { from: 30_000, to: 50_000, what: "a spreadsheet's numbers for dates", unit: 'days' },
  { from: 19_000_101, to: 21_001_231, what: 'dates', unit: 'days' }
]

/** With `installed`, `time` holds the dates of removal. */
export interface Lifetimes {
  readonly time: Column
  readonly installed?: Column
}

export function guessLifetimes(sheet: Sheet, free: readonly Column[]): Lifetimes {
  const { rows } = sheet
  const named = free.filter(({ role }) => role === 'time')
  const numeric = named.filter(column => holdsNumbers(rows, column))
  // "Year" beside "hours" is a year of manufacture.
  const isCalendar = (column: Column): boolean =>
    CALENDAR.test(plainWords(column.name)) &&
    (numeric.length > 1 || calendarRange(sheet, column) !== undefined)
  const likeliest = numeric.filter(column => !isCalendar(column))
  if (likeliest.length === 0) {
    const dates = guessDates(sheet, free)
    if (dates !== undefined) return dates
  }
  if (likeliest.length !== 1 && numeric.length > 1)
    throw twoTimes(sheet, likeliest.length > 1 ? likeliest : numeric)
  const time = likeliest.at(0) ?? numeric.at(0) ?? named.at(0) ?? unnamedTime(sheet, free)
  checkNotCalendar(sheet, time)
  if (NOT_AN_AGE.test(plainWords(time.name)))
    warn(
      sheet,
      `${time.label} is read as the age of each unit, but its name suggests something else; ` +
        `give the ages, or if these are the ages, write ${columnsHint(sheet, { time })}`
    )
  return { time }
}

function guessDates(sheet: Sheet, free: readonly Column[]): Lifetimes | undefined {
  // Where no unit has been removed yet, that column is empty.
  const isAwaited = (column: Column): boolean =>
    REMOVED.test(plainWords(column.name)) &&
    sheet.rows.every(row => cellAt(row, column.index) === '')
  const dates = sheet.headings.filter(
    column => (free.includes(column) && holdsDates(sheet.rows, column)) || isAwaited(column)
  )
  if (dates.length < 2) return undefined
  const called = (pattern: RegExp): Column[] =>
    dates.filter(({ name }) => pattern.test(plainWords(name)))
  const [starts, ends] = [called(INSTALLED), called(REMOVED)]
  if (starts.length === 1 && ends.length === 1 && starts[0] !== ends[0])
    return { installed: starts[0], time: ends[0] }
  if (
    free.some(
      column => column.role === 'unknown' && column.name !== '' && holdsNumbers(sheet.rows, column)
    )
  )
    return undefined
  const installed = starts.at(0) ?? dates[0]
  const removed = [...ends, ...dates].find(column => column !== installed)
  throw new InputError(
    'the file has dates, and no column is named as the lifetimes',
    `If a life runs from ${installed.label} to ${removed?.label}, write ` +
      `${columnsHint(sheet, { installed, removed })}. Otherwise name the right two in that way.`,
    sheet.place
  )
}

function twoTimes(sheet: Sheet, [one, other]: readonly Column[]): InputError {
  const { rows } = sheet
  const isSplit = rows.every(
    row => cellAt(row, one.index) === '' || cellAt(row, other.index) === ''
  )
  const isAlike =
    sameUnit(unitInHeader(one.name), unitInHeader(other.name)) ||
    one.name.startsWith(other.name.slice(0, -1))
  const asInterval =
    isAlike && one.name !== other.name && precedes(rows, one, other)
      ? ` If a failure lies between the two, write ${columnsHint(sheet, { lastWorking: one, time: other })}.`
      : ''
  const choice =
    `Say which, with ${columnsHint(sheet, { time: one })} or ${columnsHint(sheet, { time: other })}.` +
    `${asInterval} If they are readings of a meter, give their difference as the time. ` +
    "If they are two tables side by side, name one's columns and ignore the other's."
  return new InputError(
    `both ${one.label} and ${other.label} could be the lifetimes`,
    isSplit ? ONE_COLUMN : `${choice} ${ONE_COLUMN}`,
    sheet.place
  )
}

function unnamedTime(sheet: Sheet, free: readonly Column[]): Column {
  const { rows, columns, place, reading } = sheet
  const hasCodes = reading.failedCode !== undefined || reading.states !== undefined
  let candidates = free.filter(
    column =>
      (column.role === 'unknown' || (columns.length === 1 && column.role === 'group')) &&
      holdsNumbers(rows, column)
  )
  if (candidates.length > 1)
    candidates = candidates.filter(
      column =>
        !(column === columns[0] && isRowNumber(rows, column)) &&
        !(hasCodes && holdsFlags(rows, column))
    )
  if (candidates.length === 1) {
    const [time] = candidates
    const toSettle = `if that is right, write ${columnsHint(sheet, { time })}`
    if (time.name !== '' && columns.length > 1)
      warn(
        sheet,
        `${time.label} is read as the lifetimes, being the only one that could be; ${toSettle}`
      )
    else if (/\d/.test(time.name))
      warn(
        sheet,
        'taken as a header although it has digits; if it is a lifetime, write only the number',
        place.line
      )
    return time
  }
  if (candidates.length > 1) {
    const choices = candidates.filter(column => !holdsFlags(rows, column)).slice(0, 4)
    const hints = (choices.length > 0 ? choices : candidates).map(time =>
      columnsHint(sheet, { time })
    )
    const [lastWorking, time] = candidates
    const orInterval =
      precedes(rows, lastWorking, time) && !holdsFlags(rows, lastWorking)
        ? ` If a failure lies between the two, write ${columnsHint(sheet, { lastWorking, time })}.`
        : ''
    const orComma =
      candidates[0].name === ''
        ? ' If a comma is a decimal mark or separates thousands, add the header "time".'
        : ''
    throw new InputError(
      `${candidates[0].label} and ${candidates[1].label} both hold numbers, ` +
        `and no header says which are the lifetimes`,
      `Name the lifetimes, with ${hints.join(' or ')}.${orInterval}${orComma}`,
      place
    )
  }
  // Reading this column fails with the cause.
  const unreadable =
    free.find(column => filledCells(rows, column).some(isDateOrClock)) ??
    free.find(({ role, name }) => role === 'unknown' && (name === '' || free.length === 1))
  if (unreadable !== undefined) return unreadable
  const numeric = free.filter(column => holdsNumbers(rows, column) && !holdsFlags(rows, column))
  for (const column of numeric) {
    if (/\b(date|datum)\b/.test(plainWords(column.name)))
      throw new InputError(
        `${column.label} holds dates as numbers, and no column is named as the lifetimes`,
        'Give the age of each unit in a column "time", or format its dates as dates, ' +
          'in columns "installed" and "removed".',
        place
      )
  }
  const hints = numeric.slice(0, 4).map(time => columnsHint(sheet, { time }))
  const remedy =
    hints.length > 0
      ? `Name the one that holds them, with ${hints.join(' or ')}.`
      : 'Call that column "time".'
  throw new InputError('no column is named as the lifetimes', `${remedy} ${ONE_COLUMN}`, place)
}

function calendarRange(
  { rows }: Sheet,
  column: Column
): (typeof CALENDAR_RANGES)[number] | undefined {
  return CALENDAR_RANGES.find(({ from, to }) =>
    rows.every(row => {
      const value = roughNumber(row, column)
      return Number.isNaN(value) ? row !== rows[0] : from <= value && value <= to
    })
  )
}

function checkNotCalendar(sheet: Sheet, time: Column): void {
  const range = calendarRange(sheet, time)
  if (range === undefined) return
  const inHeader = unitInHeader(time.name)
  const problem = `the numbers in ${time.label} look like ${range.what}, not lifetimes`
  const remedy =
    'give the age of each unit, or its dates in columns "installed" and "removed"; ' +
    `if they are lifetimes, write ${columnsHint(sheet, { time })}`
  const isInCalendarUnit = sameUnit(inHeader ?? sheet.reading.unit, range.unit)
  if (isInCalendarUnit && range.unit === 'years')
    throw new InputError(problem, `Instead, ${remedy}.`, sheet.place)
  if (
    isInCalendarUnit ||
    (inHeader === undefined && sheet.rows.length > 2 && spread(sheet, time) < 1.15)
  )
    warn(sheet, `${problem}; ${remedy}`)
}

function spread({ rows }: Sheet, column: Column): number {
  const values = rows.map(row => roughNumber(row, column)).filter(value => value > 0)
  return (
    values.reduce((most, value) => Math.max(most, value)) /
    values.reduce((least, value) => Math.min(least, value))
  )
}
