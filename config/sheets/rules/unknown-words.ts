import { someOf } from '../../formats/wording.ts'
import type { Rule } from '../../rule.ts'
import { say, toName } from '../hints.ts'
import type { ColumnRole, Frame, Mapping } from '../sheet.ts'

/** `meanings` are those of the roles under `columns`. */
export const unknownWords = <Sheet extends Frame & Mapping>(
  meanings: Readonly<Record<string, string>>,
  unknownIn: (sheet: Sheet, used: ColumnRole) => readonly string[]
): Rule<Sheet> => ({
  code: 'unknown-words',
  about: 'A heading has words that are not known, and they could change what its column means.',
  *check(sheet) {
    for (const used of sheet.roles) {
      const { column, role, source } = used
      const words = source === 'declared' || !(role in meanings) ? [] : unknownIn(sheet, used)
      if (words.length === 0) continue
      // One date cannot be named without the other.
      const isPaired = (other: string): boolean =>
        [role, other].every(one => one === 'installed' || one === 'removed')
      const named = sheet.roles.filter(other => other === used || isPaired(other.role))
      const confirm = toName(sheet, Object.fromEntries(named.map(one => [one.role, one.column])))
      yield {
        problem:
          `${column.label} is read as ${meanings[role]}, but ${someOf(words)} in its heading ` +
          `${words.length > 1 ? 'are' : 'is'} not understood, and could change that`,
        hint: say`If the reading is right, write ${confirm}.`,
        name: column.label
      }
    }
  }
})
