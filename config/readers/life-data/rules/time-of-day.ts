import type { Rule } from '../../../rule.ts'
import { say, toName } from '../../../sheets/hints.ts'
import type { LifeTest } from '../types.ts'

export const timeOfDay: Rule<LifeTest> = {
  code: 'time-of-day',
  about: 'The lifetimes are written like 08:30:00, and could be times of day.',
  *check(sheet) {
    const { time, isClockLike, declared } = sheet
    if (isClockLike !== true || declared.time !== undefined) return
    yield {
      problem: `${time.label} is read as durations, but could be times of day`,
      hint: say`If they are durations, write ${toName(sheet, { time })}.`
    }
  }
}
