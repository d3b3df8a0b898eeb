import type { Rule } from '../../../rule.ts'
import { codeInName } from '../states.ts'
import type { LifeTest, States } from '../types.ts'

export const unusedKey: Rule<LifeTest> = {
  code: 'unused-key',
  about: 'The entry says something of the sheet that applies to nothing in it.',
  *check({ reading, states, installed }) {
    const { failedCode, observedUntil } = reading
    const hint = 'Remove it, or name the right columns under "columns".'
    if (observedUntil !== undefined && installed === undefined)
      yield {
        problem: '"observedUntil" is not used, because the lifetimes do not come from dates',
        hint
      }
    const coded = states.filter(({ codes }) => codes.length > 0)
    const hasNoFailure = ({ column, codes, of }: States): boolean =>
      codeInName(column) === undefined && codes.every(cell => of.get(cell) !== 'failed')
    if (failedCode !== undefined && coded.length === 0)
      yield {
        problem: '"failedCode" is not used, because no column has codes that need it',
        hint
      }
    if (coded.some(hasNoFailure))
      yield {
        problem: `no row has the "failedCode" ${failedCode}, so no unit is read as failed`,
        hint: 'If some units failed, correct it.'
      }
    if (reading.states !== undefined && states.length === 0)
      yield {
        problem: '"states" is given, but no column has its words',
        hint: 'Write them as the file does, and name their column as "state" under "columns".',
        refuses: true
      }
  }
}
