import { cellAt, type Row } from '../../formats/tables/table.ts'
import type { Rule } from '../../rule.ts'
import { lines } from '../cells.ts'
import { say, toSkip } from '../hints.ts'
import type { Frame } from '../sheet.ts'

export const blankInWhere: Rule<Frame> = {
  code: 'blank-in-where',
  about: '"where" leaves out rows with a blank, which may be a value written once for several.',
  *check(sheet) {
    for (const { index, label } of sheet.filters) {
      const isBlank = (row: Row): boolean => cellAt(row, index) === ''
      const blanks = sheet.rows.some(isBlank) ? [] : sheet.tableRows.filter(isBlank)
      if (blanks.length === 0) continue
      yield {
        problem: `"where" leaves out ${lines(blanks)}, where ${label} is blank`,
        hint: say`Fill it in, or if that is right, write ${toSkip(sheet, blanks)}.`
      }
    }
  }
}
