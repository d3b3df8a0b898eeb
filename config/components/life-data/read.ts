// Reads a life test. Every column and skipped row is understood, shown harmless by its contents, or
// named in a warning. Test data are secret and messages reach logs, so none repeats a lifetime.
import { type LifeData, tally, totals } from '../../../reliability/inference/life-data.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { numberReader } from '../../formats/tables/table-file.ts'
import { plainWords } from '../column-names.ts'
import { clockOf } from './clock.ts'
import { chooseColumns, findLifetimes, type LifeColumns } from './columns.ts'
import { roughNumber } from './contents.ts'
import { columnsHint } from './hints.ts'
import { observe } from './observations.ts'
import { checkRemarks } from './remarks.ts'
import { type LifeReading, openSheet, type Sheet, warn } from './sheet.ts'
import { accountFor } from './spare-columns.ts'
import { readStates } from './states.ts'
import { checkCountTotals, checkForSummaries } from './summary-rows.ts'

const MAX_UNITS = 1e12

export interface LifeDataFile {
  readonly data: LifeData
  /** The unit of `data`, where the file itself states one. */
  readonly unit?: string
  /** How the file was read, in plain words. */
  readonly notes: string[]
  readonly warnings: string[]
}

export async function readLifeData(file: string, reading: LifeReading = {}): Promise<LifeDataFile> {
  const sheet = await openSheet(file, reading)
  const { notes, warnings } = sheet
  const lifetimes = findLifetimes(sheet)
  if (lifetimes.installed === undefined) checkForSummaries(sheet, lifetimes.time)
  const columns = chooseColumns(sheet, lifetimes)
  const { time, installed, lastWorking, entry, quantity, failed, suspended, surviving } = columns
  const hasSurvivors =
    columns.states.length > 0 || (suspended ?? surviving ?? installed ?? lastWorking) !== undefined
  for (const column of columns.spare) accountFor(sheet, columns, column, hasSurvivors)

  const numeric = [time, lastWorking, entry, quantity, failed, suspended, surviving]
  const numbers = numberReader(
    sheet.table,
    sheet.rows,
    numeric.flatMap(column => column?.index ?? [])
  )
  notes.push(...numbers.notes)
  warnings.push(...numbers.warnings)
  const clock = clockOf(sheet, columns, numbers)
  const states = columns.states.map(column => readStates(sheet, column))
  const data = tally(observe({ sheet, columns, states, clock, numbers }))
  explain(sheet, columns, data)
  checkTotals(sheet, columns, data)
  checkCountTotals(
    sheet,
    [quantity, failed, suspended].filter(column => column !== undefined)
  )
  checkRemarks(sheet, totals(data))
  if (reading.failedCode !== undefined && !states.some(({ usesCodes }) => usesCodes))
    warn(sheet, '"failedCode" is not used, because no column has codes that need it')
  if (reading.states !== undefined && states.length === 0)
    throw new InputError(
      '"states" is given, but no column has its words',
      'Write them as the file does, and name their column with `columns: { state: HEADING }`.',
      sheet.place
    )
  return { data, unit: clock.unit, notes, warnings }
}

function explain({ notes }: Sheet, columns: LifeColumns, data: LifeData): void {
  const parts = [
    [columns.quantity, 'The number of units in each row is'],
    [columns.failed, 'The number of failures in each row is'],
    [columns.suspended, 'The number of units that had not failed in each row is'],
    [columns.surviving, 'The number of units still on test is'],
    [columns.lastWorking, 'The time at which a unit last worked is'],
    [columns.entry, 'The age at which a unit came under observation is']
  ] as const
  for (const [column, what] of parts) {
    if (column !== undefined) notes.push(`${what} in ${column.label}.`)
  }
  if (data.intervals.length > 0)
    notes.push('Some failures are known only to lie between two times.')
  else if (columns.failed !== undefined)
    notes.push(
      "Failures are read as exactly at their row's time. If they were only found then, " +
        'add a column "last inspected".'
    )
  if (columns.states.length > 0 || columns.failed !== undefined) return
  if (columns.installed !== undefined)
    notes.push('No column gives states, so a removal is a failure, and a blank is still running.')
  else if (totals(data).withdrawn === 0)
    notes.push('No column gives states, so every unit is read as failed.')
  else
    notes.push(
      'A time marked with +, * or >, or with an open end, is of a unit that had not failed. The rest are failures.'
    )
}

function checkTotals(sheet: Sheet, columns: LifeColumns, data: LifeData): void {
  const { file, reading, rows } = sheet
  const { tested, withdrawn } = totals(data)
  if (tested === 0)
    throw new InputError(
      'every quantity is zero, so the file holds no lifetimes',
      'Give the number of units that each row stands for, with those that did not fail.',
      { file }
    )
  if (tested > MAX_UNITS)
    throw new InputError(
      `the quantities add up to more than the limit of ${MAX_UNITS} units`,
      'Check that the right column is named as the quantity.',
      { file }
    )
  if (data.times[0] === 0 && data.failed[0] > 0)
    warn(
      sheet,
      'lifetimes of zero count as units that had failed from the start; remove any that stand for a missing value'
    )
  const { states, failed, suspended, surviving, quantity, time } = columns
  if (withdrawn > 0 || states.length > 0 || (suspended ?? surviving) !== undefined) return
  // A time at which nothing failed is a readout of units that were still on test.
  const hasEmptyReadout =
    quantity !== undefined && rows.some(row => roughNumber(row, quantity) === 0)
  const isReadout =
    hasEmptyReadout || /\b(readout|read out|inspect\w*)\b/.test(plainWords(time.name))
  const counts =
    failed ?? (isReadout && reading.columns?.quantity === undefined ? quantity : undefined)
  const namesNone = { ...sheet, reading: { ...reading, columns: {} } }
  if (counts === undefined && endsInCrowd(data))
    warn(
      sheet,
      'many units share the last time, as survivors do when a test ends, but all are read as failed; ' +
        'add a column "state" with F or S in each row'
    )
  if (counts !== undefined)
    warn(
      sheet,
      `${counts.label} counts failures, but nothing says how many units were tested, so all are read as failed; ` +
        'add a column "suspended" with the units that had not failed, ' +
        'in the row of the time when they left the test; ' +
        `if every unit failed, write ${columnsHint(namesNone, { time, quantity: counts })}`
    )
}

function endsInCrowd({ failed }: LifeData): boolean {
  const last = failed.at(-1) ?? 0
  return failed.length > 1 && last >= 3 && failed.subarray(0, -1).every(count => 2 * count < last)
}
