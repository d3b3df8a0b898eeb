// Tells the owner in plain words what was read from a life test's sheet.
import { type LifeData, totals } from '../../../reliability/inference/life-data.ts'
import { plural } from '../../formats/wording.ts'
import type { LifeSheet } from './types.ts'

export function readingNotes(sheet: LifeSheet, data: LifeData): string[] {
  const columns = [
    [sheet.quantity, 'The number of units in each row is'],
    [sheet.failed, 'The number of failures in each row is'],
    [sheet.suspended, 'The number of units that had not failed in each row is'],
    [sheet.surviving, 'The number of units still on test is'],
    [sheet.lastWorking, 'The time at which a unit last worked is'],
    [sheet.entry, 'The age at which a unit came under observation is']
  ] as const
  const { tested, failed, withdrawn } = totals(data)
  return [
    ...columns.flatMap(([column, what]) => (column ? `${what} in ${column.label}.` : [])),
    timingNote(sheet, data),
    stateNote(sheet, withdrawn),
    `${plural(tested, 'unit')}: ${failed.toLocaleString('en-US')} failed, ${withdrawn.toLocaleString('en-US')} had not.`
  ].filter(note => note !== undefined)
}

function timingNote({ failed }: LifeSheet, { intervals }: LifeData): string | undefined {
  if (intervals.length > 0) return 'Some failures are known only to lie between two times.'
  if (failed === undefined) return undefined
  return (
    "Failures are read as exactly at their row's time. If they were only found then, " +
    'add a column "last inspected".'
  )
}

function stateNote(sheet: LifeSheet, withdrawn: number): string | undefined {
  const { every } = sheet.reading
  if (every !== undefined)
    return `As "every" says, ${every === 'failed' ? 'every unit failed' : 'no unit had failed'}.`
  if (sheet.stateColumns.length > 0 || sheet.failed !== undefined) return undefined
  if (sheet.installed !== undefined)
    return 'No column gives states, so a removal is a failure, and a blank is still running.'
  if (withdrawn === 0) return 'No column gives states, so every unit is read as failed.'
  return (
    'A time marked with +, * or >, or with an open end, is of a unit that had not failed. ' +
    'The rest are failures.'
  )
}
