// A curve's column of times: its unit, its values, and whether they can be the ages of one curve.
import type { InputError } from '../../../reliability/input-error.ts'
import { durationHours } from '../../formats/dates.ts'
import type { NumberReader } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { distinctCells } from '../../sheets/contents.ts'
import { refuse, say, toKeep } from '../../sheets/hints.ts'
import type { Column } from '../../sheets/sheet.ts'
import { TABLE } from '../../sheets/stacked-tables.ts'
import { notATime } from '../times/not-a-time.ts'
import { scaledTime, timeScale } from '../times/time-scale.ts'
import type { Curve, CurveSheet } from './types.ts'
import { isGrouping, toKeepFirst } from './unused-columns.ts'

export function readTimes(
  sheet: CurveSheet,
  numbers: NumberReader
): Pick<Curve, 'times' | 'unit' | 'scale'> {
  const { rows, time: column } = sheet
  // With two parts, 90:30 could be hours or minutes.
  const areDurations =
    rows.every(row => /^\d+:\d\d:\d\d([.,]\d+)?$|^0$/.test(cellAt(row, column.index))) &&
    rows.some(row => cellAt(row, column.index) !== '0')
  const scale = areDurations ? { factor: 1, unit: 'hours' } : timeScale(sheet, column)
  if (areDurations) sheet.notes.push(`Times are in ${column.label}, in hours.`)
  const times = rows.map(row => {
    const cell = cellAt(row, column.index)
    const time = (areDurations ? durationHours(cell) : undefined) ?? numbers.read(row, column.index)
    if (time !== undefined && time >= 0) return scaledTime(time, scale)
    const { cause, hint } = whyNoTime(cell, time)
    throw refuse(sheet, 'not-a-time', `this time ${cause}`, hint, row)
  })
  const restart = times.findIndex((time, index) => index > 0 && time <= times[index - 1])
  if (restart !== -1) throw notAscending(sheet, times, rows[restart])
  return { times, unit: scale.unit, scale }
}

function whyNoTime(cell: string, number: number | undefined): { cause: string; hint: string } {
  if (number !== undefined)
    return { cause: 'is negative', hint: 'Count times from when the component was new.' }
  if (durationHours(cell) === undefined) return notATime(cell)
  const hint = 'Write every time as hours:minutes:seconds, such as 90:30:00, with unit: hours.'
  return { cause: 'is a duration, and not all have three parts', hint }
}

function notAscending(sheet: CurveSheet, times: readonly number[], restart: Row): InputError {
  const { rows, unused, tableStarts } = sheet
  const separates = ({ index }: Column): boolean => {
    const latest = new Map<string, number>()
    return rows.every((row, at) => {
      const before = latest.get(cellAt(row, index)) ?? -1
      latest.set(cellAt(row, index), times[at])
      return times[at] > before
    })
  }
  const count = (column: Column): number => distinctCells(rows, column).size
  const groups = unused.filter(column => isGrouping(rows, column) && separates(column))
  const group = groups.sort((one, other) => count(one) - count(other)).at(0)
  if (group !== undefined || tableStarts.includes(restart.line)) {
    const problem = `the file holds several curves${group ? `, told apart by ${group.label}` : ''}`
    const first = group ? toKeepFirst(sheet, group) : toKeep(sheet, TABLE, ['1'])
    const hint = say`Say in the entry which to read. For the first, write ${first}.`
    return refuse(sheet, 'several-curves', problem, hint, restart)
  }
  const problem = 'this time is not later than the one before it'
  const hint =
    'If another curve starts here, give each a sheet or a file of its own. ' +
    'Otherwise sort the rows by time, and give each time once.'
  return refuse(sheet, 'times-out-of-order', problem, hint, restart)
}
