import type { Rule } from '../../../rule.ts'
import { roughNumber, trendOf } from '../../../sheets/contents.ts'
import { say, toName } from '../../../sheets/hints.ts'
import { plainWords } from '../../../sheets/words.ts'
import { INSPECTED_ONCE } from '../other-readings.ts'
import { isFlag } from '../outcome-columns.ts'
import type { LifeSheet } from '../types.ts'

/** So many units are seldom taken off test in the last row by a chance that mimics survivors. */
const CONVINCING = 5

export const ambiguousSuspensions: Rule<LifeSheet> = {
  code: 'ambiguous-suspensions',
  about: 'A column could count the units still on test, or those taken off it.',
  *check(sheet) {
    const { rows, failed, suspended, declared } = sheet
    if (!failed || !suspended || declared.suspended || isFlag(sheet, suspended)) return
    const [failures, left] = [failed, suspended].map(column =>
      rows.map(row => roughNumber(row, column) || 0)
    )
    const fallsByFailures =
      rows.length > 1 &&
      left.every((count, at) => at === 0 || left[at - 1] - failures[at] === count)
    const hasOneTotal =
      rows.length > 2 && left.every((count, at) => count + failures[at] === left[0] + failures[0])
    const onlyFalls = rows.length > 2 && trendOf(rows, suspended) === 'falls' && left[1] > 0
    const saysRunning = /surviv|running|alive|working/.test(plainWords(suspended.name))
    const refuses = saysRunning || (fallsByFailures && left[left.length - 1] >= CONVINCING)
    if (!(refuses || fallsByFailures || hasOneTotal || onlyFalls)) return
    const ifOnTest = hasOneTotal
      ? "Its sum with the failures never changes. If those are a running total, give each row's new failures, and"
      : 'If they are still on test,'
    const problem = `${suspended.label} could count the units still on test, or those taken off it`
    yield {
      problem: refuses ? problem : `${problem}, and is read as the latter`,
      hint: say`${ifOnTest} write ${toName(sheet, { surviving: suspended })}. If they were
        taken off, write ${toName(sheet, { suspended })}. ${INSPECTED_ONCE}`,
      refuses
    }
  }
}
