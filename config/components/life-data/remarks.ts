// Holds the rows that were read against what the titles, comments and totals around them say.
import { InputError } from '../../../reliability/input-error.ts'
import { either } from '../../formats/patterns.ts'
import type { Row } from '../../formats/tables/table.ts'
import { mentionsSurvivors, plainWords, roleOf } from '../column-names.ts'
import { ignoreRowsHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'

const SIZE = either(
  /\b(sample|lot|fleet|batch|test) size\b|\b(population|stichprobe\w*|pruflinge)\b/,
  /^(total )?(n|ss|qty|quantity|units|samples|specimens|duts?|devices|parts|tested)$/,
  /\b(number|no|qty|quantity|total) (of )?(units|samples|specimens|duts|devices|parts|items|tested)\b/,
  /\b(on|under|in) test$|\btested$/
)
const SIZE_IN_PHRASE = either(
  /\b(?:n|ss|sample size|qty|quantity)\s*(?:=|:|of|is|was)?\s*(\d+)\b(?![.,]\d)/gi,
  /(?<![\w.,-])(\d+) (?:units|samples|specimens|pcs|pieces|parts|devices|duts|items)\b/,
  /(?<![\w.,-])(\d+) \p{L}+s (?:were |was )?(?:put |placed )?(?:on test|tested)/u,
  /\b(?:test|sample|fleet|batch|lot) of (\d+) [a-z]{3,}s\b(?<!hours|cycles|days|weeks|months|years|miles|volts)/
)
const SIZE_PHRASES = new RegExp(SIZE_IN_PHRASE.source, 'giu')
const ADD_SURVIVORS =
  'give the units that had not failed rows of their own, with the state S or a + after the time'
const FACTOR = either(
  /\b(in|of) (thousands|millions|hundreds|1,?000s)\b/iu,
  /(?<![\d\p{L}] ?)[x×] ?(1,?000|10\^\d)/u,
  /\b(times?|values?|hours|cycles) [x×] ?1,?000/
)
const UNLISTED = /\b(more|further|others?|rest|remaining|additional|not (listed|shown))\b/i

export const namesSampleSize = (label: string): boolean => SIZE.test(plainWords(label))

interface Totals {
  readonly tested: number
  readonly withdrawn: number
}

export function checkRemarks(sheet: Sheet, totals: Totals): void {
  const rows = [...sheet.remarks, ...sheet.summaries].slice(0, 1000)
  const toSettle = (row: Row): string =>
    `if the line means something else, write ${ignoreRowsHint(sheet.reading, [row])}`
  const scaled = rows.find(row => FACTOR.test(textOf(row)))
  if (scaled !== undefined)
    warn(
      sheet,
      `this speaks of a factor, and none is applied from it; put it in the header, ` +
        `as in "Cycles (x1000)"; ${toSettle(scaled)}`,
      scaled.line
    )

  const sizes = rows.flatMap(row => sizesIn(row).map(size => ({ row, size })))
  if (sizes.some(({ size }) => size === totals.tested)) return
  const isWhole = sheet.rows.length === sheet.allRows.length
  const wrong = sizes.find(({ size }) => isWhole || size !== sheet.allRows.length)
  if (wrong !== undefined) {
    const side = wrong.size > totals.tested ? 'fewer' : 'more'
    const problem = `this gives a sample size, and the rows add up to ${side} units`
    const remedy = `${wrong.size > totals.tested ? ADD_SURVIVORS : 'list each unit once'}; ${toSettle(wrong.row)}`
    const isProof =
      isWhole &&
      totals.withdrawn === 0 &&
      wrong.size > totals.tested &&
      /^sample size/.test(plainWords(textOf(wrong.row)))
    if (isProof)
      throw new InputError(`${problem}, all failed`, `In the file, ${remedy}.`, {
        file: sheet.file,
        line: wrong.row.line
      })
    warn(sheet, `${problem}; ${remedy}`, wrong.row.line)
    return
  }
  if (totals.withdrawn > 0) {
    const more = sheet.remarks.find(
      row => mentionsSurvivors(textOf(row)) && UNLISTED.test(textOf(row))
    )
    if (more !== undefined)
      warn(
        sheet,
        `this speaks of units that may have no row; ${ADD_SURVIVORS}; ${toSettle(more)}`,
        more.line
      )
    return
  }
  const telling = sheet.remarks.find(
    row => speaksOfSurvivors(row) || couldBeSize(row, totals.tested)
  )
  if (telling !== undefined)
    warn(
      sheet,
      `this may speak of units that had not failed, but every unit is read as failed; ${ADD_SURVIVORS}; ` +
        `${toSettle(telling)}`,
      telling.line
    )
}

const textOf = ({ cells }: Row): string => cells.join(' ').trim().slice(0, 1000)

/** Each label with the whole number that follows it, in the next cell or after a colon. */
function labelled(row: Row): Array<{ label: string; value: number }> {
  const parts = row.cells
    .slice(0, 50)
    .flatMap(cell => cell.split(/[:=;\t]|(?<!\d),/))
    .map(part => part.trim())
    .filter(part => part !== '')
  return parts.flatMap((label, index) => {
    const value = /^(\d+)( (pcs|units|pieces))?$/.exec(parts[index + 1] ?? '')?.[1]
    return value === undefined || /^\d+$/.test(label) ? [] : [{ label, value: Number(value) }]
  })
}

function sizesIn(row: Row): number[] {
  const inCells = labelled(row).filter(
    ({ label }) => namesSampleSize(label) && roleOf(label) !== 'time'
  )
  const inPhrases = [...textOf(row).matchAll(SIZE_PHRASES)].map(match =>
    Number(match.slice(1).find(Boolean))
  )
  return [...inCells.map(({ value }) => value), ...inPhrases]
}

function speaksOfSurvivors(row: Row): boolean {
  const text = textOf(row)
  return (
    mentionsSurvivors(text) ||
    /\b(stopped|terminated|truncated|failures only|only (the )?fail\w+|remain\w+)\b/i.test(text)
  )
}

/** A larger number under a label that says nothing else. */
function couldBeSize(row: Row, tested: number): boolean {
  return labelled(row).some(
    ({ label, value }) =>
      value > tested && ['unknown', 'quantity', 'runningTotal'].includes(roleOf(label))
  )
}
