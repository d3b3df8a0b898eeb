// What each row says happened to its units.
import type { Observation } from '../../../reliability/inference/life-data.ts'
import { InputError } from '../../../reliability/input-error.ts'
import type { NumberReader } from '../../formats/tables/table-file.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { type State, stateOfWord } from '../state-words.ts'
import { type Column, notATime } from '../table-layout.ts'
import { isDateOrClock } from '../table-rows.ts'
import type { Clock } from './clock.ts'
import type { LifeColumns } from './columns.ts'
import { columnsHint, ignoreHint, ignoreRowsHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'
import type { States } from './states.ts'

/** 500+, 500* and >500 all say that the unit outlived 500. */
const SURVIVOR_MARK = /^[>≥]=?\s*|(?<=.)\s*[+*]$/g
const BEFORE = /^[<≤]=?\s*(.+)$/
const BETWEEN =
  /^[([]?\s*(\d[\d.,]*)\s*(?:-|–|to|\.\.)\s*(\d[\d.,]*)\s*[)\]]?$|^[([]\s*([\d.]+)\s*[,;]\s*([\d.]+)\s*[)\]]$/
/** An end of an interval that is left open. */
const OPEN = /^([-–—*.]?|n\/?a|nan|null|none|[+-]?(inf|infinity|∞))$/i

export interface Readers {
  readonly sheet: Sheet
  readonly columns: LifeColumns
  readonly states: readonly States[]
  readonly clock: Clock
  readonly numbers: NumberReader
}

/** What a row's times say, apart from its state. */
interface Span {
  readonly time: number
  readonly lastWorking?: number
  /** If the way that they are written shows it. */
  readonly failed?: boolean
}

export function observe(readers: Readers): Observation[] {
  const { sheet, columns } = readers
  const { failed, surviving } = columns
  if (failed === undefined) {
    warnOfBlankStarts(readers)
    return sheet.rows.map(row => ofUnits(readers, row))
  }
  const counted = sheet.rows.flatMap(row => ofCounts(readers, row, failed))
  return surviving === undefined ? counted : counted.concat(survivors(readers, failed, surviving))
}

function refusal({ sheet }: Readers, row: Row, problem: string, hint: string): InputError {
  return new InputError(problem, hint, { file: sheet.file, line: row.line })
}

function contradiction(readers: Readers, row: Row): InputError {
  return refusal(
    readers,
    row,
    'this row says both that its unit failed and that it had not',
    'Make its states agree with each other and with its time. A +, * or >, or an open end, says that it had not.'
  )
}

function ageIn(readers: Readers, row: Row, column: Column, text: string): number {
  const { sheet, clock, columns } = readers
  const age = clock.age(row, column, text)
  if (age !== undefined && age >= 0) return age
  if (age !== undefined)
    throw refusal(
      readers,
      row,
      'this lifetime is negative',
      'Correct it. If the minus marks a unit that had not failed, write 500+ for -500, or add a column "state".'
    )
  const { problem, hint } = notATime(
    text,
    column === columns.time ? 'lifetime' : `time in ${column.label}`,
    sheet.place
  )
  const otherwise = isDateOrClock(text)
    ? 'Or name two columns of dates, with `columns: { installed: HEADING, removed: HEADING }`.'
    : `If the row stands for no unit, write ${ignoreRowsHint(sheet.reading, [row])}.`
  throw refusal(readers, row, problem, `${hint} ${otherwise}`)
}

function spanOf(readers: Readers, row: Row): Span {
  const { columns, clock } = readers
  const { time, lastWorking } = columns
  const cell = cellAt(row, time.index)
  const age = (text: string): number => ageIn(readers, row, time, text)
  const start = lastWorking === undefined ? '' : cellAt(row, lastWorking.index)
  const after =
    lastWorking === undefined || OPEN.test(start)
      ? undefined
      : ageIn(readers, row, lastWorking, start)
  if (after !== undefined && OPEN.test(cell)) return { time: after, failed: false }
  if (clock.ageNow !== undefined) {
    const isRunning =
      OPEN.test(cell) ||
      (/^\D/.test(cell) && stateOfWord(cell) === 'withdrawn' && !/remov|withdr/i.test(cell))
    return isRunning
      ? { time: clock.ageNow(row), failed: false }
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

function stateOf(readers: Readers, row: Row): State | undefined {
  let found: State | undefined
  for (const { column, of } of readers.states) {
    const state = of.get(cellAt(row, column.index))
    if (found !== undefined && (found === 'withdrawn') !== (state === 'withdrawn'))
      throw contradiction(readers, row)
    if (found === undefined || found === 'failed') found = state
  }
  return found
}

function ofUnits(readers: Readers, row: Row): Observation {
  const { quantity } = readers.columns
  const span = spanOf(readers, row)
  const state = stateOf(readers, row) ?? (span.failed === false ? 'withdrawn' : 'failed')
  return observation(
    readers,
    row,
    span,
    state,
    quantity === undefined ? 1 : countIn(readers, row, quantity, false)
  )
}

function observation(
  readers: Readers,
  row: Row,
  span: Span,
  state: State,
  quantity: number
): Observation {
  const { time } = span
  const failed = state !== 'withdrawn'
  if (quantity === 0) return { time, failed, quantity }
  if (span.failed === !failed) throw contradiction(readers, row)
  if (span.lastWorking !== undefined && span.lastWorking > time)
    throw refusal(
      readers,
      row,
      'this interval ends before it starts',
      'Correct it, or swap "lastWorking" and "time" in "columns".'
    )
  const lastWorking = failed ? startOfFailure(readers, row, span, state) : undefined
  const entry = entryOf(readers, row, time, failed)
  // A unit that left as it came was never under observation.
  return { time, failed, quantity: entry === time ? 0 : quantity, lastWorking, entry }
}

/** Undefined for a failure whose time is exact. */
function startOfFailure(
  readers: Readers,
  row: Row,
  { time, lastWorking }: Span,
  state: State
): number | undefined {
  if (lastWorking !== undefined && lastWorking < time) return lastWorking
  if (state === 'left') return 0
  if (lastWorking !== undefined) return undefined
  if (readers.columns.lastWorking !== undefined)
    return state === 'failed' && marksIntervals(readers) ? undefined : 0
  if (state !== 'interval') return undefined
  throw refusal(
    readers,
    row,
    'this row is interval-censored, but no column says when its unit last worked',
    'Name that column, with `columns: { lastWorking: HEADING }`, or write the time as 400-500.'
  )
}

/** Beside the states L and I, an F with no start is exact. */
function marksIntervals({ states }: Readers): boolean {
  return states.some(({ of }) =>
    [...of.values()].some(state => state === 'left' || state === 'interval')
  )
}

function warnOfBlankStarts(readers: Readers): void {
  const { sheet, columns, states } = readers
  const { lastWorking } = columns
  const isSaid = sheet.reading.columns?.lastWorking !== undefined
  if (lastWorking === undefined || isSaid || states.length === 0 || marksIntervals(readers)) return
  const blank = sheet.rows.find(
    row => cellAt(row, lastWorking.index) === '' && stateOf(readers, row) === 'failed'
  )
  if (blank !== undefined)
    warn(
      sheet,
      `a failure with a blank in ${lastWorking.label} is read as lying anywhere before its time; ` +
        `if that is right, ` +
        `write ${columnsHint(sheet, { lastWorking })}; if its time is exact, repeat the time there`,
      blank.line
    )
}

function entryOf(readers: Readers, row: Row, time: number, failed: boolean): number | undefined {
  const { entry } = readers.columns
  if (entry === undefined || OPEN.test(cellAt(row, entry.index))) return undefined
  const age = ageIn(readers, row, entry, cellAt(row, entry.index))
  if (age === 0) return undefined
  if (age < time || (age === time && !failed)) return age
  throw refusal(
    readers,
    row,
    `the age in ${entry.label} is not before this row's time`,
    'Both are ages, counted from when the unit was new. If the time is counted from its entry, add the two.'
  )
}

function ofCounts(readers: Readers, row: Row, failures: Column): Observation[] {
  const { sheet, columns } = readers
  const span = spanOf(readers, row)
  const failed = countIn(readers, row, failures, true)
  const withdrawn =
    columns.suspended === undefined ? 0 : countIn(readers, row, columns.suspended, true)
  let factor = 1
  if (columns.quantity !== undefined) {
    const quantity = countIn(readers, row, columns.quantity, false)
    // Beside a quantity, a 1 and a 0 say which state all of the row's units are in.
    const areFlags = failed + withdrawn === 1 && columns.suspended !== undefined
    if (areFlags) factor = quantity
    else if (quantity !== failed + withdrawn)
      throw refusal(
        readers,
        row,
        `${columns.quantity.label} is not the sum of the units that failed and were withdrawn in this row`,
        'If the same units are read out again and again, count in a column "suspended" those that left the test ' +
          `unfailed at each time, and write ${ignoreHint(sheet, columns.quantity)}. If each row is other units, ` +
          'inspected once, give the failed ones the state L and the rest S, in rows with a quantity.'
      )
  }
  return [
    observation(readers, row, span, 'failed', failed * factor),
    observation(readers, row, { ...span, failed: undefined }, 'withdrawn', withdrawn * factor)
  ]
}

/** Units that vanish from the count without failing were taken off, as were those left at the end. */
function survivors(readers: Readers, failures: Column, surviving: Column): Observation[] {
  const { suspended } = readers.columns
  const readouts = readers.sheet.rows.map(row => ({ row, time: spanOf(readers, row).time }))
  readouts.sort((one, other) => one.time - other.time)
  const left = readouts.map(({ row }) => countIn(readers, row, surviving, false))
  return readouts.map(({ row, time }, index) => {
    const gone =
      countIn(readers, row, failures, true) +
      (suspended === undefined ? 0 : countIn(readers, row, suspended, true))
    const vanished = index === 0 ? 0 : left[index - 1] - gone - left[index]
    if (vanished < 0)
      throw refusal(
        readers,
        row,
        `${surviving.label} falls by less than this row's units`,
        `It must count the units on test after the row, and ${failures.label} only the new failures.`
      )
    return {
      time,
      failed: false,
      quantity: vanished + (index === left.length - 1 ? left[index] : 0)
    }
  })
}

function countIn(readers: Readers, row: Row, column: Column, mayBeBlank: boolean): number {
  const { sheet, numbers } = readers
  const cell = cellAt(row, column.index)
  const count = mayBeBlank && /^[-–]?$/.test(cell) ? 0 : numbers.read(row, column.index)
  if (count !== undefined && count >= 0 && Number.isInteger(count)) return count
  throw refusal(
    readers,
    row,
    `the count in ${column.label} is ${cell === '' ? 'blank' : 'not a whole number of at least 0'}`,
    `Give the number of units. If the column does not count them, write ${ignoreHint(sheet, column)}.`
  )
}
