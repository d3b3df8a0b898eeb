import { sameLaw, switchPosition } from '../../../reliability/law.ts'
import { quote } from '../../formats/wording.ts'
import { namesOf, type UnusedLaws } from '../unused-laws.ts'
import type { Rule } from '../../rule.ts'

const MOST_LAWS = 20
const HINT =
  'All get the one curve of the type. ' +
  'If they are not alike, give them types of their own, or leave some to "rest".'

export const mixedLaws: Rule<readonly UnusedLaws[]> = {
  code: 'mixed-laws',
  about: 'A file gives different laws to components of one type, which all get one curve.',
  *check(unused) {
    for (const { type, parts } of unused) {
      if (type === undefined) continue
      const alike: Array<typeof parts> = []
      for (const part of parts.filter(({ law }) => switchPosition(law) === undefined)) {
        const group = alike.find(([first]) =>
          sameLaw(first.life ?? first.law, part.life ?? part.law)
        )
        if (group === undefined) alike.push([part])
        else group.push(part)
        if (alike.length === MOST_LAWS) break
      }
      const [usual, ...others] = alike.sort((one, other) => other.length - one.length)
      if (others.length === 0) continue
      const problem =
        `type ${quote(type)} has events with different laws in the file: ` +
        `the rate or probability of ${namesOf(others.flat())} ` +
        `differs from that of ${namesOf(usual)}`
      yield { place: others[0][0].place, problem, hint: HINT }
    }
  }
}
