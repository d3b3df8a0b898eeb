// A column with no part is shown harmless by its contents, or else its owner is told of it.
import { InputError } from '../../../reliability/input-error.ts'
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { mentionsSurvivors } from '../column-names.ts'
import { stateOfWord } from '../state-words.ts'
import type { Column } from '../table-layout.ts'
import { isDateOrClock } from '../table-rows.ts'
import type { LifeColumns } from './columns.ts'
import {
  distinctCells,
  holdsFlags,
  holdsWholeNumbers,
  isConstant,
  isRowNumber,
  roughNumber
} from './contents.ts'
import { columnsHint, ignoreHint } from './hints.ts'
import { namesUnits, otherReadings } from './other-readings.ts'
import { namesSampleSize } from './remarks.ts'
import { scaleIn } from './scale.ts'
import { type Sheet, warn } from './sheet.ts'

/** `hasSurvivors`: whether the reading has any way to tell of units that had not failed. */
export function accountFor(
  sheet: Sheet,
  columns: LifeColumns,
  column: Column,
  hasSurvivors: boolean
): void {
  if (!hasSurvivors) refuseHiddenStates(sheet, column)
  const reason = countsAtRisk(sheet, columns, column)
    ? 'counts the units at risk, as the other counts do'
    : whyHarmless(sheet, column, hasSurvivors)
  if (reason !== undefined) {
    sheet.notes.push(`Ignored: ${column.label}, which ${reason}.`)
    return
  }
  const isCounted = (columns.quantity ?? columns.failed) !== undefined
  const couldCount = !isCounted && holdsWholeNumbers(sheet.rows, column)
  if (couldCount && column.name === '' && !holdsFlags(sheet.rows, column))
    throw new InputError(
      `${column.label} has no name, and could hold quantities`,
      `If it does, write ${columnsHint(sheet, { quantity: column })}. If it does not matter, ` +
        `write ${ignoreHint(sheet, column)}.`,
      sheet.place
    )
  const readings = [
    ...otherReadings(sheet, columns, column),
    `if it does not matter, write ${ignoreHint(sheet, column)}`
  ]
  warn(
    sheet,
    `${column.label} is ignored, though it could change the result: ${readings.join('; ')}`
  )
}

/** Evidence that some units had not failed, where all would be read as failed. */
function refuseHiddenStates(sheet: Sheet, column: Column): void {
  const { file, place, rows } = sheet
  const { label, role } = column
  const toIgnore = `If it does not matter, write ${ignoreHint(sheet, column)}.`
  const asStates = columnsHint(sheet, { state: column })
  if (role === 'probability' && sheet.reading.columns?.time === undefined)
    throw new InputError(
      `${label} suggests that this is a curve, not a list of lifetimes`,
      `Give a curve as "curve:" instead of "data:". ${toIgnore}`,
      place
    )
  if (role === 'runningTotal')
    throw new InputError(
      `${label} is a running total, and no column says which units had not failed`,
      'Give the units of each row alone, in the columns "failed" and "suspended". ' +
        'If it counts those still on test ' +
        `after each row's failures, write ${columnsHint(sheet, { surviving: column })}. ${toIgnore}`,
      place
    )
  const telling = [...distinctCells(rows, column, 10_000)].find(
    ([cell]) =>
      /\p{L}{2}/u.test(cell) && (mentionsSurvivors(cell) || stateOfWord(cell) === 'withdrawn')
  )
  if (telling !== undefined)
    throw new InputError(
      `${label} suggests that this unit had not failed, but no column gives states`,
      `If it gives them, write ${asStates}. Otherwise add a column "state" with F or S in each row. ${toIgnore}`,
      { file, line: telling[1].line }
    )
  if (role === 'unknown' && holdsFlags(rows, column))
    throw new InputError(
      `${label} could hold states or quantities`,
      `For states, write ${asStates}; for quantities, ${columnsHint(sheet, { quantity: column })}. ${toIgnore}`,
      place
    )
}

function whyHarmless(
  { rows, allRows }: Sheet,
  column: Column,
  hasSurvivors: boolean
): string | undefined {
  if (isConstant(rows, column)) {
    const cell = cellAt(rows[0], column.index)
    const isSize = namesSampleSize(column.name) && Number(cell) > rows.length && !hasSurvivors
    const isStart = column.role === 'start' && Number(cell) > 0
    const isFactor = !looksLikeNumber(cell) && cell.length > 1 && scaleIn(cell) !== undefined
    return isSize || isStart || isFactor ? undefined : 'is the same in every row'
  }
  if (isRowNumber(rows, column) || isRowNumber(allRows, column)) return 'numbers the rows'
  return isUniqueLabel(rows, column) ? 'has a label of its own in each row' : undefined
}

/** Whether each row has the units of that row and of all below it. */
function countsAtRisk(
  { rows }: Sheet,
  { failed, suspended }: LifeColumns,
  column: Column
): boolean {
  if (failed === undefined || suspended === undefined) return false
  let atRisk = 0
  return rows.toReversed().every(row => {
    atRisk += (roughNumber(row, failed) || 0) + (roughNumber(row, suspended) || 0)
    return roughNumber(row, column) === atRisk
  })
}

/** Different numbers in every row may be measurements, and different phrases remarks. */
function isUniqueLabel(rows: readonly Row[], column: Column): boolean {
  const isIdentity = namesUnits(column)
  const width = cellAt(rows[0], column.index).length
  const seen = new Set<string>()
  for (const row of rows) {
    const cell = cellAt(row, column.index)
    const isCode =
      /^[\p{L}#]\S*\s?\S*\d\S*$|^\d+[-/_]\S+$|^0\d+$/u.test(cell) && !isDateOrClock(cell)
    const isSerial =
      isIdentity &&
      (/^\d+$/.test(cell)
        ? /\b(id|serial|sn)\b/i.test(column.name) ||
          (column.role === 'label' && rows.length > 5) ||
          (cell.length === width && width > 2)
        : /^\S+$/.test(cell) && !looksLikeNumber(cell))
    if (!(isCode || isSerial || (rows.length > 3 && /^\p{Lu}$/u.test(cell))) || seen.has(cell))
      return false
    seen.add(cell)
  }
  return true
}
