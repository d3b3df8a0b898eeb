// Finds the columns that count units, and checks each guess against its numbers.
import { InputError } from '../../../reliability/input-error.ts'
import type { Row } from '../../formats/tables/table.ts'
import { plainWords } from '../column-names.ts'
import type { Column } from '../table-layout.ts'
import { codeOf, filledCells, isConstant, isRowNumber, roughNumber, trendOf } from './contents.ts'
import { columnsHint, ignoreHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'

/** From this many rows on, a pattern in the counts is no coincidence. */
const CONVINCING = 5

function isFlag({ rows }: Sheet, column: Column): boolean {
  return filledCells(rows, column).every(cell => codeOf(cell) === 0 || codeOf(cell) === 1)
}

/** Whether columns such as "failed" and "suspended" count units, or say yes and no. */
export function holdsCounts(
  sheet: Sheet,
  failures: readonly Column[],
  withdrawals: readonly Column[]
): boolean {
  const { rows, place, reading } = sheet
  const both = [...failures, ...withdrawals]
  const holdsWords = (column: Column): boolean =>
    filledCells(rows, column).some(cell => /\p{L}{2}|^\p{L}$/u.test(cell))
  if (both.length === 0 || both.some(holdsWords) || reading.states !== undefined) return false
  if (failures.length > 0 && withdrawals.length > 0) return true
  const [column] = both
  const codes = filledCells(rows, column).map(codeOf)
  // Without a zero, and beyond R's codes 1 and 2, they can only be counts.
  if (column.role === 'failed')
    return !codes.includes(0) && codes.some(code => code === undefined || code > 2)
  if (column.role === 'withdrawn') return false
  const asStates = columnsHint(sheet, { state: column })
  if (column.role === 'withdrawnCount' && reading.failedCode === undefined)
    throw new InputError(
      `${column.label} counts units that had not failed, but no column is named as counting failures`,
      `Add a column "failures", or name one with \`columns: { failed: HEADING }\`. ` +
        `If this one says yes or no, write ${asStates}.`,
      place
    )
  if (!isFlag(sheet, column)) return column.role === 'failedCount'
  if (reading.failedCode === undefined && codes.includes(0))
    throw new InputError(
      `a 0 in ${column.label} could be a unit that had not failed, or no unit at all`,
      `If each row is a unit, write ${asStates}. ` +
        `Otherwise add a column "suspended" that counts the units that did not fail.`,
      place
    )
  return reading.failedCode === undefined
}

/** For a column that only its name says is a count. */
export function checkGuessedCount(sheet: Sheet, column: Column, key: 'quantity' | 'failed'): void {
  const { rows, allRows, place } = sheet
  const asCounts = columnsHint(sheet, { [key]: column })
  const choice = `write ${ignoreHint(sheet, column)}; if it does count each row's units, ${asCounts}`
  // Readouts often begin with no failure.
  const startsClean = key === 'failed' && roughNumber(rows[0], column) === 0
  const runs =
    isRowNumber(rows, column) || isRowNumber(allRows, column) || restartsCounting(rows, column)
  if (runs && !startsClean) {
    const problem = `${column.label} runs 1, 2, 3 like row numbers, but its name says that it counts units`
    if (rows.length >= CONVINCING && key === 'failed' && isRowNumber(rows, column))
      throw new InputError(problem, `If it numbers the rows, ${choice}.`, place)
    warn(sheet, `${problem}, and it is read so; if it numbers the rows, ${choice}`)
    return
  }
  const saysTotal = /\b(total|so far|to date)\b/.test(plainWords(column.name))
  const trend = saysTotal || rows.length >= CONVINCING - 1 ? trendOf(rows, column) : undefined
  const values = new Set(rows.slice(0, 100).map(row => roughNumber(row, column)))
  const isVaried = values.size > 2 && values.size > Math.min(rows.length / 2, 50)
  if (trend !== undefined && (isVaried || saysTotal))
    warn(
      sheet,
      `${column.label} only ${trend}, like a running total or a numbering, but is read as the units of each row ` +
        `alone; if it is a total, give each row's own count; if it is a numbering, ${choice}`
    )
  else if (rows.length > 2 && isConstant(rows, column) && roughNumber(rows[0], column) > 1)
    warn(
      sheet,
      `${column.label} has one number throughout, and every row is read as that many units; ` +
        `if it is something else, such as the size of the test, ${choice}`
    )
}

/** 1, 2, 3, 1, 2: a numbering within groups. */
function restartsCounting(rows: readonly Row[], column: Column): boolean {
  let previous = 0
  let restarts = 0
  for (const row of rows) {
    const number = roughNumber(row, column)
    if (number !== previous + 1 && number !== 1) return false
    if (number === 1) restarts++
    previous = number
  }
  return rows.length >= CONVINCING && 5 * restarts <= 2 * rows.length
}

/** For a column that only its name says counts the units taken off test. */
export function checkGuessedSuspensions(
  sheet: Sheet,
  failed: Column | undefined,
  column: Column
): void {
  const { rows, place } = sheet
  if (isFlag(sheet, column)) return
  const count = (index: number, of: Column | undefined): number =>
    (of && roughNumber(rows[index], of)) || 0
  const fallsByFailures =
    rows.length > 1 &&
    rows.every(
      (_, index) =>
        index === 0 || count(index - 1, column) - count(index, failed) === count(index, column)
    )
  const hasOneTotal =
    rows.length > 2 &&
    rows.every(
      (_, index) =>
        count(index, column) + count(index, failed) === count(0, column) + count(0, failed)
    )
  const problem = `${column.label} could count the units still on test, or those taken off it`
  const remedy = hasOneTotal
    ? `its sum with the failures never changes, so if those are a running total, ` +
      `give each row's new failures and write `
    : 'if they are still on test, write '
  const choice =
    `${remedy}${columnsHint(sheet, { surviving: column })}; ` +
    `if they were taken off, ${columnsHint(sheet, { suspended: column })}; if each row is other units, ` +
    'inspected once, give the failed ones the state L and the rest S, in rows with a quantity'
  const saysRunning = /surviv|running|alive|working/.test(plainWords(column.name))
  if (saysRunning || (fallsByFailures && count(rows.length - 1, column) >= CONVINCING))
    throw new InputError(problem, `Say which: ${choice}.`, place)
  const onlyFalls = rows.length > 2 && trendOf(rows, column) === 'falls' && count(1, column) > 0
  if (fallsByFailures || hasOneTotal || onlyFalls)
    warn(sheet, `${problem}, and is read as the latter; ${choice}`)
}
