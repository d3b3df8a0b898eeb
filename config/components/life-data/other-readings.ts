// What an unexplained column could be, going by its contents, each with the line that says so.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { plainWords } from '../column-names.ts'
import { stateOfWord } from '../state-words.ts'
import type { Column } from '../table-layout.ts'
import type { LifeColumns } from './columns.ts'
import {
  distinctCells,
  holdsDates,
  holdsFlags,
  holdsNumbers,
  holdsWholeNumbers,
  precedes,
  roughNumber,
  trendOf
} from './contents.ts'
import { columnsHint, ignoreHint, whereHint } from './hints.ts'
import { namesSampleSize } from './remarks.ts'
import type { Sheet } from './sheet.ts'

const IDENTITY = /\b(id|serial|sn|s n|unit|specimen|sample|dut|item|tag|seriennummer)\b/
const ENTRY = /trun|\b(entry|entered|joined)\b/
const MODE = /\b(mode|cause|reason|mechanism)\b/
const MAX_GROUPS = 12
const SAMPLE = 10_000

export const namesUnits = ({ name }: Column): boolean =>
  IDENTITY.test(plainWords(name)) && !namesSampleSize(name)

export function otherReadings(sheet: Sheet, columns: LifeColumns, column: Column): string[] {
  // To keep only the rows of one mode would drop the units that outlived it.
  if (MODE.test(plainWords(column.name)) && columns.failed === undefined)
    return [
      `if it says which units failed, or only some modes are to count, ` +
        `write ${columnsHint(sheet, { state: column })} ` +
        'and list its words in `states: { failed: [..], suspended: [..] }`'
    ]
  const asTime = asTimes(sheet, columns, column)
  if (asTime.length > 0 && ENTRY.test(plainWords(column.name))) return asTime.slice(0, 1)
  return [asLog, asGroups, asStates, asCounts]
    .flatMap(reading => reading(sheet, columns, column))
    .concat(asTime)
}

/** A label that repeats may be one unit, read out several times. */
function asLog(sheet: Sheet, { time, states, installed }: LifeColumns, column: Column): string[] {
  const byLabel = Map.groupBy(sheet.rows.slice(0, SAMPLE), row => cellAt(row, column.index))
  const repeated = [...byLabel]
    .filter(([label, rows]) => label !== '' && rows.length > 1)
    .map(([, rows]) => rows)
  if (repeated.length === 0 || installed !== undefined) return []
  const hasFailed = (row: Row): boolean =>
    states.some(({ index }) => stateOfWord(cellAt(row, index)) === 'failed')
  const isHistory = (rows: Row[]): boolean => {
    const sorted = rows.toSorted((one, other) => roughNumber(one, time) - roughNumber(other, time))
    const ages = new Set(sorted.map(row => roughNumber(row, time)))
    return ages.size === rows.length && !sorted.slice(0, -1).some(hasFailed)
  }
  const isLog = states.length > 0 && repeated.length > 1 && repeated.every(isHistory)
  if (!namesUnits(column) && !(isLog && column.role !== 'group')) return []
  const { line } = repeated[0][1]
  const remedy = "keep only each unit's last row, or the row in which it failed"
  const isInWords = states.some(
    ({ index }) => stateOfWord(cellAt(repeated[0][0], index)) !== undefined
  )
  if (namesUnits(column) && isLog && isInWords && 2 * repeated.length > byLabel.size)
    throw new InputError(
      `${column.label} repeats, so this looks like a log with a row for each inspection, ` +
        `which would count a unit several times`,
      `In the file, ${remedy}. If each row is a unit of its own, write ${ignoreHint(sheet, column)}.`,
      { file: sheet.file, line }
    )
  return [
    `its values repeat, as on line ${line}, and if they name units, some are counted more than once, so ${remedy}`
  ]
}

function asGroups(sheet: Sheet, { time }: LifeColumns, column: Column): string[] {
  const { rows } = sheet
  const values = [...distinctCells(rows, column, MAX_GROUPS).keys()]
  const isGroup = column.role === 'group'
  if (
    values.length > MAX_GROUPS ||
    values.length < 2 ||
    (values.length === rows.length && !isGroup)
  )
    return []
  // Numbers that could be ages are not repeated.
  const couldBeAges =
    !isGroup &&
    (['time', 'start'].includes(column.role) ||
      2 * values.length > rows.length ||
      rows.some(row => values.includes(cellAt(row, time.index))))
  const isSecret = (value: string): boolean =>
    value.length > 40 || (couldBeAges && /\d\d/.test(value) && !/^\p{L}+\W?\d+$/u.test(value))
  const shown = values.some(isSecret) ? ['VALUE'] : values.filter(value => value !== '').slice(0, 4)
  const hints = shown.map(value => whereHint(sheet, column, [value]))
  return [
    `rows that differ in it are pooled as one test, and to keep one kind, write ${hints.join(' or ')}`
  ]
}

function asStates(sheet: Sheet, { states, failed }: LifeColumns, column: Column): string[] {
  const { rows } = sheet
  const isFewValued = distinctCells(rows, column, MAX_GROUPS).size <= MAX_GROUPS
  const isCoded =
    holdsFlags(rows, column) || !(holdsNumbers(rows, column) || holdsDates(rows, column))
  if (states.length > 0 || failed !== undefined || !isFewValued || !isCoded) return []
  return [`if it says which units failed, write ${columnsHint(sheet, { state: column })}`]
}

function asCounts(sheet: Sheet, columns: LifeColumns, column: Column): string[] {
  const { states, quantity, failed, suspended, surviving } = columns
  const { rows } = sheet
  if (!holdsWholeNumbers(rows, column) || ['time', 'start', 'group'].includes(column.role))
    return []
  if (failed !== undefined) {
    if ((suspended ?? surviving) !== undefined) return []
    return [
      `if it counts the units still on test after each row's failures, ` +
        `write ${columnsHint(sheet, { surviving: column })}`,
      `if it counts those taken off unfailed, write ${columnsHint(sheet, { suspended: column })}`,
      'if each row is other units, inspected once, give the failed ones the state L and the rest S, ' +
        'in rows with a quantity'
    ]
  }
  const readings: string[] = []
  if (quantity === undefined)
    readings.push(
      `if it says how many units a row stands for, write ${columnsHint(sheet, { quantity: column })}`
    )
  if (states.length > 0) return readings
  readings.push(
    `if it counts the failures in a table of readouts, write ${columnsHint(sheet, { failed: column })}`
  )
  if (rows.length > 2 && trendOf(rows, column) === 'falls')
    readings.push(
      'it only falls, and if it counts the units on test, those left at the end need a row'
    )
  return readings
}

function asTimes(
  sheet: Sheet,
  { time, installed, lastWorking, entry }: LifeColumns,
  column: Column
): string[] {
  const { rows } = sheet
  if (column.role === 'group') return []
  const isNumeric =
    installed === undefined && holdsNumbers(rows, column) && !holdsFlags(rows, column)
  const sum = (of: Column): number =>
    rows.slice(0, SAMPLE).reduce((total, row) => total + (roughNumber(row, of) || 0), 0)
  // Counts are earlier than the times too, but much smaller as a rule.
  const isLikeAges =
    column.role === 'start' || ENTRY.test(plainWords(column.name)) || 10 * sum(column) > sum(time)
  const readings: string[] = []
  if (
    installed === undefined
      ? isNumeric && isLikeAges && precedes(rows, column, time)
      : holdsDates(rows, column)
  ) {
    if (entry === undefined)
      readings.push(
        `if it is when the unit came under observation (late entry, or left truncation), ` +
          `write ${columnsHint(sheet, { entry: column })}`
      )
    if (lastWorking === undefined)
      readings.push(
        `if it is the last inspection that the unit passed, write ${columnsHint(sheet, { lastWorking: column })}`
      )
  }
  const isLater =
    isNumeric &&
    lastWorking === undefined &&
    precedes(rows, time, column) &&
    sum(column) < 10 * sum(time)
  if (isLater)
    readings.push(
      `if a failure lies between ${time.label} and it, ` +
        `write ${columnsHint(sheet, { lastWorking: time, time: column })}`
    )
  return readings
}
