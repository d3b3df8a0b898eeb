import { totals } from '../../../../reliability/inference/life-data.ts'
import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import { plainWords } from '../../../sheets/words.ts'
import { ADD_SURVIVORS, statedSizes } from '../remarks.ts'
import type { LifeTest } from '../types.ts'

export const sampleSize: Rule<LifeTest> = {
  code: 'sample-size',
  about: 'A title or a footnote gives a number of units that the rows do not add up to.',
  *check(sheet) {
    const { tested, withdrawn } = totals(sheet.data)
    const sizes = statedSizes(sheet)
    if (sizes.some(({ size }) => size === tested)) return
    const isWhole = sheet.rows.length === sheet.allRows.length
    const wrong = sizes.find(({ size }) => isWhole || size !== sheet.allRows.length)
    if (wrong === undefined) return
    const lacksUnits = wrong.size > tested
    const isCalledSize = /^sample size/.test(plainWords(textOf(wrong.row)))
    yield {
      problem: `this gives a sample size, and the rows add up to ${lacksUnits ? 'fewer' : 'more'} units`,
      hint: unlessMeant(sheet, wrong.row, lacksUnits ? ADD_SURVIVORS : 'List each unit once.'),
      place: wrong.row,
      refuses: isWhole && withdrawn === 0 && lacksUnits && isCalledSize
    }
  }
}
