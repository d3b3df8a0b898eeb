// What the titles, comments and totals around a test say of its size.
import { either } from '../../formats/patterns.ts'
import type { Row } from '../../formats/tables/table.ts'
import type { Hint } from '../../rule.ts'
import { textOf } from '../../sheets/cells.ts'
import { say, toName } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { roleOf } from '../times/headings.ts'

const SIZE = either(
  /\b(sample|lot|fleet|batch|test) size\b|\b(population|stichprobe\w*|pruflinge)\b/,
  /^(total )?(n|ss|qty|quantity|units|samples|specimens|duts?|devices|parts|tested)$/,
  /\b(number|no|qty|quantity|total) (of )?(units|samples|specimens|duts|devices|parts|items|tested)\b/,
  /\b(on|under|in) test$|\b(tested|started)$|^(pcs|pieces|units|devices|qty) (per|in) /
)
const SIZE_IN_PHRASE = either(
  /\b(?:n|ss|sample size|qty|quantity)\s*(?:=|:|of|is|was)?\s*(\d+)\b(?![.,]\d)/gi,
  /(?<![\w.,-])(\d+) (?:units|samples|specimens|pcs|pieces|parts|devices|duts|items)\b/,
  /(?<![\w.,-])(\d+) \p{L}+s (?:were |was )?(?:put |placed )?(?:on test|tested)/u,
  /\b(?:test|sample|fleet|batch|lot) of (\d+) [a-z]{3,}s\b(?<!hours|cycles|days|weeks|months|years|miles|volts)/
)
const SIZE_PHRASES = new RegExp(SIZE_IN_PHRASE.source, 'giu')

export const ADD_SURVIVORS =
  'Give the units that had not failed rows of their own, with the state S or a + after the time.'

export const namesSampleSize = (label: string): boolean => SIZE.test(plainWords(label))

export const asLots = (sheet: Frame, quantity: Column, failed: Column): Hint =>
  say`If each row is a lot of its own, whose other units outlived the test, write
    ${toName(sheet, { quantity, failed })}.`

export const remarksAndSummaries = ({ remarks, summaries }: Frame): Row[] =>
  [...remarks, ...summaries].slice(0, 1000)

/** Each label with the whole number that follows it, in the next cell or after a colon. */
export function labelled(row: Row): Array<{ label: string; value: number }> {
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

export const statedSizes = (sheet: Frame): Array<{ row: Row; size: number }> =>
  remarksAndSummaries(sheet).flatMap(row => sizesIn(row).map(size => ({ row, size })))
