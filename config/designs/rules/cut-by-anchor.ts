import { quote } from '../../formats/wording.ts'
import { isUnmatched, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

export const cutByAnchor: Rule<WrittenDesign> = {
  code: 'cut-by-anchor',
  about: 'YAML takes the start of a name, such as the &main of &main pump, for an anchor.',
  *check(design) {
    for (const text of design.texts) {
      const { section, value: name, spelling, place } = text
      if (spelling?.idleAnchor === undefined || section === 'graph') continue
      if (section === 'blocks' && design.inFull.has(name)) continue
      const problem =
        `YAML takes ${quote(`&${spelling.idleAnchor}`)} for an anchor, which nothing refers to, ` +
        `so the name is only ${quote(name)}`
      const hint = 'Put quotes around a name that starts with &, or remove the anchor.'
      yield { place, name, problem, hint, refuses: isUnmatched(text, name, design) }
    }
  }
}
