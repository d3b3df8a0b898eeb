import type { Rule } from '../../../rule.ts'
import { say, toName } from '../../../sheets/hints.ts'
import type { LifeSheet } from '../types.ts'

export const guessedColumn: Rule<LifeSheet> = {
  code: 'guessed-column',
  about: 'A column gives the lifetimes or the states, though its heading does not say so.',
  *check(sheet) {
    for (const { column, role, source } of sheet.roles) {
      const { name, label } = column
      if (source !== 'contents' || name === '') continue
      const hint = say`If that is right, write ${toName(sheet, { [role]: column })}.`
      if (role === 'state' && sheet.reading.states === undefined)
        yield {
          problem: `${label} is read as the states because of what it holds`,
          hint,
          name: label
        }
      if (role === 'time' && sheet.columns.length > 1) {
        const problem = `${label} is read as the lifetimes, being the only one that could be`
        yield { problem, hint, name: label }
      }
    }
  }
}
