// Finds the columns that say whether units failed, or how many did.
import {
  codeOf,
  filledCells,
  holdsFlags,
  holdsNumbers,
  roughNumber
} from '../../sheets/contents.ts'
import { refuse, say, toIgnore, toName } from '../../sheets/hints.ts'
import { atMostOne, preferring } from '../../sheets/selection.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords, valueKey } from '../../sheets/words.ts'
import { hasRole, type Role } from '../times/headings.ts'
import { unknownWordsIn } from '../times/known-words.ts'
import { stateOfWord } from '../times/state-words.ts'
import { asLots, namesSampleSize } from './remarks.ts'
import { codeInName } from './states.ts'
import type { LifeFrame, LifeSheet, Outcomes } from './types.ts'

const MOST_STATE_WORDS = 20

export const isFlag = ({ rows }: Frame, column: Column): boolean =>
  filledCells(rows, column).every(cell => codeOf(cell) === 0 || codeOf(cell) === 1)

export function findOutcomes(sheet: LifeFrame, all: readonly Column[]): Outcomes {
  const { declared, reading, rows } = sheet
  const namesCounts = (declared.failed ?? declared.suspended ?? declared.surviving) !== undefined
  const ways = [namesCounts, declared.state, reading.every].filter(Boolean)
  if (ways.length > 1) {
    const problem = 'the entry says in more than one way which units failed'
    const hint =
      'Keep one of "every", a "state" column, and counts by state. ' +
      'A count that goes with a state is a "quantity".'
    throw refuse(sheet, 'conflicting-keys', problem, hint)
  }
  const clear = ways.length > 0 ? [] : clearStates(sheet, all)
  const free = all.filter(column => !clear.includes(column))
  const withRole = (...roles: Role[]): Column[] => free.filter(column => hasRole(column, ...roles))
  const quantities = namesCounts ? [] : quantityColumns(sheet, free, clear)
  const quantity =
    declared.quantity ?? atMostOne(sheet, quantities, 'quantity', 'the number of units')
  if (declared.state !== undefined) return { stateColumns: [declared.state], quantity }
  if (reading.every !== undefined || clear.length > 0) return { stateColumns: clear, quantity }

  const failures = withRole('failed', 'failedCount')
  const withdrawals = withRole('withdrawn', 'withdrawnCount')
  if (!namesCounts && failures.length === 0)
    refuseRunningTotal(sheet, withRole('runningTotal'), withdrawals)
  if (!namesCounts && !holdsCounts(sheet, failures, withdrawals)) {
    const named = [...failures, ...withdrawals, ...withRole('status')]
    const others = free.filter(column => column !== quantity)
    const isReadable = (column: Column): boolean =>
      codeInName(column) !== undefined || holdsFlags(rows, column)
    const likeliest = preferring(preferring(named, isPlainlyNamed), isReadable)
    const byContents = likeliest.some(isPlainlyNamed) ? [] : statesByContents(sheet, others)
    return { stateColumns: byContents.length > 0 ? byContents : likeliest, quantity }
  }
  const failed = declared.failed ?? atMostOne(sheet, failures, 'failed', 'the number of failures')
  if (failed === undefined) {
    const hint = 'Add "failed" to "columns", with its heading.'
    throw refuse(sheet, 'missing-column', 'no column is named as counting failures', hint)
  }
  const status = namesCounts ? undefined : withRole('status').at(0)
  if (status !== undefined) {
    const problem = `${status.label} gives states, but ${failed.label} gives counts by state`
    const hint = say`If it counts the units in each row's state, write
      ${toName(sheet, { quantity: failed })}. If it numbers the rows, write ${toIgnore(sheet, failed)}.
      If it counts failures, write ${toName(sheet, { failed })}.`
    throw refuse(sheet, 'ambiguous-column', problem, hint)
  }
  const { surviving } = declared
  const candidates = surviving === undefined ? withdrawals : []
  const suspended =
    declared.suspended ?? atMostOne(sheet, candidates, 'suspended', 'the number withdrawn')
  return { stateColumns: [], quantity, failed, suspended, surviving }
}

const isPlainlyNamed = ({ name }: Column): boolean => unknownWordsIn(name, 'state').length === 0

/** The columns whose heading and words both say that they give states. No other can rival them. */
function clearStates({ rows, reading }: LifeFrame, free: readonly Column[]): Column[] {
  const said = saidStates(reading)
  const isClear = (column: Column): boolean => {
    const cells = filledCells(rows, column)
    const isState = (cell: string): boolean =>
      said.has(valueKey(cell)) || stateOfWord(cell) !== undefined
    return cells.length > 0 && cells.every(isState)
  }
  const named = free.filter(column => hasRole(column, 'status', 'failed', 'withdrawn'))
  const clear = preferring(named, isPlainlyNamed).filter(isClear)
  const saysYesOrNo = (column: Column): boolean =>
    isPlainlyNamed(column) && !hasRole(column, 'status') && holdsFlags(rows, column)
  // A column "failed" beside them is held against them, row by row.
  return clear.length === 0 ? [] : named.filter(one => clear.includes(one) || saysYesOrNo(one))
}

const saidStates = ({ states = {} }: LifeFrame['reading']): Set<string> =>
  new Set(Object.values(states).flat().map(valueKey))

function quantityColumns(sheet: Frame, free: readonly Column[], states: Column[]): Column[] {
  const { rows } = sheet
  // Beside states, "number of events" counts the suspensions too, so it is never zero.
  const countsAll = (column: Column): boolean =>
    states.length > 0 &&
    hasRole(column, 'failedCount') &&
    /event/i.test(column.name) &&
    rows.every(row => roughNumber(row, column) > 0)
  const named = free.filter(column => hasRole(column, 'quantity') || countsAll(column))
  // A count with a slip in it is refused later, but a frequency in hertz is left over.
  const mayCount = (column: Column): boolean => {
    const cells = filledCells(rows, column)
    const counts = cells.filter(cell => /^\d+([,. ']\d{3})*([.,]0+)?$/.test(cell))
    return !/^freq/i.test(column.name) || counts.length === cells.length
  }
  return preferring(named.filter(mayCount), ({ name }) => !/^freq/i.test(name))
}

function refuseRunningTotal(sheet: Frame, totals: Column[], withdrawals: Column[]): void {
  const { rows } = sheet
  const total = totals.find(({ name }) => /\bcum/.test(plainWords(name)))
  const counts = (column: Column): boolean =>
    !holdsFlags(rows, column) && holdsNumbers(rows, column)
  if (total === undefined || !withdrawals.some(counts)) return
  const problem = `${total.label} is a running total, and no column counts each row's own failures`
  const hint = 'Give the new failures of each row, in a column "failures".'
  throw refuse(sheet, 'running-total', problem, hint)
}

/** Whether columns such as "failed" and "suspended" count units, or say yes and no. */
function holdsCounts(sheet: LifeFrame, failures: Column[], withdrawals: Column[]): boolean {
  const { rows, reading } = sheet
  const both = [...failures, ...withdrawals]
  const holdsWords = (column: Column): boolean =>
    filledCells(rows, column).some(cell => /\p{L}{2}|^\p{L}$/u.test(cell))
  if (both.length === 0 || both.some(holdsWords) || reading.states !== undefined) return false
  if (failures.length > 0 && withdrawals.length > 0) return true
  const [column] = both
  const codes = filledCells(rows, column).map(codeOf)
  // Without a zero, and beyond R's codes 1 and 2, they can only be counts.
  if (hasRole(column, 'failed'))
    return !codes.includes(0) && codes.some(code => code === undefined || code > 2)
  if (hasRole(column, 'withdrawn')) return false
  const asStates = toName(sheet, { state: column })
  if (hasRole(column, 'withdrawnCount') && reading.failedCode === undefined) {
    const problem = `${column.label} counts units that had not failed, but no column is named as counting failures`
    const hint = say`Add a column "failures", or name one as "failed" under "columns".
      If this one says yes or no, write ${asStates}.`
    throw refuse(sheet, 'missing-column', problem, hint)
  }
  if (!isFlag(sheet, column)) return hasRole(column, 'failedCount')
  if (reading.failedCode !== undefined) return false
  if (!codes.includes(0)) return true
  const problem = `a 0 in ${column.label} could be a unit that had not failed, or no unit at all`
  const size = sheet.columns.find(({ name }) => namesSampleSize(name))
  const hint = say`${size ? asLots(sheet, size, column) : ''} If each row is a unit, write ${asStates}. Otherwise add a column
    "suspended" that counts the units that did not fail.`
  throw refuse(sheet, 'ambiguous-column', problem, hint)
}

function statesByContents(sheet: LifeFrame, free: readonly Column[]): Column[] {
  const { rows, reading } = sheet
  const said = saidStates(reading)
  const holdsStates = (column: Column): boolean => {
    const cells = filledCells(rows, column)
    if (said.size > 0)
      return cells.length <= MOST_STATE_WORDS && cells.some(cell => said.has(valueKey(cell)))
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
  return state === undefined ? [] : [state]
}

/** Whether the mapping has any way to tell of units that had not failed. */
export function allowsSurvivors(sheet: LifeSheet): boolean {
  const { stateColumns, suspended, surviving, installed, lastWorking } = sheet
  const { every } = sheet.reading
  return (
    (every ?? stateColumns[0] ?? suspended ?? surviving ?? installed ?? lastWorking) !== undefined
  )
}
