// Gives each column its part: first as the owner says, then by names that the contents bear out.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt } from '../../formats/tables/table.ts'
import { namesWithdrawals, plainWords, type Role, unitInHeader } from '../column-names.ts'
import { columnCalled, valueKey } from '../selection.ts'
import { stateOfWord } from '../state-words.ts'
import { type Column, statedUnit } from '../table-layout.ts'
import {
  codeOf,
  filledCells,
  holdsFlags,
  holdsNumbers,
  isDuration,
  isRowNumber,
  precedes,
  roughNumber
} from './contents.ts'
import { checkGuessedCount, checkGuessedSuspensions, holdsCounts } from './counts.ts'
import { type ColumnKey, columnsHint, ignoreHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'
import { guessLifetimes, type Lifetimes } from './time-column.ts'

type Named = Partial<Record<ColumnKey, Column>>

interface Outcomes {
  /** They must agree with each other. */
  readonly states: Column[]
  readonly quantity?: Column
  readonly failed?: Column
  readonly suspended?: Column
  readonly surviving?: Column
}

interface Starts {
  readonly lastWorking?: Column
  readonly entry?: Column
}

export interface LifeColumns extends Lifetimes, Outcomes, Starts {
  /** The unit that the file states. */
  readonly unit: string | undefined
  /** Those with no part. */
  readonly spare: Column[]
}

/** The lifetimes come first, since a summary row must be found before it is taken for a unit. */
export function findLifetimes(sheet: Sheet): Lifetimes {
  const named = namedColumns(sheet)
  const { time, installed, removed } = named
  if (time !== undefined && removed !== undefined)
    throw new InputError(
      '"columns" names both "time" and "removed"',
      'Keep "time" for lifetimes, or "installed" and "removed" for dates.',
      sheet.place
    )
  const end = time ?? removed
  if (end !== undefined && (installed !== undefined || removed === undefined))
    return { time: end, installed }
  if (installed !== undefined || removed !== undefined)
    throw new InputError(
      '"columns" names only one of "installed" and "removed"',
      'Name both: a life runs from the one date to the other.',
      sheet.place
    )
  return guessLifetimes(sheet, without(sheet.columns, Object.values(named)))
}

export function chooseColumns(sheet: Sheet, lifetimes: Lifetimes): LifeColumns {
  const named = namedColumns(sheet)
  const { time, installed } = lifetimes
  // A factor with no unit in the header is applied to the entry's unit.
  const headed = unitInHeader(time.name) === undefined ? { ...time, name: '' } : time
  const stated = installed === undefined ? statedUnit(sheet, headed) : undefined
  let free = without(sheet.columns, [...Object.values(named), time, installed, stated?.column])
  const outcomes = findOutcomes(sheet, named, free)
  const { states, quantity, failed, suspended, surviving } = outcomes
  free = without(free, [...states, quantity, failed, suspended, surviving])
  const starts = findStarts(sheet, named, installed === undefined ? free : [], time, states)
  const hasStates = states.length > 0 || suspended !== undefined || surviving !== undefined
  if (!hasStates && named.time === undefined && namesWithdrawals(time.name))
    throw new InputError(
      `the name of ${time.label} speaks of units that had not failed, but no column gives states`,
      'Add a column "state" with F or S in each row.',
      sheet.place
    )
  const spare = without(free, [starts.lastWorking, starts.entry])
  return { ...lifetimes, ...outcomes, ...starts, unit: stated?.unit, spare }
}

function without(columns: readonly Column[], taken: ReadonlyArray<Column | undefined>): Column[] {
  return columns.filter(column => !taken.includes(column))
}

function namedColumns({ reading, headings, place }: Sheet): Named {
  const keys = new Map<Column, string>()
  for (const [key, heading] of Object.entries(reading.columns ?? {})) {
    const column = columnCalled({ columns: headings, place }, heading, `columns.${key}`)
    if (keys.has(column))
      throw new InputError(
        `"columns" names ${column.label} as both "${keys.get(column)}" and "${key}"`,
        'Give each column one part.',
        place
      )
    keys.set(column, key)
  }
  return Object.fromEntries([...keys].map(([column, key]) => [key, column]))
}

function atMostOne(
  sheet: Sheet,
  columns: readonly Column[],
  key: ColumnKey,
  what: string
): Column | undefined {
  if (columns.length < 2) return columns.at(0)
  const [one, other] = columns
  throw new InputError(
    `both ${one.label} and ${other.label} could give ${what}`,
    `Say which, with ${columnsHint(sheet, { [key]: one })} or ${columnsHint(sheet, { [key]: other })}.`,
    sheet.place
  )
}

function findOutcomes(sheet: Sheet, named: Named, free: readonly Column[]): Outcomes {
  const withRole = (...roles: Role[]): Column[] => free.filter(({ role }) => roles.includes(role))
  const namesCounts = (named.failed ?? named.suspended ?? named.surviving) !== undefined
  if (namesCounts && named.state !== undefined)
    throw new InputError(
      '"columns" names both states and counts by state',
      'A count that goes with a state is a "quantity".',
      sheet.place
    )
  const guessedQuantity =
    named.quantity || namesCounts
      ? undefined
      : atMostOne(sheet, withRole('quantity'), 'quantity', 'the number of units')
  if (guessedQuantity !== undefined) checkGuessedCount(sheet, guessedQuantity, 'quantity')
  const quantity = named.quantity ?? guessedQuantity
  if (named.state !== undefined) return { states: [named.state], quantity }

  const failures = withRole('failed', 'failedCount')
  const withdrawals = withRole('withdrawn', 'withdrawnCount')
  const total = withRole('runningTotal').find(({ name }) => /\bcum/.test(plainWords(name)))
  if (
    total !== undefined &&
    !namesCounts &&
    failures.length === 0 &&
    withdrawals.some(column => !holdsFlags(sheet.rows, column) && holdsNumbers(sheet.rows, column))
  )
    throw new InputError(
      `${total.label} is a running total, and no column counts each row's own failures`,
      'Give the new failures of each row, in a column "failures".',
      sheet.place
    )
  if (!namesCounts && !holdsCounts(sheet, failures, withdrawals)) {
    const states = [...failures, ...withdrawals, ...withRole('status')]
    return {
      states: states.length > 0 ? states : statesByContents(sheet, without(free, [quantity])),
      quantity
    }
  }
  const failed = named.failed ?? atMostOne(sheet, failures, 'failed', 'the number of failures')
  if (failed === undefined)
    throw new InputError(
      'no column is named as counting failures',
      'Add "failed" to "columns", with its heading.',
      sheet.place
    )
  const status = namesCounts ? undefined : withRole('status').at(0)
  if (status !== undefined)
    throw new InputError(
      `${status.label} gives states, but ${failed.label} gives counts by state`,
      `If it numbers the rows, write ${ignoreHint(sheet, failed)}. If it counts the units in each row's state, ` +
        `write ${columnsHint(sheet, { quantity: failed })}. If it counts failures, ` +
        `write ${columnsHint(sheet, { failed })}.`,
      sheet.place
    )
  const guessed =
    named.suspended || named.surviving
      ? undefined
      : atMostOne(sheet, withdrawals, 'suspended', 'the number withdrawn')
  if (guessed !== undefined) checkGuessedSuspensions(sheet, failed, guessed)
  if (named.failed === undefined) checkGuessedCount(sheet, failed, 'failed')
  return {
    states: [],
    quantity,
    failed,
    suspended: named.suspended ?? guessed,
    surviving: named.surviving
  }
}

function statesByContents(sheet: Sheet, free: readonly Column[]): Column[] {
  const { rows, reading } = sheet
  const said = new Set(
    Object.values(reading.states ?? {})
      .flat()
      .map(valueKey)
  )
  const holdsStates = (column: Column): boolean => {
    const cells = filledCells(rows, column)
    if (said.size > 0) return cells.length <= 20 && cells.some(cell => said.has(valueKey(cell)))
    if (column.name === '' && reading.failedCode !== undefined && holdsFlags(rows, column))
      return true
    const states = new Set(cells.map(stateOfWord))
    if (states.size === 0 || states.has(undefined)) return false
    // A column "type" that says C in every row names a type, and one with Left and Right a side.
    return (
      column.name === '' || (states.has('failed') && states.has('withdrawn') && cells.length <= 4)
    )
  }
  const state = atMostOne(sheet, free.filter(holdsStates), 'state', 'the states')
  if (state === undefined) return []
  if (state.name !== '' && said.size === 0)
    warn(
      sheet,
      `${state.label} is read as the states because of what it holds; if that is right, ` +
        `write ${columnsHint(sheet, { state })}`
    )
  return [state]
}

/** A column of earlier times opens an interval of failure, or the time under observation. */
function findStarts(
  sheet: Sheet,
  named: Named,
  free: readonly Column[],
  time: Column,
  states: readonly Column[]
): Starts {
  const { rows, place } = sheet
  let { lastWorking, entry } = named
  for (const column of free) {
    if (column.role === 'leftCensored') refuseFlaggedRows(sheet, column)
    if (column.role !== 'start' || !holdsNumbers(rows, column) || isRowNumber(rows, column))
      continue
    // A time of day beside lifetimes is no age.
    if (filledCells(rows, column).some(isDuration) && !filledCells(rows, time).some(isDuration))
      continue
    const name = plainWords(column.name)
    if (/\bentry\b/.test(name)) {
      if (precedes(rows, column, time)) entry ??= column
      continue
    }
    if (lastWorking !== undefined) continue
    const choice =
      `if a failure lies between the two, write ${columnsHint(sheet, { lastWorking: column })}; ` +
      `if it is the age at which the unit came under observation, ${columnsHint(sheet, { entry: column })}; ` +
      'if both are readings of a meter, give their difference as the time'
    const problem = `${column.label} and ${time.label} can be read in more than one way`
    if (rows.some(row => roughNumber(row, column) > roughNumber(row, time)))
      throw new InputError(
        `${column.label} is sometimes later than ${time.label}`,
        `Correct it, or write ${ignoreHint(sheet, column)}.`,
        place
      )
    const isClear =
      /\b(last|lower|left)\b/.test(name) || showsIntervals(sheet, column, time, states)
    if (!isClear && states.length > 0) throw new InputError(problem, `Say which: ${choice}.`, place)
    if (!isClear) warn(sheet, `${problem}, and are read as intervals of failure; ${choice}`)
    lastWorking = column
  }
  return { lastWorking, entry }
}

/** An open end, an exact time or a state such as I belongs to inspections, and not to late entry. */
function showsIntervals(
  { rows }: Sheet,
  start: Column,
  end: Column,
  states: readonly Column[]
): boolean {
  const words = states.flatMap(column => filledCells(rows, column)).map(stateOfWord)
  if (words.includes('interval') || words.includes('left')) return true
  if (!precedes(rows, start, end)) return true
  return rows.some(
    row =>
      Number.isNaN(roughNumber(row, end)) ||
      cellAt(row, start.index) === '*' ||
      (states.length === 0 && !(roughNumber(row, start) < roughNumber(row, end)))
  )
}

function refuseFlaggedRows(sheet: Sheet, column: Column): void {
  const row = sheet.rows.find(
    row => cellAt(row, column.index) !== '' && codeOf(cellAt(row, column.index)) !== 0
  )
  if (row === undefined) return
  throw new InputError(
    `by ${column.label}, this row is left-censored or interval-censored`,
    'Say that in a column "state" instead: L for a failure before the time, ' +
      'and I for one since the time in a column ' +
      `"last inspected". If the column means something else, write ${ignoreHint(sheet, column)}.`,
    { file: sheet.file, line: row.line }
  )
}
