// One name twice in a chain, or one chain twice, most likely written for two like parts.
import type { Place } from '../../../reliability/input-error.ts'
import type { Chain } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import type { Slip } from './slip.ts'

export function* repeatsInGraph(
  chains: ReadonlyArray<Chain & { readonly place: Place }>
): Generator<Slip> {
  const seen = new Set<string>()
  for (const { place, ...chain } of chains) {
    const identity = identityOf(chain)
    if (seen.has(identity) && chain.arrows.length > 0) {
      yield {
        place,
        problem:
          `the chain ${quote(spell(chain))} is written twice: ` +
          'a copy is the same components, so the repeat adds nothing',
        hint: 'Give the components of a second train names of their own, or remove the repeat.'
      }
      continue
    }
    seen.add(identity)
    const name = repeatedName(chain)
    if (name === undefined) continue
    yield {
      place,
      problem:
        `${quote(name)} is written twice in ${quote(spell(chain))}: ` +
        'one name is one component, not two',
      hint:
        'Give each of several like parts a name of its own. ' +
        'If it is one part, start a new chain where it recurs.'
    }
  }
}

function repeatedName({ groups }: Chain): string | undefined {
  const isRing = groups.length > 3 && groups[0].join() === groups.at(-1)?.join()
  const seen = new Set<string>()
  for (const name of groups.slice(isRing ? 1 : 0).flat()) {
    if (seen.has(name)) return name
    if (name !== SOURCE && name !== TARGET) seen.add(name)
  }
  return undefined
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
