// Test data are secret and messages reach logs, so nothing here repeats the contents of a cell.
import { InputError, type Place } from '../../reliability/input-error.ts'
import {
  type LifeData,
  type Observation,
  tally,
  totals
} from '../../reliability/inference/life-data.ts'
import { mentionsSurvivors } from './column-names.ts'
import { chooseColumns, type LifeColumns } from './life-columns.ts'
import { INTERVAL_HINT, readStates, type States } from './life-states.ts'
import {
  cellAt,
  numberReader,
  type NumberReader,
  readTable,
  type Row
} from '../formats/tables/table-file.ts'
import { either } from '../formats/patterns.ts'
import { type Column, type Layout, layOut, notATime } from './table-layout.ts'

const MAX_UNITS = 1e12
/** 500+, 500* and >500 all say that the unit outlived 500. */
const SURVIVOR_MARK = /^[>≥]=?\s*|\s*[+*]$/g
const INTERVAL = either(
  /^[<≤]/,
  /^[\d.,]+\s*-$/,
  /^[([]?\s*[\d.,]+\s*(-|–|to|\.\.)\s*[\d.,]+\s*[)\]]?$/,
  /^[([][\d., ]+[,;][\d., ]+[)\]]$/
)

export interface LifeDataFile {
  readonly data: LifeData
  /** The unit that the file itself states. */
  readonly unit?: string
  /** How the file was read, in plain words. */
  readonly notes: string[]
  readonly warnings: string[]
}

export async function readLifeData(
  file: string,
  { failedCode }: { failedCode?: number } = {}
): Promise<LifeDataFile> {
  const table = await readTable(file)
  const layout = layOut(table)
  const { rows, notes, warnings } = layout
  if (rows.length === 0)
    throw new InputError(
      'the file holds no lifetimes',
      'Give each tested unit a row, with its time as a plain number.',
      { file }
    )
  const columns = chooseColumns(layout, failedCode)
  const { time, unit, quantity, failedCount, withdrawnCount } = columns
  const numeric = [time, quantity, failedCount, withdrawnCount]
  const indices = numeric.flatMap(column => column?.index ?? [])
  const numbers = numberReader(table, rows, indices)
  notes.push(
    ...numbers.notes,
    `Times are in ${time.label}${unit === undefined ? '' : `, in ${unit}`}.`
  )
  warnings.push(...numbers.warnings)
  const states = columns.states.map(column => readStates(layout, column, failedCode))
  const counts = [
    [quantity, 'units'],
    [failedCount, 'failures'],
    [withdrawnCount, 'units that had not failed']
  ] as const
  for (const [column, what] of counts) {
    if (column !== undefined) notes.push(`The number of ${what} in each row is in ${column.label}.`)
  }

  const observations = rows.flatMap(row =>
    observe(row, { file, line: row.line }, columns, states, numbers)
  )
  const data = tally(observations)
  const { tested, withdrawn } = totals(data)
  if (tested === 0)
    throw new InputError(
      'every quantity is zero, so the file holds no lifetimes',
      'Give the number of units that each row stands for.',
      { file }
    )
  if (tested > MAX_UNITS)
    throw new InputError(
      `the quantities add up to more than the limit of ${MAX_UNITS} units`,
      'Check that the right column is named as the quantity.',
      { file }
    )
  if (states.length === 0 && withdrawnCount === undefined) explainNoStates(layout, withdrawn)
  if (failedCode !== undefined && !states.some(({ usesCodes }) => usesCodes))
    warnings.push(`${file}: "failedCode" is not used, because no column has codes for the states`)
  if (data.times[0] === 0 && data.failed[0] > 0)
    warnings.push(
      `${file}: lifetimes of zero count as units that had failed from the start; ` +
        'remove any that stand for a missing value'
    )
  if (endsInTotal(observations))
    warnings.push(
      `${file}, line ${rows.at(-1)?.line}: this time is the sum of those above it, ` +
        'and is read as a lifetime; remove it if it is a total'
    )
  return { data, unit, notes, warnings }
}

function observe(
  row: Row,
  place: Place,
  columns: LifeColumns,
  states: readonly States[],
  numbers: NumberReader
): Observation[] {
  const cell = cellAt(row, columns.time.index)
  const unmarked = cell.replace(SURVIVOR_MARK, '')
  const isMarked = unmarked !== cell
  const time = numbers.read(row, columns.time.index, unmarked)
  if (time === undefined) {
    throw INTERVAL.test(cell)
      ? new InputError('this row is left-censored or interval-censored', INTERVAL_HINT, place)
      : notATime(cell, 'lifetime', place)
  }
  if (time < 0)
    throw new InputError(
      'this lifetime is negative',
      'Correct it. If the minus marks a unit that had not failed, write 500+ for -500, ' +
        'or add a column "state".',
      place
    )

  const count = (column: Column | undefined, mayBeBlank: boolean): number | undefined =>
    column === undefined ? undefined : readCount(row, column, numbers, mayBeBlank, place)
  const quantity = count(columns.quantity, false)
  if (columns.failedCount !== undefined) {
    const failed = count(columns.failedCount, true) ?? 0
    const withdrawn = count(columns.withdrawnCount, true) ?? 0
    if (isMarked && failed > 0) throw contradiction(place)
    // Beside a quantity, a 1 and a 0 say which state all of the row's units are in.
    const areFlags = failed + withdrawn === 1 && columns.withdrawnCount !== undefined
    const addsUp = quantity === undefined || quantity === failed + withdrawn
    const factor = addsUp ? 1 : quantity
    if (!addsUp && !areFlags) {
      throw new InputError(
        `${columns.quantity?.label} is not the sum of the units that failed and were ` +
          'withdrawn in this row',
        'Count each unit once, in the columns "failed" and "suspended", and remove the other.',
        place
      )
    }
    return [
      { time, failed: true, quantity: failed * factor },
      { time, failed: false, quantity: withdrawn * factor }
    ]
  }

  const verdicts = states.map(({ column, failed }) => failed.get(cellAt(row, column.index)))
  const failed = verdicts[0] ?? !isMarked
  if ((failed && isMarked) || verdicts.some(verdict => verdict !== failed))
    throw contradiction(place)
  return [{ time, failed, quantity: quantity ?? 1 }]
}

function contradiction(place: Place): InputError {
  return new InputError(
    'this row says both that its unit failed and that it had not',
    'Make its states, and any +, * or > on its time, agree.',
    place
  )
}

function readCount(
  row: Row,
  column: Column,
  numbers: NumberReader,
  mayBeBlank: boolean,
  place: Place
): number {
  const cell = cellAt(row, column.index)
  const count = mayBeBlank && /^[-–]?$/.test(cell) ? 0 : numbers.read(row, column.index)
  if (count !== undefined && count >= 0 && Number.isInteger(count)) return count
  throw new InputError(
    `the count in ${column.label} is ${cell === '' ? 'blank' : 'not a whole number of at least 0'}`,
    'Give the number of units, or rename the column if it does not count them.',
    place
  )
}

function explainNoStates({ file, remarks, notes, warnings }: Layout, withdrawn: number): void {
  if (withdrawn > 0) {
    notes.push(
      'A time marked with +, * or > is of a unit that had not failed. The rest are failures.'
    )
    return
  }
  notes.push('No column gives states, so every unit is read as failed.')
  const telling = remarks.find(row => mentionsSurvivors(row.cells.join(' ')))
  if (telling !== undefined)
    warnings.push(
      `${file}, line ${telling.line}: this speaks of units that had not failed, ` +
        'but every unit is read as failed; give each survivor a row with the state S'
    )
}

function endsInTotal(observations: readonly Observation[]): boolean {
  const last = observations.at(-1)?.time ?? 0
  const total = observations.reduce((sum, { time }) => sum + time, 0)
  return observations.length > 3 && last > 0 && Math.abs(total - 2 * last) <= 1e-6 * last
}
