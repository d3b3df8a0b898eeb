// Turns a cell into an age: from a number and its factor, from a duration, or from two dates.
import { dateReader, durationHours, looksLikeDate } from '../../formats/dates.ts'
import type { NumberReader } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { isDuration } from '../../sheets/cells.ts'
import { filledCells } from '../../sheets/contents.ts'
import { refuse, say, toSet } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { convertTime } from '../../units.ts'
import { scaledTime, statedUnit, timeScale } from '../times/time-scale.ts'
import type { Clock, LifeSheet } from './types.ts'

/** Gives ages in use, which for an accelerated test are longer than those in the sheet. */
export function clockOf(sheet: LifeSheet, numbers: NumberReader): Clock {
  const clock = sheetClock(sheet, numbers)
  const factorIn = accelerationOf(sheet, numbers)
  if (factorIn === undefined) return clock
  const inUse = (age: number, row: Row): number => scaledTime(age, { factor: factorIn(row) })
  const { ageNow } = clock
  return {
    ...clock,
    age: (row, column, text) => {
      const age = clock.age(row, column, text)
      return age === undefined ? undefined : inUse(age, row)
    },
    ageNow: ageNow && (row => inUse(ageNow(row), row))
  }
}

function accelerationOf(
  sheet: LifeSheet,
  numbers: NumberReader
): ((row: Row) => number) | undefined {
  const [factor, column] = [sheet.reading.acceleration, sheet.declared.acceleration]
  if (factor !== undefined && column !== undefined) {
    const problem = '"acceleration" is given both as a number and as a column'
    throw refuse(sheet, 'conflicting-keys', problem, 'Keep one of them.', {})
  }
  if (column === undefined) {
    if (factor === undefined) return undefined
    sheet.notes.push(
      `Each time is multiplied by the acceleration, ${factor}, to give the age in use.`
    )
    return () => factor
  }
  sheet.notes.push(`Each time is multiplied by the acceleration in ${column.label}.`)
  return row => {
    const own = numbers.read(row, column.index, cellAt(row, column.index).replace(/ ?[x×]$/i, ''))
    if (own !== undefined && own > 0) return own
    const problem = `the acceleration in ${column.label} is not a number above 0`
    throw refuse(
      sheet,
      'not-a-number',
      problem,
      'Give it in every row, with 1 for normal use.',
      row
    )
  }
}

function sheetClock(sheet: LifeSheet, numbers: NumberReader): Clock {
  const { time, installed } = sheet
  if (installed !== undefined) return calendarClock(sheet, installed, numbers)
  const durations = filledCells(sheet.rows, time).filter(isDuration)
  if (durations.length > 0) return durationClock(sheet, durations)
  const scale = timeScale(sheet, time)
  const age: Clock['age'] = (row, { index }, text) => {
    const value = numbers.read(row, index, text)
    return value === undefined ? undefined : scaledTime(value, scale)
  }
  return { unit: scale.unit, age, scale }
}

/** Into the entry's unit, which must be one of time. */
function converter(sheet: LifeSheet, from: string, source: string): (time: number) => number {
  const { unit } = sheet.reading
  if (unit !== undefined && convertTime(1, from, unit) !== undefined)
    return time => convertTime(time, from, unit) ?? NaN
  const problem = `the lifetimes come from ${source}, so the entry needs a unit of time`
  const hint = say`Write ${toSet(sheet, { unit: from })}, or any other from seconds to years.`
  throw refuse(sheet, 'needs-unit', problem, hint, {})
}

function durationClock(sheet: LifeSheet, cells: readonly string[]): Clock {
  const { time, reading } = sheet
  const saysMinutes = /\bm+:s/i.test(time.name) && !/h:m/i.test(time.name)
  const saysHours = statedUnit(sheet, time) === 'hours' || /h:m/i.test(time.name)
  const isUnstated = !saysMinutes && !saysHours
  if (isUnstated && cells.some(cell => /^\d+:\d\d$/.test(cell))) {
    const problem = `the times in ${time.label} could be hours and minutes, or minutes and seconds`
    throw refuse(sheet, 'ambiguous-unit', problem, 'Put "(h:mm)" or "(mm:ss)" in its header.')
  }
  const convert = converter(sheet, 'hours', 'durations')
  sheet.notes.push(
    `Times are in ${time.label}, as durations, and are converted to ${reading.unit}.`
  )
  const age: Clock['age'] = (row, column, text) => {
    const hours = text === '0' ? 0 : durationHours(text, saysMinutes ? 'mm:ss' : 'h:mm')
    if (hours !== undefined) return convert(hours)
    if (!/^[\d.,]+$/.test(text)) return undefined
    const problem = `${column.label} has durations such as 1:30:00, and this plain number`
    throw refuse(sheet, 'mixed-units', problem, 'Write all the times in one way.', row)
  }
  const isClockLike = isUnstated && cells.every(cell => (durationHours(cell) ?? 0) < 24)
  return { unit: reading.unit, age, isClockLike }
}

/** By spelling, the days since 1970. Dates repeat, so each spelling is read once. */
function daysIn(
  { rows, file }: Frame,
  columns: readonly Column[]
): Map<string, number | undefined> {
  const lineOf = new Map<string, number>()
  for (const row of rows) {
    for (const { index } of columns)
      if (!lineOf.has(cellAt(row, index))) lineOf.set(cellAt(row, index), row.line)
  }
  const cells = [...lineOf.keys()]
  const read = dateReader(cells, index => ({ file, line: lineOf.get(cells[index]) }))
  return new Map(cells.map(cell => [cell, read(cell)]))
}

function calendarClock(sheet: LifeSheet, installed: Column, numbers: NumberReader): Clock {
  const { rows, reading, time, lastWorking, entry } = sheet
  const convert = converter(sheet, 'days', 'dates')
  const dated = [installed, time, lastWorking, entry].filter(column => column !== undefined)
  const days = daysIn(sheet, dated)
  const until = lastDay(sheet)
  const dayIn = (row: Row, column: Column): number => {
    const day = days.get(cellAt(row, column.index))
    if (day !== undefined) return day
    const hint =
      'Write it as 2024-06-30. If it shows as a number in a spreadsheet, format it as a date.'
    throw refuse(sheet, 'bad-date', `${column.label} has no date in this row`, hint, row)
  }
  const ageOn = (day: number, row: Row, what: string): number => {
    const age = day - dayIn(row, installed)
    if (age >= 0) return convert(age)
    const problem = `${what} is before the date in ${installed.label}`
    throw refuse(sheet, 'times-out-of-order', problem, 'Correct the one that is wrong.', row)
  }
  const isLate = (row: Row): boolean =>
    (days.get(cellAt(row, time.index)) ?? 0) >= (until ?? Infinity) + 1
  sheet.notes.push(
    `A life runs from the date in ${installed.label} to that in ${time.label}, in ${reading.unit}.`
  )
  return {
    unit: reading.unit,
    lateRemoval: rows.find(isLate),
    age: (row, column, text) => {
      if (column !== time && !looksLikeDate(text)) return numbers.read(row, column.index, text)
      // Records that began before a unit was installed have seen all its life.
      if (column === entry && dayIn(row, column) < dayIn(row, installed)) return 0
      return ageOn(dayIn(row, column), row, `the date in ${column.label}`)
    },
    ageNow: row => {
      if (until !== undefined) return ageOn(until, row, '"observedUntil"')
      const problem = `this unit has no date in ${time.label}, and nothing says until when it is known to have worked`
      const hint =
        'Add `observedUntil: YYYY-MM-DD` to the entry, with the last day that the records cover.'
      throw refuse(sheet, 'needs-observed-until', problem, hint, row)
    }
  }
}

function lastDay(sheet: LifeSheet): number | undefined {
  const { observedUntil } = sheet.reading
  if (observedUntil === undefined) return undefined
  const place = { file: `"observedUntil" for ${sheet.file}` }
  const day = dateReader([observedUntil], () => place)(observedUntil)
  if (day !== undefined) return day
  throw refuse(sheet, 'bad-date', '"observedUntil" is not a date', 'Write it as 2024-06-30.', {})
}
