// Turns a cell into an age: from a number and its factor, from a duration, or from two dates.
import { InputError } from '../../../reliability/input-error.ts'
import { dateReader, durationHours, looksLikeDate } from '../../formats/dates.ts'
import type { NumberReader } from '../../formats/tables/table-file.ts'
import { cellAt, formatUnit, type Row } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { convertTime, sameUnit } from '../../units.ts'
import { hasScale, unitInHeader } from '../column-names.ts'
import type { Column } from '../table-layout.ts'
import type { LifeColumns } from './columns.ts'
import { filledCells, isDuration } from './contents.ts'
import { columnsHint } from './hints.ts'
import { hintsAtScale, scaleIn } from './scale.ts'
import { type Sheet, warn } from './sheet.ts'

export interface Clock {
  /** Of the ages, if the file shows it. */
  readonly unit: string | undefined
  /** Undefined if the text, which is the cell or a part of it, is no time. */
  readonly age: (row: Row, column: Column, text: string) => number | undefined
  /** With dates: the age of a unit that has not been removed. */
  readonly ageNow?: (row: Row) => number
}

export function clockOf(sheet: Sheet, columns: LifeColumns, numbers: NumberReader): Clock {
  const { time, installed } = columns
  if (installed !== undefined) return calendarClock(sheet, columns, installed, numbers)
  if (sheet.reading.observedUntil !== undefined)
    warn(sheet, '"observedUntil" is not used, because the lifetimes do not come from dates')
  const cells = filledCells(sheet.rows, time)
  if (cells.some(isDuration)) return durationClock(sheet, columns, cells.filter(isDuration))
  const { factor, unit } = scaleOf(sheet, columns)
  sheet.notes.push(`Times are in ${time.label}${unit === undefined ? '' : `, in ${unit}`}.`)
  if (factor !== 1)
    sheet.notes.push(`Each is multiplied by ${factor}, as its header or its format says.`)
  const age: Clock['age'] = (row, { index }, text) => {
    const value = numbers.read(row, index, text)
    // A product can miss the decimal that was meant by its last bit.
    return value === undefined || factor === 1 ? value : Number((value * factor).toPrecision(15))
  }
  return { unit, age }
}

function scaleOf(
  sheet: Sheet,
  { time, unit: stated }: LifeColumns
): { factor: number; unit: string | undefined } {
  const { rows, reading, place, file } = sheet
  const format = formatUnit(rows, time.index)
  const formatted = unitInHeader(`time (${format.words})`)
  const inFormat = scaleIn(format.words)
  if (format.otherLine !== undefined && (formatted ?? inFormat) !== undefined)
    throw new InputError(
      `the cell format gives this time another unit than those above it`,
      'Convert all the times to one unit.',
      { file, line: format.otherLine }
    )
  const inHeader = scaleIn(time.name)
  const toSettle = `if the numbers are in the entry's "unit" as they stand, write ${columnsHint(sheet, { time })}`
  const isNamed = reading.columns?.time !== undefined
  if (inHeader !== undefined && format.divisor > 1) {
    if (format.divisor !== inHeader.factor)
      throw new InputError(
        `the header and the cell format of ${time.label} give different factors`,
        'Write the times in full, with no factor in either.',
        place
      )
    return { factor: 1, unit: inHeader.unit }
  }
  const scale = inHeader ?? inFormat
  if (scale === undefined) {
    if (stated !== undefined && formatted !== undefined && !sameUnit(stated, formatted))
      throw new InputError(
        `the header of ${time.label} says ${quote(stated)}, but its cell format says ${quote(formatted)}`,
        'Correct the one that is wrong.',
        place
      )
    const isUnclear = hintsAtScale(time.name) || hasScale(time.name) || hintsAtScale(format.words)
    if (
      isUnclear &&
      !isNamed &&
      !(hasScale(time.name) && sameUnit(stated, reading.unit) && stated !== undefined)
    )
      warn(
        sheet,
        `${time.label} may have a factor in its header or its format, and none is applied; ` +
          `write the times in full, or ${toSettle}`
      )
    return { factor: 1, unit: stated ?? formatted }
  }
  const base = scale.unit ?? stated ?? formatted
  if (reading.unit === undefined) {
    if (base === undefined)
      throw new InputError(
        `${time.label} has a factor but no unit`,
        'Add "unit:" to the entry, and the factor will be applied.',
        place
      )
    return { factor: 1, unit: `${scale.factor} ${base}` }
  }
  // The entry's unit may have the factor too, as "1000 cycles" does.
  const inEntry = scaleIn(reading.unit)
  const isSameBase = base === undefined || sameUnit(base, inEntry?.unit ?? reading.unit)
  if (sameUnit(stated, reading.unit) && inEntry === undefined && stated !== base)
    return { factor: 1, unit: stated }
  return { factor: scale.factor / (inEntry?.factor ?? 1), unit: isSameBase ? reading.unit : base }
}

/** Into the entry's unit, which must be one of time. */
function converter(
  { reading: { unit }, file }: Sheet,
  from: string,
  source: string
): (time: number) => number {
  if (unit === undefined || convertTime(1, from, unit) === undefined)
    throw new InputError(
      `the lifetimes come from ${source}, so the entry needs a unit of time`,
      `Write \`unit: ${from}\`, or any other from seconds to years.`,
      { file }
    )
  return time => convertTime(time, from, unit) ?? NaN
}

function durationClock(sheet: Sheet, { time, unit }: LifeColumns, cells: readonly string[]): Clock {
  const saysMinutes = /\bm+:s/i.test(time.name) && !/h:m/i.test(time.name)
  const saysHours = /h:m/i.test(time.name) || unit === 'hours'
  if (!saysMinutes && !saysHours && cells.some(cell => /^\d+:\d\d$/.test(cell)))
    throw new InputError(
      `the times in ${time.label} could be hours and minutes, or minutes and seconds`,
      'Put "(h:mm)" or "(mm:ss)" in its header.',
      sheet.place
    )
  const twoParts = saysMinutes ? 'mm:ss' : 'h:mm'
  const convert = converter(sheet, 'hours', 'durations')
  const isClockLike =
    !saysMinutes && !saysHours && cells.every(cell => (durationHours(cell) ?? 0) < 24)
  if (isClockLike && sheet.reading.columns?.time === undefined)
    warn(
      sheet,
      `${time.label} is read as durations, but could be times of day; if they are durations, ` +
        `write ${columnsHint(sheet, { time })}`
    )
  sheet.notes.push(
    `Times are in ${time.label}, as durations, and are converted to ${sheet.reading.unit}.`
  )
  const age: Clock['age'] = (row, column, text) => {
    const hours = text === '0' ? 0 : durationHours(text, twoParts)
    if (hours === undefined && /^[\d.,]+$/.test(text))
      throw new InputError(
        `${column.label} has durations such as 1:30:00, and this plain number`,
        'Write all the times in one way.',
        { file: sheet.file, line: row.line }
      )
    return hours === undefined ? undefined : convert(hours)
  }
  return { unit: sheet.reading.unit, age }
}

function calendarClock(
  sheet: Sheet,
  { time, lastWorking, entry }: LifeColumns,
  installed: Column,
  numbers: NumberReader
): Clock {
  const { rows, file, reading } = sheet
  const convert = converter(sheet, 'days', 'dates')
  const dated = [installed, time, lastWorking, entry].filter(column => column !== undefined)
  // Dates repeat, so each spelling is read once.
  const lineOf = new Map<string, number>()
  for (const row of rows) {
    for (const { index } of dated)
      if (!lineOf.has(cellAt(row, index))) lineOf.set(cellAt(row, index), row.line)
  }
  const cells = [...lineOf.keys()]
  const read = dateReader(cells, index => ({ file, line: lineOf.get(cells[index]) }))
  const days = new Map(cells.map(cell => [cell, read(cell)]))
  const until = lastDay(sheet)
  const dayIn = (row: Row, column: Column): number => {
    const day = days.get(cellAt(row, column.index))
    if (day !== undefined) return day
    throw new InputError(
      `${column.label} has no date in this row`,
      'Write it as 2024-06-30. If it shows as a number in a spreadsheet, format it as a date.',
      { file, line: row.line }
    )
  }
  const ageOn = (day: number, row: Row, what: string): number => {
    const age = day - dayIn(row, installed)
    if (age >= 0) return convert(age)
    throw new InputError(
      `${what} is before the date in ${installed.label}`,
      'Correct the one that is wrong.',
      { file, line: row.line }
    )
  }
  const late = rows.find(row => (days.get(cellAt(row, time.index)) ?? 0) >= (until ?? Infinity) + 1)
  if (late !== undefined)
    warn(
      sheet,
      'this removal is later than "observedUntil", which should be the last day that the records cover',
      late.line
    )
  sheet.notes.push(
    `A life runs from the date in ${installed.label} to that in ${time.label}, in ${reading.unit}.`
  )
  return {
    unit: reading.unit,
    age: (row, column, text) => {
      if (column !== time && !looksLikeDate(text)) return numbers.read(row, column.index, text)
      // Records that began before a unit was installed have seen all its life.
      if (column === entry && dayIn(row, column) < dayIn(row, installed)) return 0
      return ageOn(dayIn(row, column), row, `the date in ${column.label}`)
    },
    ageNow: row => {
      if (until !== undefined) return ageOn(until, row, '"observedUntil"')
      throw new InputError(
        `this unit has no date in ${time.label}, and nothing says until when it is known to have worked`,
        'Add `observedUntil: YYYY-MM-DD` to the entry, with the last day that the records cover.',
        { file, line: row.line }
      )
    }
  }
}

function lastDay({ reading: { observedUntil }, file }: Sheet): number | undefined {
  if (observedUntil === undefined) return undefined
  const day = dateReader([observedUntil], () => ({ file: `"observedUntil" for ${file}` }))(
    observedUntil
  )
  if (day !== undefined) return day
  throw new InputError('"observedUntil" is not a date', 'Write it as 2024-06-30.', { file })
}
