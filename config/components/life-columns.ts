// Decides what each column of a life test is for. One that could change the result is never dropped
// in silence.
import { InputError } from '../../reliability/input-error.ts'
import { mentionsSurvivors, namesWithdrawals, plainWords, type Role } from './column-names.ts'
import { codeOf, distinctCells, INTERVAL_HINT } from './life-states.ts'
import { stateOfWord } from './state-words.ts'
import { type Column, type Layout, statedUnit } from './table-layout.ts'
import { looksLikeNumber } from '../formats/tables/table-numbers.ts'
import { isDateOrClock, isMissing } from './table-rows.ts'
import { cellAt, type Row } from '../formats/tables/table.ts'

const SAMPLE = 1000
const NAME_THEM = 'Add a header that names the columns, such as "time,state,quantity".'

export interface LifeColumns {
  readonly time: Column
  readonly unit: string | undefined
  /** They must agree with each other. */
  readonly states: Column[]
  readonly quantity?: Column
  readonly failedCount?: Column
  readonly withdrawnCount?: Column
}

export function chooseColumns(layout: Layout, failedCode: number | undefined): LifeColumns {
  const time = timeColumn(layout, failedCode)
  const { unit, column: unitColumn } = statedUnit(layout, time)
  const others = layout.columns.filter(column => column !== time && column !== unitColumn)
  const withRole = (...roles: Role[]): Column[] => others.filter(({ role }) => roles.includes(role))
  const atMostOne = (columns: Column[], what: string): Column | undefined => {
    if (columns.length > 1)
      throw new InputError(
        `both ${columns[0].label} and ${columns[1].label} could give ${what}`,
        'Remove or rename one of them.',
        layout.place
      )
    return columns[0]
  }
  refuseIntervals(layout, time, others)

  const quantity = atMostOne(withRole('quantity'), 'the number of units')
  const failures = withRole('failed', 'failedCount')
  const withdrawals = withRole('withdrawn', 'withdrawnCount')
  const areCounts = holdsCounts(layout, failures, withdrawals, failedCode)
  const failedCount = areCounts ? atMostOne(failures, 'the number of failures') : undefined
  const withdrawnCount = areCounts ? atMostOne(withdrawals, 'the number withdrawn') : undefined
  const flags = areCounts ? [] : [...failures, ...withdrawals]
  const states = [...flags, ...withRole('status')]
  if (areCounts && states.length > 0) {
    const counts = failedCount ?? withdrawnCount
    throw new InputError(
      `${states[0].label} gives states, but ${counts?.label} gives counts by state`,
      'Keep one of them. Call a count that goes with a state "quantity".',
      layout.place
    )
  }
  const spare = withRole(
    'unknown',
    'label',
    'group',
    'time',
    'start',
    'probability',
    'runningTotal'
  )
  if (!areCounts && states.length === 0) {
    const candidates = spare.filter(column => holdsStates(layout, column, failedCode))
    const found = atMostOne(candidates, 'the states')
    if (found !== undefined) states.push(found)
    if (found !== undefined && found.name !== '')
      layout.warnings.push(
        `${layout.file}: ${found.label} is read as the states because of what it holds; ` +
          'call it "state" if that is right'
      )
  }
  const hasStates = states.length > 0 || withdrawnCount !== undefined
  if (!hasStates && namesWithdrawals(time.name)) {
    throw new InputError(
      `the name of ${time.label} speaks of units that had not failed, but no column gives states`,
      'Add a column "state" with F or S in each row.',
      layout.place
    )
  }
  const hasQuantity = quantity !== undefined || areCounts
  for (const column of spare) {
    if (!states.includes(column)) setAside(layout, column, hasStates, hasQuantity)
  }
  return { time, unit, states, quantity, failedCount, withdrawnCount }
}

const filledCells = ({ rows }: Layout, column: Column): string[] =>
  [...distinctCells(rows, column, SAMPLE).keys()].filter(cell => !isMissing(cell))
const holdsNumbers = (layout: Layout, column: Column): boolean => {
  const cells = filledCells(layout, column)
  return cells.length > 0 && 2 * cells.filter(looksLikeNumber).length >= cells.length
}

function isRowNumber({ rows }: Layout, { index }: Column): boolean {
  const first = Number(cellAt(rows[0], index))
  return (
    rows.length > 2 &&
    (first === 0 || first === 1) &&
    rows.every((row, count) => cellAt(row, index) === String(first + count))
  )
}

/** Two codes at most, such as 0 and 1, 1 and 2, or yes and no. */
function holdsFlags(layout: Layout, column: Column): boolean {
  const codes = new Set(filledCells(layout, column).map(codeOf))
  return (
    codes.size > 0 &&
    codes.size <= 2 &&
    [...codes].every(code => code !== undefined && Math.abs(code) <= 2)
  )
}

function holdsStates(layout: Layout, column: Column, failedCode: number | undefined): boolean {
  if (column.name === '' && holdsFlags(layout, column) && failedCode !== undefined) return true
  const cells = filledCells(layout, column)
  const states = cells.map(stateOfWord)
  if (states.length === 0 || states.includes(undefined)) return false
  // A column "type" that says C in every row names a type.
  return (
    column.name === '' ||
    (states.includes('failed') && states.includes('withdrawn') && cells.length <= 4)
  )
}

function timeColumn(layout: Layout, failedCode: number | undefined): Column {
  const { columns, place } = layout
  const named = columns.filter(({ role }) => role === 'time')
  const numeric = named.filter(column => holdsNumbers(layout, column))
  // "Year" beside "hours" is a year of manufacture.
  const likeliest =
    numeric.length > 1
      ? numeric.filter(({ name }) => !/^(year|month|week|day)\b/.test(plainWords(name)))
      : numeric
  if (likeliest.length === 1) return likeliest[0]
  if (numeric.length > 1) {
    throw new InputError(
      `both ${numeric[0].label} and ${numeric[1].label} could be the lifetimes`,
      'Keep one column of times. Put failures and suspensions in the same one, ' +
        'with a column "state" of F and S beside it.',
      place
    )
  }
  return named[0] ?? unnamedTimeColumn(layout, failedCode)
}

function unnamedTimeColumn(layout: Layout, failedCode: number | undefined): Column {
  const { columns, place } = layout
  let candidates = columns.filter(
    column =>
      (column.role === 'unknown' || (columns.length === 1 && column.role === 'group')) &&
      holdsNumbers(layout, column)
  )
  if (candidates.length > 1)
    candidates = candidates.filter(
      column =>
        !(column === columns[0] && isRowNumber(layout, column)) &&
        !(failedCode !== undefined && holdsFlags(layout, column))
    )
  if (candidates.length === 1) {
    if (candidates[0].name !== '' && columns.length > 1)
      layout.warnings.push(
        `${layout.file}: ${candidates[0].label} is read as the lifetimes, ` +
          'being the only one that could be; call it "time" if that is right'
      )
    else if (/\d/.test(candidates[0].name))
      layout.warnings.push(
        `${layout.file}, line ${place.line}: taken as a header although it has digits; ` +
          'if it is a lifetime, write only the number'
      )
    return candidates[0]
  }
  if (candidates.length > 1) {
    const hint = candidates.some(column => holdsFlags(layout, column))
      ? 'If one holds codes for the states, add "failedCode" to the component.'
      : 'If a comma is a decimal mark or separates thousands, add the header "time".'
    throw new InputError(
      `${candidates[0].label} and ${candidates[1].label} both hold numbers, ` +
        'and no header says which are the lifetimes',
      `${NAME_THEM} ${hint}`,
      place
    )
  }
  // Reading this column fails with the cause.
  const unreadable =
    columns.find(column => filledCells(layout, column).some(isDateOrClock)) ??
    columns.find(({ role }) => role === 'unknown')
  if (unreadable !== undefined) return unreadable
  if (columns.length === 1 && /^(failures?|fails|events)$/.test(plainWords(columns[0].name))) {
    throw new InputError(
      `${columns[0].label} could hold times or counts`,
      'Call it "time" if it holds lifetimes.',
      place
    )
  }
  throw new InputError(
    'no column is named as the lifetimes',
    'Call that column "time". Put failures and suspensions in the same one, ' +
      'with a column "state" of F and S beside it.',
    place
  )
}

function refuseIntervals(layout: Layout, time: Column, others: readonly Column[]): void {
  const { file, rows } = layout
  for (const column of others) {
    const { role, index } = column
    if (role !== 'leftCensored' && role !== 'start') continue
    const isInterval = (row: Row): boolean => {
      const cell = cellAt(row, index)
      if (role === 'leftCensored') return cell !== '' && codeOf(cell) !== 0
      return looksLikeNumber(cell) && cell !== cellAt(row, time.index)
    }
    const row = rows.find(isInterval)
    if (row === undefined) continue
    throw new InputError(
      `by ${column.label}, this row is interval-censored or left-censored, or began at a later age`,
      `${INTERVAL_HINT} If the column means something else, remove it.`,
      { file, line: row.line }
    )
  }
}

/** Whether columns such as "failed" and "suspended" count units, or say yes and no. */
function holdsCounts(
  layout: Layout,
  failures: readonly Column[],
  withdrawals: readonly Column[],
  failedCode: number | undefined
): boolean {
  const both = [...failures, ...withdrawals]
  const holdsWords = (column: Column): boolean =>
    filledCells(layout, column).some(cell => /\p{L}{2}|^\p{L}$/u.test(cell))
  if (both.length === 0 || both.some(holdsWords)) return false
  const isFlag = (column: Column): boolean =>
    filledCells(layout, column).every(cell => codeOf(cell) === 0 || codeOf(cell) === 1)
  const runsDown = withdrawals.find(
    column => !isFlag(column) && /surviv|running|alive|working/.test(plainWords(column.name))
  )
  if (runsDown !== undefined) {
    throw new InputError(
      `${runsDown.label} could count the units still on test, or those taken off it`,
      'Give the units taken off test at each time in a column "suspended".',
      layout.place
    )
  }
  if (failures.length > 0 && withdrawals.length > 0) return true
  const [column] = both
  if (column.role === 'failed' || column.role === 'withdrawn') {
    // Without a zero, and beyond R's codes 1 and 2, they can only be counts.
    const codes = filledCells(layout, column).map(codeOf)
    return (
      column.role === 'failed' &&
      !codes.includes(0) &&
      codes.some(code => code === undefined || code > 2)
    )
  }
  if (column.role === 'withdrawnCount' && failedCode === undefined) {
    throw new InputError(
      `${column.label} counts units that had not failed, but no column counts failures`,
      'Add a column "failures", or call this one "suspended" if it says yes or no.',
      layout.place
    )
  }
  if (!isFlag(column)) return column.role === 'failedCount'
  if (failedCode === undefined && filledCells(layout, column).some(cell => codeOf(cell) === 0)) {
    throw new InputError(
      `a 0 in ${column.label} could be a unit that had not failed, or no unit at all`,
      'Call the column "failed" if each row is a unit. Otherwise add a column "suspended".',
      layout.place
    )
  }
  return failedCode === undefined
}

function setAside(layout: Layout, column: Column, hasStates: boolean, hasQuantity: boolean): void {
  const { file, place } = layout
  const { label, role, name } = column
  const cells = filledCells(layout, column)
  const toIgnore = 'To have it ignored, remove it or call it "notes".'
  if (!hasStates) {
    if (role === 'probability')
      throw new InputError(
        `${label} suggests that this is a curve, not a list of lifetimes`,
        'Give a curve as "curve:" instead of "data:". Otherwise remove the column.',
        place
      )
    if (role === 'runningTotal')
      throw new InputError(
        `${label} is a running total, and no column says which units had not failed`,
        'Give the units of each row alone, in the columns "failed" and "suspended".',
        place
      )
    const telling = [...distinctCells(layout.rows, column)].find(
      ([cell]) =>
        /\p{L}{2}/u.test(cell) && (mentionsSurvivors(cell) || stateOfWord(cell) === 'withdrawn')
    )
    if (telling !== undefined) {
      throw new InputError(
        `${label} suggests that this unit had not failed, but no column gives states`,
        'Add a column "state" with F or S in each row.',
        { file, line: telling[1].line }
      )
    }
    if (role === 'unknown' && holdsFlags(layout, column)) {
      const orCode = name === '' ? ', or add "failedCode" to the component' : ''
      throw new InputError(
        `${label} could hold states or quantities`,
        `Call it "failed", "censored" or "quantity"${orCode}. ${toIgnore}`,
        place
      )
    }
  }
  const couldBeQuantity =
    !hasQuantity &&
    role === 'unknown' &&
    cells.length > 0 &&
    cells.every(cell => /^\d/.test(cell) && codeOf(cell) !== undefined) &&
    !isRowNumber(layout, column)
  if (couldBeQuantity && name === '')
    throw new InputError(
      `${label} has no name, and could hold quantities`,
      `${NAME_THEM} ${toIgnore}`,
      place
    )
  const isFewValued = cells.length <= 3 || 2 * cells.length <= layout.rows.length
  const couldBeState =
    !hasStates &&
    ((role === 'unknown' && isFewValued && !isRowNumber(layout, column)) ||
      /fail|mode|cause|reason|remov/.test(plainWords(name)) ||
      holdsFlags(layout, column) ||
      cells.some(cell => stateOfWord(cell) === 'withdrawn'))
  if (couldBeQuantity || couldBeState) {
    const risks: string[] = []
    if (couldBeState) risks.push('if it says which units failed, call it "state"')
    if (couldBeQuantity)
      risks.push('if it says how many units a row stands for, call it "quantity"')
    layout.warnings.push(`${file}: ${label} is ignored; ${risks.join('; ')}`)
  } else if (name === '' && holdsNumbers(layout, column) && !isRowNumber(layout, column)) {
    layout.warnings.push(`${file}: ${label} has numbers but no name, and is ignored`)
  } else if (role === 'group' && cells.length > 1) {
    layout.warnings.push(
      `${file}: ${label} is ignored, so rows that differ in it are pooled as one test`
    )
  } else {
    layout.notes.push(`Ignored: ${label}.`)
  }
}
