import { cellAt } from '../../../formats/tables/table.ts'
import type { Finding, Hint, Rule } from '../../../rule.ts'
import { codeOf, distinctCells, holdsFlags, isConstant, trendOf } from '../../../sheets/contents.ts'
import { say, toIgnore, toName } from '../../../sheets/hints.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { hasRole, mentionsSurvivors, namesWithdrawals } from '../../times/headings.ts'
import { stateOfWord } from '../../times/state-words.ts'
import { asNoFailure } from '../other-readings.ts'
import { allowsSurvivors } from '../outcome-columns.ts'
import type { LifeSheet } from '../types.ts'

export const hiddenStates: Rule<LifeSheet> = {
  code: 'hidden-states',
  about:
    'Units would be read as failed at their time, though the sheet suggests that some did not.',
  *check(sheet) {
    yield* signInHeading(sheet)
    for (const column of sheet.unused) {
      const found = leftCensoring(sheet, column) ?? signOfSurvivors(sheet, column)
      if (found === undefined) continue
      const hint = say`${found.hint} If it does not matter, write ${toIgnore(sheet, column)}.`
      yield { ...found, hint, refuses: true }
    }
  }
}

function* signInHeading(sheet: LifeSheet): Generator<Finding> {
  const { rows, time, declared, reading } = sheet
  const isMarked = (cell: string): boolean => /^[>≥]|[+*]$/.test(cell)
  if (!mentionsSurvivors(time.name) || allowsSurvivors(sheet) || reading.declared === true) return
  if (rows.some(row => isMarked(cellAt(row, time.index)))) return
  yield {
    problem: `the name of ${time.label} speaks of units that had not failed, but no column gives states`,
    hint: say`${asNoFailure(sheet)} If some had, add a column "state" with F or S in each row.`,
    name: time.label,
    refuses: declared.time === undefined && namesWithdrawals(time.name)
  }
}

function leftCensoring(
  { rows, installed, reading }: LifeSheet,
  column: Column
): Finding | undefined {
  if (installed !== undefined || reading.declared === true || !hasRole(column, 'leftCensored'))
    return undefined
  const row = rows.find(row => codeOf(cellAt(row, column.index) || '0') !== 0)
  const hint =
    'Say that in a column "state" instead: L for a failure before the time, ' +
    'and I for one since the time in a column "last inspected".'
  return (
    row && {
      problem: `by ${column.label}, this row is left-censored or interval-censored`,
      hint,
      place: row
    }
  )
}

/** The number of units on test cannot rise. */
const asSurviving = (sheet: LifeSheet, column: Column): Hint | string =>
  trendOf(sheet.rows, column) === 'rises'
    ? ''
    : say`If it counts those still on test after each row's failures, write
      ${toName(sheet, { surviving: column })}.`

function signOfSurvivors(sheet: LifeSheet, column: Column): Finding | undefined {
  if (allowsSurvivors(sheet) || sheet.reading.declared === true) return undefined
  const { label } = column
  const asStates = toName(sheet, { state: column })
  if (hasRole(column, 'probability') && sheet.declared.time === undefined)
    return {
      problem: `${label} suggests that this is a curve, not a list of lifetimes`,
      hint: 'Give a curve as "curve:" instead of "data:".'
    }
  if (hasRole(column, 'runningTotal'))
    return {
      problem: `${label} is a running total, and no column says which units had not failed`,
      hint: say`Give the units of each row alone, in the columns "failed" and "suspended".
        ${asSurviving(sheet, column)}`
    }
  // What is the same in every row is left over, and has a warning of its own.
  if (isConstant(sheet.rows, column)) return undefined
  const tells = (cell: string): boolean =>
    /\p{L}{2}/u.test(cell) && (mentionsSurvivors(cell) || stateOfWord(cell) === 'withdrawn')
  const [, row] = [...distinctCells(sheet.rows, column, 10_000)].find(([cell]) => tells(cell)) ?? []
  if (row !== undefined)
    return {
      problem: `${label} suggests that this unit had not failed, but no column gives states`,
      hint: say`If it gives them, write ${asStates}. Otherwise add a column "state" with F or S in each row.`,
      place: row
    }
  if (!hasRole(column, 'unknown') || !holdsFlags(sheet.rows, column)) return undefined
  return {
    problem: `${label} could hold states or quantities`,
    hint: say`For states, write ${asStates}. For quantities, write
      ${toName(sheet, { quantity: column })}.`
  }
}
