import type { Finding, Hint, Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import { otherUnitIn, speaksOfAcceleration } from '../../times/remarks.ts'
import { powerIn } from '../headings.ts'
import { powerOfCell } from '../probabilities.ts'
import type { Curve } from '../types.ts'
import { SCALED_TIMES } from '../unused-columns.ts'

export const factorInRemark: Rule<Curve> = {
  code: 'factor-in-remark',
  about: 'A title or a footnote gives a unit, a factor or a scale that is not applied.',
  *check(sheet) {
    const { rows, remarks, shares, scale } = sheet
    const [{ column }] = shares
    const hasScale =
      (powerIn(column.name) ?? powerOfCell(rows[rows.length - 1], column)) !== undefined
    const unit = sheet.unit ?? sheet.reading.unit
    const hasFactor = scale?.factor !== 1 || /\d|thousand|million|^k/.test(unit ?? '')
    for (const row of remarks) {
      const text = textOf(row)
      const finding = (says: string, hint: Hint | string): Finding => ({
        problem: `this remark ${says}`,
        hint: unlessMeant(sheet, row, hint),
        place: row
      })
      if (powerIn(text.replace(/\d\s*%/g, '')) !== undefined && !hasScale)
        yield finding(
          `gives a scale, but the name of ${column.label} has none`,
          'Move the scale there.'
        )
      if (SCALED_TIMES.test(text) && !hasFactor)
        yield finding('gives a factor, which is not applied', 'Write the values in full.')
      if (speaksOfAcceleration(row))
        yield finding(
          'speaks of an accelerated test, and the times are read as times in use',
          'Multiply the times by the acceleration factor, if that has yet to be done.'
        )
      yield* otherUnitIn(sheet, row, unit)
    }
  }
}
