import { quote } from '../../formats/wording.ts'
import { findsComponent, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'
import { JOINT_BUT_DASH } from './several-as-one.ts'

export const listAsOneName: Rule<WrittenDesign> = {
  code: 'list-as-one-name',
  about: 'An entry of "types", such as [fan1 fan2], runs several components together.',
  *check(design) {
    const { kind, texts } = design
    for (const { section, value, place } of texts) {
      if (section !== 'types') continue
      const pieces = value.split(JOINT_BUT_DASH)
      if (pieces.length < 2 || findsComponent(value, design)) continue
      if (!pieces.every(piece => findsComponent(piece, design))) continue
      const problem = `${quote(value)} is one name here, but several components in the ${kind}`
      const hint =
        'Write a list as [A, B]. ' +
        `If it is one component, write it whole, with quotes around it in the ${kind} too.`
      yield { place, problem, hint, refuses: true }
    }
  }
}
