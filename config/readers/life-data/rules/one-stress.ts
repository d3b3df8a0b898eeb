import type { Rule } from '../../../rule.ts'
import { namesStress } from '../other-readings.ts'
import type { LifeSheet } from '../types.ts'

export const oneStress: Rule<LifeSheet> = {
  code: 'one-stress',
  about: '"where" picks the units that were tested at one stress, and no acceleration is given.',
  *check({ filters, declared, reading }) {
    if ((reading.acceleration ?? declared.acceleration) !== undefined) return
    for (const { label } of filters.filter(namesStress))
      yield {
        problem: `the curve is for the stress that "where" picks in ${label}, not for use`,
        hint: 'If use is milder, give the factor as "acceleration". If it is the same, write `acceleration: 1`.',
        isNote: true
      }
  }
}
