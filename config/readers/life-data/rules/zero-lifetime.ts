import type { Rule } from '../../../rule.ts'
import type { LifeTest } from '../types.ts'

export const zeroLifetime: Rule<LifeTest> = {
  code: 'zero-lifetime',
  about: 'A failure at time zero may stand for a missing value.',
  *check({ data }) {
    if (data.times[0] !== 0 || data.failed[0] === 0) return
    yield {
      problem: 'lifetimes of zero count as units that had failed from the start',
      hint: 'Remove any that stand for a missing value.'
    }
  }
}
