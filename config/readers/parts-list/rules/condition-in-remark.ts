import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import type { PartsList } from '../types.ts'
import { ONE_PART_A_ROW } from '../unused-columns.ts'

const CONDITION = /\b\d ?oo ?\d|\bvot(ed|ing)\b|redundan|\bstand-?by\b|\bduty\b|\bderat|accelerat/i

export const conditionInRemark: Rule<PartsList> = {
  code: 'condition-in-remark',
  about: 'A title or a footnote speaks of voting, duty or the like, which is not applied.',
  *check(sheet) {
    for (const row of sheet.remarks) {
      if (!CONDITION.test(textOf(row))) continue
      yield {
        problem: 'this speaks of redundancy or of how hard the parts work, and neither is applied',
        hint: unlessMeant(sheet, row, ONE_PART_A_ROW),
        place: row
      }
    }
  }
}
