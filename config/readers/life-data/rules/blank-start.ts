import { cellAt } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { say, toName } from '../../../sheets/hints.ts'
import { marksIntervals, stateOf } from '../observations.ts'
import type { LifeTest } from '../types.ts'

export const blankStart: Rule<LifeTest> = {
  code: 'blank-start',
  about: 'A failure has no last inspection, and is read as lying anywhere before its time.',
  *check(sheet) {
    const { rows, lastWorking, states, declared } = sheet
    if (!lastWorking || declared.lastWorking || states.length === 0 || marksIntervals(sheet)) return
    const row = rows.find(
      row => cellAt(row, lastWorking.index) === '' && stateOf(sheet, row) === 'failed'
    )
    if (row === undefined) return
    yield {
      problem: `a failure with a blank in ${lastWorking.label} is read as lying anywhere before its time`,
      hint: say`If that is right, write ${toName(sheet, { lastWorking })}. If its time is exact,
        repeat the time there.`,
      place: row
    }
  }
}
