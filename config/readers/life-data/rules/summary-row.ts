import { cellAt, type Row } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { lines } from '../../../sheets/cells.ts'
import { roughNumber } from '../../../sheets/contents.ts'
import { say, toSkip } from '../../../sheets/hints.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { plainWords } from '../../../sheets/words.ts'
import { hasRole } from '../../times/headings.ts'
import { hasState } from '../../times/state-words.ts'
import type { LifeSheet } from '../types.ts'

const SAMPLE = 50
const STATISTIC =
  /\b(mttf|mtbf|mean|average|total|sum|median|deviation|std|beta|eta|shape|scale|[bl] ?(10|50))\b/

export const summaryRow: Rule<LifeSheet> = {
  code: 'summary-row',
  about: 'A row is read as a unit, but looks like a total or a mean.',
  *check(sheet) {
    const { rows, time, installed } = sheet
    if (installed !== undefined) return
    const labels = sheet.columns.filter(one => one !== time && hasRole(one, 'label', 'unknown'))
    const oddIn = labels
      .map(column => ({ column, odd: oddRows(rows, column) }))
      .find(({ odd }) => odd.length > 0)
    const odd = new Set(oddIn?.odd)
    const isSuspect = (row: Row, index: number): boolean =>
      odd.has(row) || (index >= rows.length - 3 && !hasState(row))
    const summing = summingRows(rows, time, isSuspect)
    const suspects = [...odd].filter(row => !hasState(row) || summing.includes(row))
    if (oddIn !== undefined && suspects.length > 0) {
      const { label, index } = oddIn.column
      const isStatistic = (row: Row): boolean => STATISTIC.test(plainWords(cellAt(row, index)))
      yield {
        problem: `${label} breaks its pattern in ${lines(suspects)}, as a summary of the other rows would`,
        hint: say`To skip such rows, write ${toSkip(sheet, suspects)}. If they are units,
          label them like the rest.`,
        place: suspects[0],
        refuses: suspects.some(isStatistic) && suspects.some(row => summing.includes(row))
      }
      return
    }
    const apart = rowsSetApart(rows).filter(row => !hasState(row))
    if (summing.length > 0)
      yield {
        problem: 'this time is the total or the mean of those above it, and is read as a lifetime',
        hint: say`If it is none, write ${toSkip(sheet, summing)}, with any other such lines.
          If it is one, move the row to the top.`,
        place: summing[0]
      }
    else if (apart.length > 0 && sheet.columns.length === 1)
      yield {
        problem: `a blank line sets ${lines(apart)} apart like a summary, and such rows are read as units`,
        hint: say`To skip them, write ${toSkip(sheet, apart)}. If they are units, remove the
          blank line.`
      }
  }
}

/** A few rows at the end, after the only gap. */
function rowsSetApart(rows: readonly Row[]): readonly Row[] {
  const gap = rows.findIndex((row, index) => index > 0 && row.line > rows[index - 1].line + 1)
  return gap >= 3 && rows.length - gap <= Math.min(4, gap - 1) ? rows.slice(gap) : []
}

/** The rows whose label is not built like the rest, in a column that numbers its rows in some way. */
function oddRows(rows: readonly Row[], { index }: Column): Row[] {
  const tail = rows.slice(-SAMPLE)
  const sample = [...new Set([...rows.slice(0, SAMPLE), ...tail])].map(row => cellAt(row, index))
  const numbered = sample.filter(cell => /\d/.test(cell))
  const filled = sample.filter(cell => cell !== '')
  const isLabelling =
    numbered.length >= 2 &&
    3 * numbered.length >= sample.length &&
    new Set(filled).size >= 0.9 * filled.length
  if (!isLabelling) return []
  const stem = (cell: string): string => cell.replace(/[\d.,]+/g, '0')
  const stems = Map.groupBy(numbered, stem)
  const isUniform = [...stems.values()].some(
    cells => cells.length >= 2 && 2 * cells.length > numbered.length
  )
  const isStray = (row: Row): boolean => {
    const cell = cellAt(row, index)
    return (
      !/\d/.test(cell) ||
      (isUniform && stems.get(stem(cell))?.length === 1) ||
      (/^[BL] ?[15]0\b/.test(cell) && stems.get(stem(cell))?.length === 2)
    )
  }
  // A label such as B10 has a digit, so it is only odd among the last rows.
  const trailing = new Set(tail.slice(tail.findLastIndex(row => !isStray(row)) + 1))
  return rows.filter(row => trailing.has(row) || !/\d/.test(cellAt(row, index)))
}

/** The suspects whose time is the sum or the mean of those above, to the digits that it shows. */
function summingRows(
  rows: readonly Row[],
  time: Column,
  isSuspect: (row: Row, index: number) => boolean
): Row[] {
  const found: Row[] = []
  let [sum, count] = [0, 0]
  let varies = false
  for (const [index, row] of rows.entries()) {
    const value = roughNumber(row, time)
    if (Number.isNaN(value)) continue
    if (count >= 3 && value > 0 && isSuspect(row, index)) {
      const decimals = /[.,](\d+)$/.exec(cellAt(row, time.index))?.[1].length ?? 0
      const tolerance = Math.max(Math.min(0.5 * 10 ** -decimals, 0.002 * value), 1e-9 * value)
      if (
        Math.abs(value - sum) <= tolerance ||
        (varies && Math.abs(value - sum / count) <= tolerance)
      ) {
        found.push(row)
        continue
      }
    }
    varies ||= count > 0 && Math.abs(value - sum / count) > 1e-9 * value
    sum += value
    count++
  }
  return found
}
