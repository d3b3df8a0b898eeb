import type { Rule } from '../../../rule.ts'
import { firstCell } from '../../../sheets/cells.ts'
import { roughNumber } from '../../../sheets/contents.ts'
import { say, toSkip } from '../../../sheets/hints.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { plainWords } from '../../../sheets/words.ts'
import type { LifeTest } from '../types.ts'

export const countTotal: Rule<LifeTest> = {
  code: 'count-total',
  about: 'A row of totals has more units than the rows above it add up to.',
  *check(sheet) {
    const { rows, allRows, summaries, quantity, failed, suspended } = sheet
    const row = summaries.findLast(row =>
      /^(grand )?(totals?|sum)\b/.test(plainWords(firstCell(row)))
    )
    if (row === undefined || rows.length < allRows.length) return
    const sumOf = (column: Column): number =>
      rows.reduce((sum, row) => sum + (roughNumber(row, column) || 0), 0)
    const wrong = [quantity, failed, suspended].find(
      one => one && roughNumber(row, one) > sumOf(one)
    )
    if (wrong === undefined) return
    yield {
      problem: `this total is more than the rows of ${wrong.label} add up to`,
      hint: say`Give the missing units rows. If none is missing, write ${toSkip(sheet, [row])}.`,
      place: row
    }
  }
}
