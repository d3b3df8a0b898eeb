import type { Rule } from '../../../rule.ts'
import type { LifeTest } from '../types.ts'

export const lateRemoval: Rule<LifeTest> = {
  code: 'late-removal',
  about: 'A unit was removed after the day that "observedUntil" gives.',
  *check({ lateRemoval: row }) {
    const hint = 'Set it to the last day that the records cover.'
    if (row !== undefined)
      yield { problem: 'this removal is later than "observedUntil"', hint, place: row }
  }
}
