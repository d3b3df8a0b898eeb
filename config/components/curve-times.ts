// A curve's column of times: its unit, its values, and whether they can be the ages of one curve.
import { InputError } from '../../reliability/input-error.ts'
import { durationHours } from '../formats/dates.ts'
import { cellAt, formatUnit, type NumberReader } from '../formats/tables/table-file.ts'
import { quote } from '../formats/wording.ts'
import { sameUnit } from '../units.ts'
import { hasScale, plainWords, roleOf, unitInHeader } from './column-names.ts'
import { isGrouping, whereLine } from './curve-doubts.ts'
import { type Column, type Layout, notATime, statedUnit } from './table-layout.ts'

const AS_NUMBERS = 'Write the times in full as plain numbers, with their unit in the header.'

export interface Times {
  readonly times: number[]
  /** As the file states it. */
  readonly unit?: string
  readonly unitColumn?: Column
}

export function readTimes(layout: Layout, column: Column, numbers: NumberReader): Times {
  const { file, rows, notes } = layout
  // With two parts, 90:30 could be hours or minutes.
  const areDurations =
    rows.every(row => /^\d+:\d\d:\d\d([.,]\d+)?$|^0$/.test(cellAt(row, column.index))) &&
    rows.some(row => cellAt(row, column.index) !== '0')
  const times = rows.map(row => {
    const cell = cellAt(row, column.index)
    const time = (areDurations ? durationHours(cell) : undefined) ?? numbers.read(row, column.index)
    const place = { file, line: row.line }
    if (time === undefined && durationHours(cell) !== undefined) {
      const hint = 'Write every time as hours:minutes:seconds, such as 90:30:00, with unit: hours.'
      throw new InputError('this time is a duration, and not all have three parts', hint, place)
    }
    if (time === undefined) throw notATime(cell, 'time', place)
    if (time >= 0) return time
    throw new InputError(
      'this time is negative',
      'Count times from when the component was new.',
      place
    )
  })
  const stated = statedUnit(layout, column)
  const unit = areDurations ? 'hours' : withFormat(layout, column, stated.unit)
  notes.push(`Times are in ${column.label}${unit === undefined ? '' : `, in ${unit}`}.`)
  return { times, unit, unitColumn: stated.column }
}

/** The header's unit, or that of the cells' number format. */
function withFormat(
  { file, rows, place }: Layout,
  column: Column,
  inHeader?: string
): string | undefined {
  const { words, divisor, otherLine } = formatUnit(rows, column.index)
  const shown = words === '' ? undefined : unitInHeader(`time (${words})`)
  const refuse = (problem: string, line = place.line): InputError =>
    new InputError(`the number format of ${column.label} ${problem}`, AS_NUMBERS, { file, line })
  if (otherLine !== undefined) throw refuse('shows another unit in this row', otherLine)
  const isFactor = (text: string): boolean =>
    hasScale(text) || /^(,|[kM]\b|k\p{L}{2}|kh)/u.test(text)
  if (divisor > 1 && isFactor(inHeader ?? ''))
    throw refuse('and its header both put a factor on the times')
  if (shown === undefined && isFactor(words) && !isFactor(inHeader ?? ''))
    throw refuse('puts a factor on the times')
  if (shown !== undefined && inHeader !== undefined && !sameUnit(shown, inHeader))
    throw refuse(`says ${quote(shown)}, but its header says ${quote(inHeader)}`)
  return inHeader ?? shown
}

/** `others` are the columns that are not read, and `unit` is the entry's. */
export function checkTimes(
  layout: Layout,
  column: Column,
  times: readonly number[],
  others: readonly Column[],
  unit: string | undefined
): void {
  const { file, rows, place, warnings } = layout
  const restart = times.findIndex((time, index) => index > 0 && time <= times[index - 1])
  if (restart !== -1) throw notAscending(layout, others, times, restart)
  const areYears = times.every(time => time >= 1900 && time <= 2200)
  if (areYears && (sameUnit(unit, 'years') || sameUnit(unitInHeader(column.name), 'years'))) {
    const hint = 'Give ages: subtract the year in which the components were new.'
    throw new InputError(`${column.label} holds calendar years, not ages`, hint, place)
  }
  const isNamed =
    roleOf(column.name) === 'time' ||
    /^x?$/.test(plainWords(column.name)) ||
    sameUnit(column.name, unit)
  const areRowNumbers = rows.length > 2 && times.every((time, index) => time === index + 1)
  if (!isNamed && areRowNumbers) {
    warnings.push(
      `${file}: ${column.label} is read as the times, but runs 1, 2, 3 like row numbers; ` +
        'if it is the times, call it "time"'
    )
  }
}

function notAscending(
  layout: Layout,
  others: readonly Column[],
  times: readonly number[],
  restart: number
): InputError {
  const { file, rows } = layout
  const place = { file, line: rows[restart].line }
  const separates = ({ index }: Column): boolean => {
    const latest = new Map<string, number>()
    return rows.every((row, at) => {
      const before = latest.get(cellAt(row, index)) ?? -1
      latest.set(cellAt(row, index), times[at])
      return times[at] > before
    })
  }
  const groups = others.filter(column => isGrouping(rows, column) && separates(column))
  const count = ({ index }: Column): number => new Set(rows.map(row => cellAt(row, index))).size
  const group = groups.sort((one, other) => count(one) - count(other)).at(0)
  if (group !== undefined) {
    return new InputError(
      `the file holds several curves, told apart by ${group.label}`,
      `Say in the entry which to read. For the first, add ${whereLine(layout, group)}`,
      place
    )
  }
  return new InputError(
    'this time is not later than the one before it',
    'If another curve starts here, give each a sheet or a file of its own. ' +
      'Otherwise sort the rows by time, and give each time once.',
    place
  )
}
