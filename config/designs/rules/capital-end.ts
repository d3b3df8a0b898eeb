import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { hasType, IF_MEANT, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

export const capitalEnd: Rule<WrittenDesign> = {
  code: 'capital-end',
  about: 'An S or a T only starts or ends chains of a graph, as its ends s and t do.',
  *check(design) {
    if (design.chains === undefined) return
    for (const end of [SOURCE, TARGET]) {
      const name = end.toUpperCase()
      const place = design.used.get(name)
      if (place === undefined || design.inFull.has(name)) continue
      const isComponent = design.chains.some(({ groups }) => {
        const members = groups.flat()
        const isInside = groups.slice(1, -1).flat().includes(name)
        return isInside || (members.includes(name) && members.includes(end))
      })
      if (isComponent) continue
      const problem = `"${name}" is read as a component that can fail, not as the graph's end`
      const hint = `Write the end as ${end}, in lower case. ${IF_MEANT}`
      yield { place, name, problem, hint, refuses: !hasType(name, design) }
    }
  }
}
