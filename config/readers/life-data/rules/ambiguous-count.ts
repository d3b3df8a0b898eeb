import type { Row } from '../../../formats/tables/table.ts'
import type { Finding, Rule } from '../../../rule.ts'
import { isConstant, isRowNumber, roughNumber, trendOf } from '../../../sheets/contents.ts'
import { say, toIgnore, toName } from '../../../sheets/hints.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { plainWords } from '../../../sheets/words.ts'
import { namesUnits } from '../other-readings.ts'
import type { LifeSheet } from '../types.ts'

/** From this many rows on, a pattern in the counts is no coincidence. */
const CONVINCING = 5

export const ambiguousCount: Rule<LifeSheet> = {
  code: 'ambiguous-count',
  about: 'A column is read as counts of units, but looks like row numbers or a running total.',
  *check(sheet) {
    for (const { column, role, source } of sheet.roles) {
      const isCount = role === 'quantity' || role === 'failed'
      const finding = isCount && source !== 'declared' ? checkCount(sheet, column, role) : undefined
      if (finding !== undefined) yield { ...finding, name: column.label }
    }
  }
}

function checkCount(sheet: LifeSheet, column: Column, role: string): Finding | undefined {
  const { rows, allRows } = sheet
  const choice = say`write ${toIgnore(sheet, column)}. If it does count each row's units, write
    ${toName(sheet, { [role]: column })}.`
  // Readouts often begin with no failure.
  const startsClean = role === 'failed' && roughNumber(rows[0], column) === 0
  const runs =
    isRowNumber(rows, column) || isRowNumber(allRows, column) || restartsCounting(rows, column)
  if (runs && !startsClean)
    return {
      problem: `${column.label} runs 1, 2, 3 like row numbers, but by its name it counts units`,
      hint: say`If it numbers the rows, ${choice}`,
      refuses: rows.length >= CONVINCING && role === 'failed' && isRowNumber(rows, column)
    }
  // Where each row is one named unit, or lives are counted in cycles, it is as likely in hertz.
  const isOfCycling =
    sheet.roles.some(other => other.role === 'label' && namesUnits(other.column)) ||
    /cycl|rev/i.test(`${sheet.time.name} ${sheet.reading.unit ?? ''}`) ||
    rows.every(row => roughNumber(row, column) !== 1)
  if (/^freq/i.test(column.name) && isOfCycling && sheet.lastWorking === undefined)
    return {
      problem: `${column.label} is read as the number of units in each row, but could be the frequency of a test`,
      hint: say`If it is a frequency, ${choice}`
    }
  const saysTotal = /\b(total|so far|to date)\b/.test(plainWords(column.name))
  const trend = saysTotal || rows.length >= CONVINCING - 1 ? trendOf(rows, column) : undefined
  const values = new Set(rows.slice(0, 100).map(row => roughNumber(row, column)))
  const isVaried = values.size > 2 && values.size > Math.min(rows.length / 2, 50)
  if (trend !== undefined && (isVaried || saysTotal))
    return {
      problem: `${column.label} only ${trend}, like a running total or a numbering, but is read as the units of each row alone`,
      hint: say`If it is a total, give each row's own count. If it is a numbering, ${choice}`
    }
  if (rows.length > 2 && isConstant(rows, column) && roughNumber(rows[0], column) > 1)
    return {
      problem: `${column.label} has one number throughout, and every row is read as that many units`,
      hint: say`If it is something else, such as the size of the test, ${choice}`
    }
  return undefined
}

/** 1, 2, 3, 1, 2: a numbering within groups. */
function restartsCounting(rows: readonly Row[], column: Column): boolean {
  const numbers = rows.map(row => roughNumber(row, column))
  const counts = numbers.every((number, at) => number === 1 || number === numbers[at - 1] + 1)
  const restarts = numbers.filter(number => number === 1).length
  return counts && rows.length >= CONVINCING && 5 * restarts <= 2 * rows.length
}
