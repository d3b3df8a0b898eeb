import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { say, toName, toSkip } from '../../../sheets/hints.ts'
import type { Curve } from '../types.ts'
import { BY_PERIOD } from '../unused-columns.ts'

export const notACurve: Rule<Curve> = {
  code: 'not-a-curve',
  about: 'The sheet looks like a life test, or like figures for each period, and not like a curve.',
  *check(sheet) {
    const { shares, shareColumns, failure, declared } = sheet
    const [{ column }] = shares
    const areStates = failure.includes(1) && failure.every(value => value === 0 || value === 1)
    const isNamed = declared.failure !== undefined || /prob|cdf|cum|unrel|\(t\)/i.test(column.name)
    if (shareColumns.survival === undefined && areStates && !isNamed)
      yield {
        problem: `${column.label} holds only 0 and 1, like the states of a life test`,
        hint: say`Give a test as "data:" instead of "curve:". If it is the share failed since
          new, write ${toName(sheet, { failure: column })}.`
      }
    if (/\bcum/i.test(column.name)) return
    for (const row of sheet.remarks.filter(row => BY_PERIOD.test(textOf(row))))
      yield {
        problem: `this remark speaks of figures for each period, but ${column.label} is read as the share since new`,
        hint: say`If it is that, write ${toSkip(sheet, [row])}.`,
        place: row
      }
  }
}
