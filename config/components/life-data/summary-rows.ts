// Finds rows that sum up the others, whatever they are called.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { plainWords } from '../column-names.ts'
import { stateOfWord } from '../state-words.ts'
import { type Column, lines } from '../table-layout.ts'
import { firstCell } from '../table-rows.ts'
import { roughNumber } from './contents.ts'
import { ignoreHint, ignoreRowsHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'

const SAMPLE = 50
const STATISTIC =
  /\b(mttf|mtbf|mean|average|total|sum|median|deviation|std|beta|eta|shape|scale|[bl] ?(10|50))\b/

export function checkForSummaries(sheet: Sheet, time: Column): void {
  const { rows, file, reading } = sheet
  const labels = sheet.columns.filter(
    column => column !== time && ['label', 'unknown'].includes(column.role)
  )
  const oddIn = labels
    .map(column => ({ column, odd: oddRows(rows, column) }))
    .find(({ odd }) => odd.length > 0)
  const odd = new Set(oddIn?.odd)
  const hasState = (row: Row): boolean => row.cells.some(cell => stateOfWord(cell) !== undefined)
  const isSuspect = (row: Row, index: number): boolean =>
    odd.has(row) || (index >= rows.length - 3 && !hasState(row))
  const summing = summingRows(rows, time, isSuspect)
  if (oddIn !== undefined) {
    const { column } = oddIn
    const suspects = oddIn.odd.filter(row => !hasState(row) || summing.includes(row))
    const problem = `${column.label} breaks its pattern in ${lines(suspects)}, as a summary of the other rows would`
    const remedy = `write ${ignoreRowsHint(reading, suspects)}; if they are units, label them like the rest`
    const isProof = (row: Row): boolean => STATISTIC.test(plainWords(cellAt(row, column.index)))
    if (suspects.some(isProof) && suspects.some(row => summing.includes(row)))
      throw new InputError(problem, `To skip such rows, ${remedy}.`, {
        file,
        line: suspects[0].line
      })
    if (suspects.length > 0) {
      warn(sheet, `${problem}; such rows are read as units, and to skip them, ${remedy}`)
      return
    }
  }
  const several = oddIn?.odd.filter(row => standsForSeveral(row, oddIn.column)) ?? []
  if (oddIn !== undefined && several.length > 0 && !isCounted(sheet))
    warn(
      sheet,
      `${oddIn.column.label} breaks its pattern in ${lines(several)}; each row is read as one unit, ` +
        `so if one stands for several, add a column "quantity"; otherwise write ${ignoreHint(sheet, oddIn.column)}`
    )
  const apart = rowsSetApart(rows).filter(row => !hasState(row))
  if (summing.length === 0 && apart.length > 0 && sheet.columns.length === 1)
    warn(
      sheet,
      `a blank line sets ${lines(apart)} apart like a summary; such rows are read as units; ` +
        `to skip them, write ${ignoreRowsHint(reading, apart)}; if they are units, remove the blank line`
    )
  if (summing.length > 0)
    warn(
      sheet,
      'this time is the total or the mean of those above it, and is read as a lifetime; if it is none, write ' +
        `${ignoreRowsHint(reading, summing)}, with any other such lines; if it is one, move the row to the top`,
      summing[0].line
    )
}

/** Such as "U3-U50", or "Others" for the survivors. */
function standsForSeveral(row: Row, { index }: Column): boolean {
  return (
    /\d ?(-|–|to|\.\.) ?\p{L}*\d/u.test(cellAt(row, index)) ||
    row.cells.some(cell => stateOfWord(cell) === 'withdrawn')
  )
}

function isCounted({ columns, reading }: Sheet): boolean {
  return reading.columns?.quantity !== undefined || columns.some(({ role }) => role === 'quantity')
}

/** A few rows at the end, after the only gap. */
function rowsSetApart(rows: readonly Row[]): readonly Row[] {
  const gap = rows.findIndex((row, index) => index > 0 && row.line > rows[index - 1].line + 1)
  return gap >= 3 && rows.length - gap <= Math.min(4, gap - 1) ? rows.slice(gap) : []
}

/** Holds a row of totals against the counts above it. */
export function checkCountTotals(sheet: Sheet, counts: readonly Column[]): void {
  const total = sheet.summaries.findLast(row =>
    /^(grand )?(totals?|sum)\b/.test(plainWords(firstCell(row)))
  )
  if (total === undefined || sheet.rows.length < sheet.allRows.length) return
  const sumOf = (column: Column): number =>
    sheet.rows.reduce((sum, row) => sum + (roughNumber(row, column) || 0), 0)
  const wrong = counts.find(column => roughNumber(total, column) > sumOf(column))
  if (wrong !== undefined)
    warn(
      sheet,
      `this total is more than the rows of ${wrong.label} add up to; give the missing units rows, ` +
        `or if none is missing, write ${ignoreRowsHint(sheet.reading, [total])}`,
      total.line
    )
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
