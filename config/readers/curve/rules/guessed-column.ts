import type { Rule } from '../../../rule.ts'
import { roughNumber } from '../../../sheets/contents.ts'
import { say, toName } from '../../../sheets/hints.ts'
import { plainWords } from '../../../sheets/words.ts'
import { sameUnit } from '../../../units.ts'
import { isSmallF } from '../headings.ts'
import { statisticIn } from '../mapping.ts'
import type { CurveSheet } from '../types.ts'

export const guessedColumn: Rule<CurveSheet> = {
  code: 'guessed-column',
  about:
    "A column gives a curve's times or shares, though its heading or its numbers suggest otherwise.",
  *check(sheet) {
    const { rows, reading } = sheet
    for (const { column, role, source } of sheet.roles) {
      const { name, label } = column
      if (source === 'declared') continue
      const hint = say`If that is right, write ${toName(sheet, { [role]: column })}.`
      if (role === 'time') {
        const isNamed =
          source === 'heading' || /^x?$/.test(plainWords(name)) || sameUnit(name, reading.unit)
        const runs = rows.length > 2 && rows.every((row, at) => roughNumber(row, column) === at + 1)
        if (!isNamed && runs)
          yield {
            problem: `${label} is read as the times, but runs 1, 2, 3 like row numbers`,
            hint,
            name: label
          }
      } else if (role === 'failure' && isSmallF(name)) {
        const problem = `${label} is read as the share failed since new, though a small f usually means a density`
        yield { problem, hint, name: label }
      } else if (role in sheet.shareColumns && statisticIn(sheet, column) === 'level') {
        const problem =
          `the name of ${label} gives a level of confidence, which is no scale of its values, ` +
          'and the limit is read as the curve itself'
        yield { problem, hint, name: label }
      }
    }
  }
}
