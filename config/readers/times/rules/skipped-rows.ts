import { looksLikeNumber } from '../../../formats/tables/table-numbers.ts'
import type { Row } from '../../../formats/tables/table.ts'
import type { Hint, Rule } from '../../../rule.ts'
import { isComment, lines } from '../../../sheets/cells.ts'
import { say, toSkip } from '../../../sheets/hints.ts'
import type { Frame } from '../../../sheets/sheet.ts'
import { hasState } from '../state-words.ts'

const MOST_TITLES_WITH_NUMBERS = 4

export const skippedRows: Rule<Frame> = {
  code: 'skipped-rows',
  about: 'Rows are skipped as a title or a footnote, but may be data.',
  *check(sheet) {
    const toSettle = (rows: readonly Row[]): Hint =>
      say`If that is right, write ${toSkip(sheet, rows)}.`
    const titles = sheet.titles.filter(row => !isComment(row) && row.cells.some(looksLikeNumber))
    if (titles.length > MOST_TITLES_WITH_NUMBERS || titles.some(hasState)) {
      const problem = `skipped as a title, but may be data: ${lines(titles)}`
      yield { problem, hint: toSettle(titles) }
    }
    const { footnotes } = sheet
    if (footnotes.length > 0)
      yield { problem: `skipped as a footnote: ${lines(footnotes)}`, hint: toSettle(footnotes) }
  }
}
