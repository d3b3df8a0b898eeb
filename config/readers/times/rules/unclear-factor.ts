import type { Rule } from '../../../rule.ts'
import { say, toName } from '../../../sheets/hints.ts'
import type { Column, Frame } from '../../../sheets/sheet.ts'
import type { TimeScale } from '../time-scale.ts'

export const unclearFactor: Rule<Frame & { time: Column; scale?: TimeScale }> = {
  code: 'unclear-factor',
  about: 'The heading or the format of the times has something like a factor, and none is applied.',
  *check(sheet) {
    const { time, scale, declared } = sheet
    if (scale?.isUnclear !== true || declared.time !== undefined) return
    yield {
      problem: `${time.label} may have a factor in its header or its format, and none is applied`,
      hint: say`Write the times in full. If the numbers are in the entry's "unit" as they
        stand, write ${toName(sheet, { time })}.`
    }
  }
}
