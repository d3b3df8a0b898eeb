import { networkOf, parseChains } from '../../reliability/structure/graph-notation.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import { reachable, SOURCE, TARGET, type Network } from '../../reliability/structure/network.ts'
import { withPlace, type PlaceOf, type Structure } from './design-structure.ts'
import type { TypeLists } from './design-types.ts'
import { refuseForeignGraph } from '../formats/design-formats.ts'
import { quote } from '../formats/wording.ts'

export function readGraph(lines: readonly string[], lists: TypeLists, placeOf: PlaceOf): Structure {
  refuseForeignGraph(lines.join('\n'), placeOf('graph'))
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
  const logic = (): { network: Network } => {
    // Only now, since a mistyped name also breaks the path, and is the better thing to report.
    checkPath(network, place)
    return { network }
  }
  return { kind: 'graph', used, chains, logic }
}

function checkEndsHaveNoType(lists: TypeLists, placeOf: PlaceOf): void {
  for (const [type, entries] of lists) {
    const index = entries.findIndex(entry => entry === SOURCE || entry === TARGET)
    if (index < 0) continue
    const problem =
      `${quote(entries[index])} is an end of the graph, ` + `which never fails and has no type`
    const hint = 'Remove it from "types". If it is a component, rename it.'
    throw refusal('reserved-name', problem, hint, placeOf('types', type, index))
  }
}

function checkEndsAreLinked({ links }: Network, place: Place): void {
  const missing = [SOURCE, TARGET].find(terminal => !links.some(link => link.includes(terminal)))
  if (missing === undefined) return
  const problem = `the graph has no path from s to t: nothing is linked to ${missing}`
  const hint = 'Start at s and end at t, in lower case, with two dashes for a link: s -- A -- t.'
  throw refusal('no-path', problem, hint, place)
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
  const hint = 'Add the missing link, and check which way each arrow points.'
  throw refusal('no-path', `the graph has no path from s to t: ${cause}`, hint, place)
}
