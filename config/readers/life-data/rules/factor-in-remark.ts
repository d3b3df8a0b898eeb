import { either } from '../../../formats/patterns.ts'
import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import { otherUnitIn, speaksOfAcceleration } from '../../times/remarks.ts'
import { remarksAndSummaries } from '../remarks.ts'
import type { LifeTest } from '../types.ts'

const FACTOR = either(
  /\b(in|of) (thousands|millions|hundreds|1,?000s)\b/iu,
  /(?<![\d\p{L}] ?)[x×] ?(1,?000|10\^\d)/u,
  /\b(times?|values?|hours|cycles) [x×] ?1,?000/
)

export const factorInRemark: Rule<LifeTest> = {
  code: 'factor-in-remark',
  about: 'A title or a footnote gives a unit, a factor or a scale that is not applied.',
  *check(sheet) {
    const remarks = remarksAndSummaries(sheet)
    const unit = sheet.unit ?? sheet.reading.unit
    // With no unit anywhere, nothing is converted, so a remark has nothing to contradict.
    if (unit !== undefined) for (const row of remarks) yield* otherUnitIn(sheet, row, unit)
    const accelerated = remarks.find(speaksOfAcceleration)
    if (accelerated && (sheet.reading.acceleration ?? sheet.declared.acceleration) === undefined)
      yield {
        problem: 'this speaks of an accelerated test, and its times are read as times in use',
        hint: 'Give the factor as "acceleration". If they are times in use, write `acceleration: 1`.',
        place: accelerated
      }
    const row = remarks.find(row => FACTOR.test(textOf(row)))
    if (row === undefined) return
    const hint = unlessMeant(sheet, row, 'Put it in the header, as in "Cycles (x1000)".')
    yield { problem: 'this speaks of a factor, and none is applied from it', hint, place: row }
  }
}
