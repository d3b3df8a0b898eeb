import type { Chain } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { firstRepeat } from '../../formats/repeats.ts'
import { quote } from '../../formats/wording.ts'
import type { WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

export const repeatedInGraph: Rule<WrittenDesign> = {
  code: 'repeated-in-graph',
  about: 'A graph has one chain twice, or one name twice in a chain, as if for two like parts.',
  *check({ chains = [] }) {
    const seen = new Set<string>()
    for (const { place, ...chain } of chains) {
      const identity = identityOf(chain)
      const name = repeatedName(chain)
      if (seen.has(identity) && chain.arrows.length > 0) {
        const problem =
          `the chain ${quote(spell(chain))} is written twice: ` +
          'a copy is the same components, so the repeat adds nothing'
        const hint =
          'Give the components of a second train names of their own, or remove the repeat.'
        yield { place, problem, hint }
      } else if (name !== undefined) {
        const problem =
          `${quote(name)} is written twice in ${quote(spell(chain))}: ` +
          'one name is one component, not two'
        const hint =
          'Give each of several like parts a name of its own. ' +
          'If it is one part, start a new chain where it recurs.'
        yield { place, problem, hint }
      }
      seen.add(identity)
    }
  }
}

function repeatedName({ groups }: Chain): string | undefined {
  const isRing = groups.length > 3 && groups[0].join() === groups.at(-1)?.join()
  const names = groups.slice(isRing ? 1 : 0).flat()
  return firstRepeat(names.filter(name => name !== SOURCE && name !== TARGET))?.later
}

/** The same whatever the order within groups, and however the arrows are drawn. */
function identityOf({ groups, arrows }: Chain): string {
  const members = groups.map(group => group.toSorted())
  const ways = arrows.map(arrow => Number(arrow.endsWith('>')) - Number(arrow.startsWith('<')))
  const forwards = JSON.stringify([members, ways])
  // A list of each component's neighbours gives every link from both its ends.
  if (arrows.length < 2) return forwards
  const backwards = JSON.stringify([members.toReversed(), ways.map(way => -way).reverse()])
  return forwards < backwards ? forwards : backwards
}

function spell({ groups, arrows }: Chain): string {
  const steps = groups.map((group, index) => `${group.join(':')} ${arrows[index] ?? ''}`)
  return steps.join(' ').trim()
}
