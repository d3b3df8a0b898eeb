import type { Rule } from '../../../rule.ts'
import { sameUnit } from '../../../units.ts'
import { unitInHeader } from '../../times/headings.ts'
import type { Curve } from '../types.ts'

export const calendarTime: Rule<Curve> = {
  code: 'calendar-time',
  about: "A curve's times are calendar years, and not ages.",
  *check({ times, time, reading }) {
    const areYears = times.every(year => year >= 1900 && year <= 2200)
    if (!areYears || ![reading.unit, unitInHeader(time.name)].some(unit => sameUnit(unit, 'years')))
      return
    const hint = 'Give ages: subtract the year in which the components were new.'
    yield { problem: `${time.label} holds calendar years, not ages`, hint, refuses: true }
  }
}
