import { cellAt } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { say, toIgnore } from '../../../sheets/hints.ts'
import { stateOfWord } from '../../times/state-words.ts'
import { LAST_ROW_ONLY, namesModes, namesUnits, repeatedLabels } from '../other-readings.ts'
import type { LifeSheet } from '../types.ts'

export const inspectionLog: Rule<LifeSheet> = {
  code: 'inspection-log',
  about: 'The sheet has a row for each inspection of a unit, which would count it several times.',
  *check(sheet) {
    for (const column of sheet.unused.filter(one => namesUnits(one) && !namesModes(one))) {
      const { repeated, labels, isLog } = repeatedLabels(sheet, column)
      if (!isLog || 2 * repeated.length <= labels) continue
      const [[first, again]] = repeated
      if (!sheet.stateColumns.some(({ index }) => stateOfWord(cellAt(first, index)))) continue
      yield {
        problem: `${column.label} repeats, so this looks like a log with a row for each inspection`,
        hint: say`In the file, ${LAST_ROW_ONLY}. If each row is a unit of its own, write
          ${toIgnore(sheet, column).text}.`,
        place: again,
        refuses: true
      }
    }
  }
}
