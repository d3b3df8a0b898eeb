// Dates and durations as people write them. Cells may be secret, so no message repeats one.
import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'

const DAY_MS = 86_400_000
const DAY_SECONDS = 86_400
const WRITE_ISO = 'Write the dates as 2024-06-30: year, month, day.'
/** English, German and French, without accents. Any start of three letters or more will do. */
const MONTHS = [
  'january januar janner janvier',
  'february februar fevrier',
  'march marz maerz mrz mars',
  'april avril',
  'may mai',
  'june juni juin',
  'july juli juillet',
  'august aout',
  'september septembre',
  'october oktober octobre',
  'november novembre',
  'december dezember decembre'
].map(names => names.split(' '))

const CLOCK =
  /(?:t|,? +(?:at |um |a )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *([ap]m)? *(?:z|utc|gmt|uhr)?/
const ZONE = / *(?:([+-])(\d\d):?(\d\d)?)?$/
const TIME_OF_DAY = new RegExp(CLOCK.source + ZONE.source)
const WEEKDAY =
  /^(mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son|lun|mer|jeu|ven|dim)[a-z]*\.?,? /
const YEAR_FIRST = /^(\d{4})([-/.]) ?(\d\d?|[a-z]+)\2 ?(\d\d?)\.?$/
const COMPACT = /^((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*([a-z]{3,})[-/., ]*(\d{4}|\d\d)$/
const NAME_THEN_DAY = /^([a-z]{3,})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/

interface WrittenDate {
  readonly year: string
  readonly month: number
  readonly day: number
  /** Since midnight. NaN for a time that no clock shows. */
  readonly seconds: number
  /** The separator, if the spelling leaves open whether `day` and `month` are swapped. */
  readonly openOrder?: string
}
type PlaceOf = (index: number) => Place | undefined

/** By its spelling alone: 31/02/2024 does, and so does 20240630, which is also a number. */
export function looksLikeDate(cell: string): boolean {
  return splitDate(cell) !== undefined
}

/**
 * Settles the order of day and month over all of `cells`, and reads each as days since 1970, or as
 * undefined if it is no date. `placeOf` gives an error the place of the cell with that index.
 */
export function dateReader(
  cells: Iterable<string>,
  placeOf: PlaceOf = () => undefined
): (cell: string) => number | undefined {
  const dates = Array.from(cells, splitDate)
  const isMonthFirst = settleOrder(dates, placeOf)
  for (const [index, date] of dates.entries()) {
    if (date !== undefined) daysOf(date, isMonthFirst, placeOf(index))
  }
  return cell => {
    const date = splitDate(cell)
    return date && daysOf(date, isMonthFirst, undefined)
  }
}

/**
 * The hours in 1234:30:15, or undefined for other text. A workbook's durations always come with all
 * three parts. In a text file 90:30 may be either of `twoParts`.
 */
export function durationHours(
  cell: string,
  twoParts: 'h:mm' | 'mm:ss' = 'h:mm'
): number | undefined {
  const match = /^(\d{1,12}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?$/.exec(cell)
  if (match === null) return undefined
  const [, first, second, third, decimals] = match as Array<string | undefined>
  const fraction = Number(decimals?.replace(',', '.') ?? 0)
  const leading = 60 * Number(first) + Number(second)
  // Only seconds are written with decimals.
  const isMinutes = third === undefined && (twoParts === 'mm:ss' || decimals !== undefined)
  const seconds = isMinutes ? leading : 60 * leading + Number(third ?? 0)
  return (seconds + fraction) / 3600
}

function splitDate(cell: string): WrittenDate | undefined {
  if (cell.length < 6 || cell.length > 60) return undefined
  const plain = cell.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').replace(/\s+/g, ' ')
  const clock = TIME_OF_DAY.exec(plain)
  const seconds = clock === null ? 0 : secondsOf(clock)
  const text = plain.slice(0, clock?.index).replace(WEEKDAY, '')
  const date = (year: string, name: string, day: string): WrittenDate | undefined => {
    const month = monthOf(name)
    return month === undefined ? undefined : { year, month, day: Number(day), seconds }
  }
  let match = YEAR_FIRST.exec(text)
  if (match !== null) return date(match[1], match[3], match[4])
  match = COMPACT.exec(text)
  if (match !== null) return date(match[1], match[2], match[3])
  match = DAY_THEN_NAME.exec(text)
  if (match !== null) return date(match[3], match[2], match[1])
  match = NAME_THEN_DAY.exec(text)
  if (match !== null) return date(match[3], match[1], match[2])
  match = YEAR_LAST.exec(text)
  if (match === null) return undefined
  const [, day, openOrder, month, year] = match
  return { year, month: Number(month), day: Number(day), seconds, openOrder }
}

function monthOf(name: string): number | undefined {
  if (/^\d/.test(name)) return Number(name)
  const fits = (names: string[]): boolean => names.some(full => full.startsWith(name))
  const index = MONTHS.findIndex(fits)
  const isClear = name.length >= 3 && index !== -1 && index === MONTHS.findLastIndex(fits)
  return isClear ? index + 1 : undefined
}

function secondsOf(clock: ReadonlyArray<string | undefined>): number {
  const [, hh, mm, ss = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock
  const [hour, minute, second] = [Number(hh), Number(mm), Number(ss.replace(',', '.'))]
  if (hour > (half === undefined ? 24 : 12) || minute >= 60 || second >= 61) return NaN
  const ofDay = half === undefined ? hour : (hour % 12) + (half === 'pm' ? 12 : 0)
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes))
  return 60 * (60 * ofDay + minute - zone) + second
}

/** Whether the month comes first. */
function settleOrder(dates: ReadonlyArray<WrittenDate | undefined>, placeOf: PlaceOf): boolean {
  const firstOpen = (test: (date: WrittenDate) => boolean): number =>
    dates.findIndex(date => date?.openOrder !== undefined && test(date))
  const dayFirst = firstOpen(({ day, month }) => day > 12 && month <= 12)
  const monthFirst = firstOpen(({ day, month }) => month > 12 && day <= 12)
  if (dayFirst !== -1 && monthFirst !== -1) {
    const problem = 'some dates have the day first, and others the month'
    throw refusal('ambiguous-date', problem, WRITE_ISO, placeOf(Math.max(dayFirst, monthFirst)))
  }
  // Dates with points and dates with slashes come from different hands, so each needs its proof.
  const proven = new Set(dates.filter(showsOrder).map(date => date?.openOrder))
  const unsettled = firstOpen(date => !proven.has(date.openOrder) && date.day !== date.month)
  if (unsettled !== -1) {
    const problem = 'nothing shows whether the dates have the day or the month first'
    throw refusal('ambiguous-date', problem, WRITE_ISO, placeOf(unsettled))
  }
  if (isHalfConverted(dates.filter(date => date !== undefined))) {
    throw refusal(
      'ambiguous-date',
      'only the dates with a day up to 12 are stored as dates, ' +
        'so a spreadsheet has probably swapped their day and month',
      `Check them against their source. ${WRITE_ISO}`,
      placeOf(dates.findIndex(date => date !== undefined && date.openOrder === undefined))
    )
  }
  return monthFirst !== -1
}

function showsOrder(date: WrittenDate | undefined): boolean {
  return date !== undefined && Math.max(date.day, date.month) > 12
}

/** A spreadsheet set to the other order converts the dates that it can, and leaves the rest text. */
function isHalfConverted(dates: readonly WrittenDate[]): boolean {
  const text = dates.filter(date => date.openOrder !== undefined)
  const converted = dates.filter(date => date.openOrder === undefined)
  const swappable = converted.filter(({ day, month }) => day !== month)
  const isEnough = text.length >= 2 && swappable.length >= 2
  return isEnough && text.every(showsOrder) && !converted.some(showsOrder)
}

function daysOf(date: WrittenDate, isMonthFirst: boolean, place: Place | undefined): number {
  const isSwapped = isMonthFirst && date.openOrder !== undefined
  const [day, month] = isSwapped ? [date.month, date.day] : [date.day, date.month]
  const year = fullYear(date.year, place)
  const midnight = new Date(Date.UTC(year, month - 1, day))
  const exists = midnight.getUTCFullYear() === year && midnight.getUTCMonth() === month - 1
  if (!exists || Number.isNaN(date.seconds))
    throw refusal('bad-date', 'a date or its time of day does not exist', WRITE_ISO, place)
  return midnight.getTime() / DAY_MS + date.seconds / DAY_SECONDS
}

function fullYear(written: string, place: Place | undefined): number {
  const year = Number(written)
  if (written.length === 4) return year
  if (year >= 50) return 1900 + year
  if (2000 + year <= new Date().getUTCFullYear() + 1) return 2000 + year
  const problem = 'a year of two digits lies in the future, so the year may be what comes first'
  throw refusal('ambiguous-date', problem, WRITE_ISO, place)
}
