import { switchPosition } from '../../../reliability/law.ts'
import { quote } from '../../formats/wording.ts'
import { namesOf, type UnusedLaws } from '../unused-laws.ts'
import type { Rule } from '../../rule.ts'

const HINT =
  'If that is a switch, make it a house event, or leave it out of "types" and add "rest: file".'

export const unusedSwitch: Rule<readonly UnusedLaws[]> = {
  code: 'unused-switch',
  about: 'A probability of 0 or 1, which may be meant to switch a branch, is not used.',
  *check(unused) {
    for (const { type, parts } of unused) {
      const switches = parts.filter(({ law }) => switchPosition(law) !== undefined)
      if (switches.length === 0) continue
      const instead = type === undefined ? 'the parts list says' : `type ${quote(type)} does`
      const problem =
        `the file's probabilities are not used, not even the 0 or 1 of ${namesOf(switches)}: ` +
        `each fails as ${instead}`
      yield { place: switches[0].place, problem, hint: HINT }
    }
  }
}
