import type { Rule } from '../../../rule.ts'
import { roughNumber } from '../../../sheets/contents.ts'
import { say, toName } from '../../../sheets/hints.ts'
import { sameUnit } from '../../../units.ts'
import { unitInHeader } from '../../times/headings.ts'
import { calendarRange } from '../time-column.ts'
import type { LifeSheet } from '../types.ts'

/** Lifetimes differ by more than this ratio, and the day numbers of a few years do not. */
const NARROW_SPREAD = 1.15

export const calendarTime: Rule<LifeSheet> = {
  code: 'calendar-time',
  about: 'The lifetimes look like years or dates.',
  *check(sheet) {
    const { rows, time, installed, declared, reading } = sheet
    const range = (installed ?? declared.time) ? undefined : calendarRange(sheet, time)
    if (range === undefined) return
    const inHeader = unitInHeader(time.name)
    const isInCalendarUnit = sameUnit(inHeader ?? reading.unit, range.unit)
    const values = rows.map(row => roughNumber(row, time)).filter(value => value > 0)
    const most = values.reduce((one, other) => Math.max(one, other))
    const isNarrow = values.every(value => most / value < NARROW_SPREAD)
    if (!isInCalendarUnit && !(inHeader === undefined && rows.length > 2 && isNarrow)) return
    yield {
      problem: `the numbers in ${time.label} look like ${range.what}, not lifetimes`,
      hint: say`Give the age of each unit, or its dates in columns "installed" and "removed".
        If they are lifetimes, write ${toName(sheet, { time })}.`,
      refuses: isInCalendarUnit && range.unit === 'years'
    }
  }
}
