// What an unused column could be, going by its contents, each with the line that says so.
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import type { Hint } from '../../rule.ts'
import {
  distinctCells,
  filledCells,
  holdsDates,
  holdsFlags,
  holdsNumbers,
  holdsWholeNumbers,
  isConstant,
  precedes,
  roughNumber,
  trendOf
} from '../../sheets/contents.ts'
import { ifLikely, joinHints, say, toIgnore, toKeep, toName, toSet } from '../../sheets/hints.ts'
import { labelKinds } from '../../sheets/labels.ts'
import type { Column } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { hasRole, mentionsSurvivors } from '../times/headings.ts'
import { stateOfWord } from '../times/state-words.ts'
import { scaleIn } from '../times/time-scale.ts'
import { allowsSurvivors } from './outcome-columns.ts'
import { asLots, namesSampleSize } from './remarks.ts'
import { calendarRange } from './time-column.ts'
import type { LifeSheet } from './types.ts'

const IDENTITY = /\b(id|serial|sn|s n|unit|specimen|sample|dut|item|tag|seriennummer)\b/
const ENTRY = /trun|\b(entry|entered|joined)\b/
const LAST_GOOD = /\b(last|previous|prior) (good|ok|inspect\w*|seen|check\w*)\b/
const MODE = /\b(mode|cause|reason|mechanism)\b/
const ACCELERATION =
  /\b(acc(el\w*)? factor|accel\w*|af|raffung\w*|multiplier|(field|use) \w+ per test)\b/
const STRESS =
  /\b(temp|temperature|tj|load|stress|strain|voltage|volts?|current|pressure|speed|humidity|rh)\b/
const KIND = /\b(type|model|kind|class|part|component|equipment|product|article|variant)\b/
const GOOD_NEWS =
  /\b(no|not|none|nothing|without|ok|good|fine|pass\w*|serviceable|normal\w*|within|nff)\b/
const RANGE = /^(\D*)\d+ ?(?:[-–]|\.\.|to) ?\1\d+$/
const MAX_GROUPS = 12
const SAMPLE = 10_000

export const LAST_ROW_ONLY = "keep only each unit's last row, or the row in which it failed"
export const INSPECTED_ONCE =
  'If each row is other units, inspected once, give the failed ones the state L and the rest S, ' +
  'in rows with a quantity.'

type Readings = Array<Hint | string>

export const namesUnits = ({ name }: Column): boolean =>
  IDENTITY.test(plainWords(name)) && !namesSampleSize(name)
export const namesModes = ({ name }: Column): boolean => MODE.test(plainWords(name))

export const namesStress = ({ name }: Column): boolean =>
  STRESS.test(plainWords(name)) || name.includes('°')

/** `said` is a column that says so, and is then of no further use. */
export function asNoFailure(sheet: LifeSheet, said?: Column): Hint {
  const keys = { every: 'suspended', ...(said && toIgnore(sheet, said).fixes[0]) }
  return say`If no unit had failed, write ${toSet(sheet, keys)}.`
}

export function otherReadings(sheet: LifeSheet, column: Column): Readings {
  const heading = plainWords(column.name)
  if (ACCELERATION.test(heading))
    return [
      say`If the times have yet to be multiplied by it, write
        ${toName(sheet, { acceleration: column })}.`
    ]
  // To keep only the rows of one mode would drop the units that outlived it.
  if (namesModes(column) && sheet.failed === undefined && !isConstant(sheet.rows, column))
    return [
      ifLikely(
        sheet.stateColumns.length === 0 && filledCells(sheet.rows, column).some(stateOfWord),
        say`If it says which units failed, or only some modes are to count, write
        ${toName(sheet, { state: column })}, and list its words under "states".`
      )
    ]
  if (hasRangeOfUnits(sheet, column))
    return [
      'A label such as "U5-U20" names several units, but its row is read as one. ' +
        'Give the number of units in each row, in a column "quantity".'
    ]
  const asTime = asOtherTimes(sheet, column)
  if (asTime.length > 0 && ENTRY.test(heading)) return asTime.slice(0, 1)
  const readings = [asLog, asKinds, asGroups, asCondition, asStates, asCounts]
  return readings.flatMap(as => as(sheet, column)).concat(asTime)
}

/** Where every label has a dash, as in "2024-017", that is only how they are written. */
function hasRangeOfUnits({ rows, quantity }: LifeSheet, column: Column): boolean {
  if (quantity !== undefined || !namesUnits(column)) return false
  const labels = filledCells(rows.slice(0, SAMPLE), column)
  const ranges = labels.filter(label => RANGE.test(label))
  return ranges.length > 0 && ranges.length < labels.length
}

/** A label that repeats may be one unit, read out several times. */
export function repeatedLabels(
  { rows, time, stateColumns, installed }: LifeSheet,
  column: Column
): { repeated: Row[][]; labels: number; isLog: boolean } {
  const sample = installed === undefined ? rows.slice(0, SAMPLE) : []
  const byLabel = Map.groupBy(sample, row => cellAt(row, column.index))
  const repeated = [...byLabel].flatMap(([label, its]) => (label && its.length > 1 ? [its] : []))
  const hasFailed = (row: Row): boolean =>
    stateColumns.some(({ index }) => stateOfWord(cellAt(row, index)) === 'failed')
  const isHistory = (its: Row[]): boolean => {
    const sorted = its.toSorted((one, other) => roughNumber(one, time) - roughNumber(other, time))
    const ages = new Set(sorted.map(row => roughNumber(row, time)))
    return ages.size === its.length && !sorted.slice(0, -1).some(hasFailed)
  }
  const isLog = stateColumns.length > 0 && repeated.length > 1 && repeated.every(isHistory)
  return { repeated, labels: byLabel.size, isLog }
}

function asLog(sheet: LifeSheet, column: Column): Readings {
  const { repeated, isLog } = repeatedLabels(sheet, column)
  const couldNameUnits = namesUnits(column) || (isLog && !hasRole(column, 'group'))
  if (repeated.length === 0 || !couldNameUnits) return []
  return [
    `Its values repeat, as on line ${repeated[0][1].line}. If they name units, ` +
      `some are counted more than once, so ${LAST_ROW_ONLY}.`
  ]
}

/** Labels such as "pump_01" and "motor_01" tell two populations apart. */
function asKinds(sheet: LifeSheet, column: Column): Readings {
  const labels = [...distinctCells(sheet.rows, column).keys()]
  const areUnique = labels.length === sheet.rows.length
  const kinds = areUnique ? labelKinds(labels, Math.min(MAX_GROUPS, labels.length - 1)) : []
  if (kinds.length === 0) return []
  const lines = kinds.slice(0, 4).map(kind => toKeep(sheet, column, [kind]))
  return [
    say`Its labels are of more than one kind, and all are pooled as one test. To keep one kind,
      write ${joinHints(lines, ' or ')}.`
  ]
}

/** What is the same in every row may say something of them all. */
function asCondition(sheet: LifeSheet, column: Column): Readings {
  if (!isConstant(sheet.rows, column)) return []
  const cell = cellAt(sheet.rows[0], column.index)
  if (namesStress(column))
    return ['The curve is for this stress. For another, give the factor as "acceleration".']
  if (!looksLikeNumber(cell) && cell.length > 1 && scaleIn(cell) !== undefined)
    return ['If it gives a factor, put that in the heading of the times.']
  const isGoodNews =
    GOOD_NEWS.test(plainWords(cell)) || mentionsSurvivors(cell) || stateOfWord(cell) === 'withdrawn'
  const mayBeVerdict = /\p{L}{2}/u.test(cell) && !allowsSurvivors(sheet) && !sheet.failed
  return mayBeVerdict ? [ifLikely(isGoodNews, asNoFailure(sheet, column))] : []
}

function asGroups(sheet: LifeSheet, column: Column): Readings {
  const { rows, time } = sheet
  const values = [...distinctCells(rows, column, MAX_GROUPS).keys()]
  const isGroup = hasRole(column, 'group')
  if (values.length > MAX_GROUPS || values.length < 2) return []
  if (values.length === rows.length && !isGroup) return []
  if (holdsDates(rows, column) || /\bdate\b/.test(plainWords(column.name))) return []
  // Numbers that could be ages are not repeated.
  const couldBeAges =
    !isGroup &&
    (hasRole(column, 'time', 'start') ||
      2 * values.length > rows.length ||
      rows.some(row => values.includes(cellAt(row, time.index))))
  const isSecret = (value: string): boolean =>
    value.length > 40 || (couldBeAges && /\d\d/.test(value) && !/^\p{L}+\W?\d+$/u.test(value))
  const shown = values.filter(value => value !== '').slice(0, 4)
  const choices = values.some(isSecret)
    ? toKeep(sheet, column, ['VALUE']).text
    : joinHints(
        shown.map(value => toKeep(sheet, column, [value])),
        ' or '
      )
  const isAccelerated =
    sheet.reading.acceleration !== undefined ||
    sheet.allColumns.some(({ name }) => ACCELERATION.test(plainWords(name)))
  const sortsUnits = (namesStress(column) && !isAccelerated) || KIND.test(plainWords(column.name))
  const hint = say`Rows that differ in it are pooled as one test. To keep one kind, write ${choices}.`
  return [ifLikely(sortsUnits && 2 * values.length <= rows.length, hint)]
}

function asStates(sheet: LifeSheet, column: Column): Readings {
  const { rows, stateColumns, failed } = sheet
  const isFewValued = distinctCells(rows, column, MAX_GROUPS).size <= MAX_GROUPS
  const isCoded =
    holdsFlags(rows, column) || !(holdsNumbers(rows, column) || holdsDates(rows, column))
  const hasStates = (sheet.reading.every ?? stateColumns[0] ?? failed) !== undefined
  if (hasStates || !isFewValued || !isCoded || isConstant(rows, column)) return []
  const hint = say`If it says which units failed, write ${toName(sheet, { state: column })}.`
  return [ifLikely(filledCells(rows, column).some(stateOfWord), hint)]
}

function asCounts(sheet: LifeSheet, column: Column): Readings {
  const { rows, stateColumns, quantity, failed, suspended, surviving } = sheet
  if (!holdsWholeNumbers(rows, column) || hasRole(column, 'time', 'start', 'group')) return []
  if (calendarRange(sheet, column)?.what === 'dates') return []
  const isSize = namesSampleSize(column.name) || hasRole(column, 'quantity')
  const ifIt = (does: string, role: string, isLikely = false): Hint | string =>
    ifLikely(isLikely, say`If it ${does}, write ${toName(sheet, { [role]: column })}.`)
  if (failed !== undefined) {
    if ((suspended ?? surviving) !== undefined) return []
    return [
      isSize ? asLots(sheet, column, failed) : '',
      ifIt(
        "counts the units still on test after each row's failures",
        'surviving',
        hasRole(column, 'runningTotal')
      ),
      ifIt('counts those taken off unfailed', 'suspended'),
      INSPECTED_ONCE
    ]
  }
  const readings: Readings = []
  if (quantity === undefined && !filledCells(rows, column).includes('0'))
    readings.push(
      ifIt('says how many units a row stands for', 'quantity', isSize || column.name === '')
    )
  if (stateColumns.length > 0) return readings
  readings.push(ifIt('counts the failures in a table of readouts', 'failed'))
  if (rows.length > 2 && trendOf(rows, column) === 'falls')
    readings.push(
      'It only falls, and if it counts the units on test, those left at the end need a row.'
    )
  return readings
}

function asOtherTimes(sheet: LifeSheet, column: Column): Readings {
  const { rows, time, installed, lastWorking, entry } = sheet
  if (hasRole(column, 'group')) return []
  const isNumeric =
    installed === undefined && holdsNumbers(rows, column) && !holdsFlags(rows, column)
  const sum = (of: Column): number =>
    rows.slice(0, SAMPLE).reduce((total, row) => total + (roughNumber(row, of) || 0), 0)
  // Counts are earlier than the times too, but much smaller as a rule.
  const isLikeAges =
    hasRole(column, 'start') || ENTRY.test(plainWords(column.name)) || 10 * sum(column) > sum(time)
  const isEarlier =
    installed === undefined
      ? isNumeric && isLikeAges && precedes(rows, column, time)
      : holdsDates(rows, column)
  const isLater = isNumeric && precedes(rows, time, column) && sum(column) < 10 * sum(time)
  const ifNamed = (words: RegExp, hint: Hint): Hint | string =>
    ifLikely(words.test(plainWords(column.name)), hint)
  const readings: Readings = []
  if (isEarlier && entry === undefined)
    readings.push(
      ifNamed(
        ENTRY,
        say`If it is when the unit came under observation (late entry, or left
      truncation), write ${toName(sheet, { entry: column })}.`
      )
    )
  if (isEarlier && lastWorking === undefined)
    readings.push(
      ifNamed(
        LAST_GOOD,
        say`If it is the last inspection that the unit passed, write
      ${toName(sheet, { lastWorking: column })}.`
      )
    )
  if (isLater && lastWorking === undefined)
    readings.push(
      say`If a failure lies between ${time.label} and it, write
      ${toName(sheet, { lastWorking: time, time: column })}.`.text
    )
  return readings
}
