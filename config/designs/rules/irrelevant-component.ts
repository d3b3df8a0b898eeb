import { switchesIn } from '../../../reliability/system.ts'
import { quote } from '../../formats/wording.ts'
import type { SolvedDesign } from '../design-structure.ts'
import type { Rule } from '../../rule.ts'

export const irrelevantComponent: Rule<SolvedDesign> = {
  code: 'irrelevant-component',
  about: 'The system works or fails regardless of one of its components.',
  *check({ fate, matter, structure, system, types, parts, files: [file] }) {
    if (fate !== undefined) return
    const { kind, used, spare } = structure
    // A real tree has many events that its switches cut off, and a drawn design should have none.
    const checked = [...[...types.values()].flat(), ...(kind === 'fault tree' ? [] : parts.keys())]
    const switches = switchesIn(system)
    for (const name of checked.filter(name => !matter.has(name) && !switches.has(name))) {
      const place = used.get(name) ?? spare?.get(name) ?? { file }
      const problem =
        `component ${quote(name)} never matters: ` + `the system works or fails regardless of it`
      yield { place, name, problem, hint: `Check its place in the ${kind}.` }
    }
  }
}
