// What each row says happened to its units.
import type { Observation } from '../../../reliability/inference/life-data.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { isDateOrClock } from '../../sheets/cells.ts'
import { joinHints, refuse, say, toIgnore, toSkip } from '../../sheets/hints.ts'
import type { Column } from '../../sheets/sheet.ts'
import { notATime } from '../times/not-a-time.ts'
import { type State, stateOfWord } from '../times/state-words.ts'
import { INSPECTED_ONCE } from './other-readings.ts'
import { asLots } from './remarks.ts'
import type { LifeRows } from './types.ts'

/** 500+, 500* and >500 all say that the unit outlived 500. */
const SURVIVOR_MARK = /^[>≥]=?\s*|(?<=.)\s*[+*]$/g
const BEFORE = /^[<≤]=?\s*(.+)$/
const BETWEEN =
  /^[([]?\s*(\d[\d.,]*)\s*(?:-|–|to|\.\.)\s*(\d[\d.,]*)\s*[)\]]?$|^[([]\s*([\d.]+)\s*[,;]\s*([\d.]+)\s*[)\]]$/
/** An end of an interval that is left open. */
const OPEN = /^([-–—*.]?|n\/?a|nan|null|none|[+-]?(inf|infinity|∞))$/i

/** What a row's times say, apart from its state. */
interface Span {
  readonly time: number
  readonly lastWorking?: number
  /** If the way that they are written shows it. */
  readonly failed?: boolean
}

export function observe(sheet: LifeRows): Observation[] {
  const { rows, failed, surviving } = sheet
  if (failed === undefined) return rows.map(row => ofUnits(sheet, row))
  const counted = rows.flatMap(row => ofCounts(sheet, row, failed))
  return surviving === undefined ? counted : counted.concat(survivors(sheet, failed, surviving))
}

function contradiction(sheet: LifeRows, row: Row): InputError {
  const problem = 'this row says both that its unit failed and that it had not'
  const hint =
    'Make its states agree with each other and with its time. ' +
    'A +, * or >, or an open end, says that it had not, and "every" speaks for all rows.'
  return refuse(sheet, 'conflicting-states', problem, hint, row)
}

function ageIn(sheet: LifeRows, row: Row, column: Column, text: string): number {
  const age = sheet.age(row, column, text)
  if (age !== undefined && age >= 0) return age
  if (age !== undefined) {
    const hint =
      'Correct it. If the minus marks a unit that had not failed, write 500+ for -500, ' +
      'or add a column "state".'
    throw refuse(sheet, 'not-a-time', 'this lifetime is negative', hint, row)
  }
  const { cause, hint } = notATime(text)
  const noun = column === sheet.time ? 'lifetime' : `time in ${column.label}`
  const otherwise = isDateOrClock(text)
    ? 'Or name two columns of dates, with `columns: { installed: HEADING, removed: HEADING }`.'
    : say`If the row stands for no unit, write ${toSkip(sheet, [row])}.`
  throw refuse(sheet, 'not-a-time', `this ${noun} ${cause}`, joinHints([hint, otherwise]), row)
}

function spanOf(sheet: LifeRows, row: Row): Span {
  const { time, lastWorking, ageNow } = sheet
  const cell = cellAt(row, time.index)
  const age = (text: string): number => ageIn(sheet, row, time, text)
  const start = lastWorking === undefined ? '' : cellAt(row, lastWorking.index)
  const after =
    lastWorking === undefined || OPEN.test(start)
      ? undefined
      : ageIn(sheet, row, lastWorking, start)
  if (after !== undefined && OPEN.test(cell)) return { time: after, failed: false }
  if (ageNow !== undefined) {
    const isRunning =
      OPEN.test(cell) ||
      (/^\D/.test(cell) && stateOfWord(cell) === 'withdrawn' && !/remov|withdr/i.test(cell))
    return isRunning
      ? { time: ageNow(row), failed: false }
      : { time: age(cell), lastWorking: after }
  }
  if (/^[\d.]+$/.test(cell)) return { time: age(cell), lastWorking: after }
  const before = BEFORE.exec(cell)
  if (before !== null) return { time: age(before[1]), lastWorking: after ?? 0, failed: true }
  const ends =
    isDateOrClock(cell) && !/^\d+-\d+0$/.test(cell)
      ? undefined
      : BETWEEN.exec(cell)?.slice(1).filter(Boolean)
  if (ends !== undefined) return { time: age(ends[1]), lastWorking: age(ends[0]) }
  const unmarked = cell.replace(SURVIVOR_MARK, '')
  return { time: age(unmarked), lastWorking: after, failed: unmarked === cell ? undefined : false }
}

export function stateOf(sheet: LifeRows, row: Row): State | undefined {
  let found: State | undefined
  for (const { column, of } of sheet.states) {
    const state = of.get(cellAt(row, column.index))
    if (found !== undefined && (found === 'withdrawn') !== (state === 'withdrawn'))
      throw contradiction(sheet, row)
    if (found === undefined || found === 'failed') found = state
  }
  return found
}

function ofUnits(sheet: LifeRows, row: Row): Observation {
  const { quantity } = sheet
  const span = spanOf(sheet, row)
  const { every } = sheet.reading
  const isSuspended = every === undefined ? span.failed === false : every === 'suspended'
  const state = stateOf(sheet, row) ?? (isSuspended ? 'withdrawn' : 'failed')
  return observation(
    sheet,
    row,
    span,
    state,
    quantity === undefined ? 1 : countIn(sheet, row, quantity, false)
  )
}

function observation(
  sheet: LifeRows,
  row: Row,
  span: Span,
  state: State,
  quantity: number
): Observation {
  const { time } = span
  const failed = state !== 'withdrawn'
  if (quantity === 0) return { time, failed, quantity }
  if (span.failed === !failed) throw contradiction(sheet, row)
  if (span.lastWorking !== undefined && span.lastWorking > time)
    throw refuse(
      sheet,
      'times-out-of-order',
      'this interval ends before it starts',
      'Correct it, or swap "lastWorking" and "time" in "columns".',
      row
    )
  const lastWorking = failed ? startOfFailure(sheet, row, span, state) : undefined
  const entry = entryOf(sheet, row, time, failed)
  // A unit that left as it came was never under observation.
  return { time, failed, quantity: entry === time ? 0 : quantity, lastWorking, entry }
}

/** Undefined for a failure whose time is exact. */
function startOfFailure(
  sheet: LifeRows,
  row: Row,
  { time, lastWorking }: Span,
  state: State
): number | undefined {
  if (lastWorking !== undefined && lastWorking < time) return lastWorking
  if (state === 'left') return 0
  if (lastWorking !== undefined) return undefined
  if (sheet.lastWorking !== undefined)
    return state === 'failed' && marksIntervals(sheet) ? undefined : 0
  if (state !== 'interval') return undefined
  throw refuse(
    sheet,
    'missing-column',
    'this row is interval-censored, but no column says when its unit last worked',
    'Name that column, with `columns: { lastWorking: HEADING }`, or write the time as 400-500.',
    row
  )
}

/** Beside the states L and I, an F with no start is exact. */
export function marksIntervals({ states }: LifeRows): boolean {
  return states.some(({ of }) =>
    [...of.values()].some(state => state === 'left' || state === 'interval')
  )
}

function entryOf(sheet: LifeRows, row: Row, time: number, failed: boolean): number | undefined {
  const { entry } = sheet
  if (entry === undefined || OPEN.test(cellAt(row, entry.index))) return undefined
  const age = ageIn(sheet, row, entry, cellAt(row, entry.index))
  if (age === 0) return undefined
  if (age < time || (age === time && !failed)) return age
  throw refuse(
    sheet,
    'times-out-of-order',
    `the age in ${entry.label} is not before this row's time`,
    'Both are ages, counted from when the unit was new. If the time is counted from its entry, add the two.',
    row
  )
}

function ofCounts(sheet: LifeRows, row: Row, failures: Column): Observation[] {
  const span = spanOf(sheet, row)
  const failed = countIn(sheet, row, failures, true)
  let withdrawn = sheet.suspended === undefined ? 0 : countIn(sheet, row, sheet.suspended, true)
  let factor = 1
  if (sheet.quantity !== undefined) {
    const quantity = countIn(sheet, row, sheet.quantity, false)
    // Beside a quantity, a 1 and a 0 say which state all of the row's units are in.
    const areFlags = failed + withdrawn === 1 && sheet.suspended !== undefined
    const { declared } = sheet
    const isLot = declared.quantity && declared.failed && !sheet.suspended && !sheet.surviving
    if (areFlags) factor = quantity
    else if (isLot && quantity >= failed) withdrawn = quantity - failed
    else if (quantity !== failed + withdrawn)
      throw refuse(
        sheet,
        'counts-disagree',
        `${sheet.quantity.label} is not the sum of the units that failed and were withdrawn in this row`,
        say`${sheet.suspended || quantity < failed ? '' : asLots(sheet, sheet.quantity, failures)} If the same units are read out again and again, count in a column "suspended" those
          that left the test unfailed at each time, and write ${toIgnore(sheet, sheet.quantity)}.
          ${INSPECTED_ONCE}`,
        row
      )
  }
  return [
    observation(sheet, row, span, 'failed', failed * factor),
    observation(sheet, row, { ...span, failed: undefined }, 'withdrawn', withdrawn * factor)
  ]
}

/** Units that vanish from the count without failing were taken off, as were those left at the end. */
function survivors(sheet: LifeRows, failures: Column, surviving: Column): Observation[] {
  const { suspended } = sheet
  const readouts = sheet.rows.map(row => ({ row, time: spanOf(sheet, row).time }))
  readouts.sort((one, other) => one.time - other.time)
  const left = readouts.map(({ row }) => countIn(sheet, row, surviving, false))
  return readouts.map(({ row, time }, index) => {
    const gone =
      countIn(sheet, row, failures, true) +
      (suspended === undefined ? 0 : countIn(sheet, row, suspended, true))
    const vanished = index === 0 ? 0 : left[index - 1] - gone - left[index]
    if (vanished < 0)
      throw refuse(
        sheet,
        'counts-disagree',
        `${surviving.label} falls by less than this row's units`,
        `It must count the units on test after the row, and ${failures.label} only the new failures.`,
        row
      )
    return {
      time,
      failed: false,
      quantity: vanished + (index === left.length - 1 ? left[index] : 0)
    }
  })
}

function countIn(sheet: LifeRows, row: Row, column: Column, mayBeBlank: boolean): number {
  const cell = cellAt(row, column.index)
  const count = mayBeBlank && /^[-–]?$/.test(cell) ? 0 : sheet.numbers.read(row, column.index)
  if (count !== undefined && count >= 0 && Number.isInteger(count)) return count
  throw refuse(
    sheet,
    'not-a-count',
    `the count in ${column.label} is ${cell === '' ? 'blank' : 'not a whole number of at least 0'}`,
    say`Give the number of units. If the column does not count them, write ${toIgnore(sheet, column)}.`,
    row
  )
}
