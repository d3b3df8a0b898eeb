import { networkOf, parseChains } from '../../reliability/structure/graph-notation.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import { reachable, SOURCE, TARGET, type Network } from '../../reliability/structure/network.ts'
import { withPlace, type PlaceOf, type Structure } from './design-structure.ts'
import type { TypeLists } from './design-types.ts'
import { repeatsInGraph } from './slips/graph-repeats.ts'
import { report } from './slips/slip.ts'
import { quote } from '../formats/wording.ts'

export function readGraph(lines: readonly string[], lists: TypeLists, placeOf: PlaceOf): Structure {
  checkEndsHaveNoType(lists, placeOf)
  const used = new Map<string, Place>()
  const chains = lines.flatMap((text, index) => {
    const place = placeOf('graph', index)
    return withPlace(place, () => parseChains(text)).map(chain => ({ ...chain, place }))
  })
  for (const { groups, place } of chains) {
    for (const name of groups.flat()) if (!used.has(name)) used.set(name, place)
  }
  used.delete(SOURCE)
  used.delete(TARGET)
  const place = placeOf('graph')
  const network = withPlace(place, () => networkOf(chains))
  checkEndsAreLinked(network, place)
  return {
    kind: 'graph',
    used,
    place,
    warnings: report(repeatsInGraph(chains)),
    logic: () => {
      // Only now, since a mistyped name also breaks the path, and is the better thing to report.
      checkPath(network, place)
      return { network }
    }
  }
}

function checkEndsHaveNoType(lists: TypeLists, placeOf: PlaceOf): void {
  for (const [type, entries] of lists) {
    const index = entries.findIndex(entry => entry === SOURCE || entry === TARGET)
    if (index < 0) continue
    throw new InputError(
      `${quote(entries[index])} is an end of the graph, which never fails and has no type`,
      'Remove it from "types". If it is a component, rename it.',
      placeOf('types', type, index)
    )
  }
}

function checkEndsAreLinked({ links }: Network, place: Place): void {
  const missing = [SOURCE, TARGET].find(terminal => !links.some(link => link.includes(terminal)))
  if (missing === undefined) return
  throw new InputError(
    `the graph has no path from s to t: nothing is linked to ${missing}`,
    'Start at s and end at t, in lower case, with two dashes for a link: s -- A -- t.',
    place
  )
}

function checkPath({ links }: Network, place: Place): void {
  const reached = reachable(links, SOURCE)
  if (reached.has(TARGET)) return
  const beyondSource = [...reached].slice(1)
  const furthest = beyondSource.slice(-3).map(name => quote(name))
  const cause =
    furthest.length === 0
      ? 'no link leaves s'
      : `from s it gets no further than ${furthest.join(', ')}`
  throw new InputError(
    `the graph has no path from s to t: ${cause}`,
    'Add the missing link, and check which way each arrow points.',
    place
  )
}
