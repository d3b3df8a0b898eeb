export const SOURCE = 's'
export const TARGET = 't'

/** One way. A two-way link is two of these. */
export type Link = readonly [from: string, to: string]

/** A system that works while working components join s to t. The links, s and t never fail. */
export interface Network {
  /** Without s and t. */
  readonly components: readonly string[]
  readonly links: readonly Link[]
}

/** Everything that the links lead to from `start`, itself included. */
export function reachable(links: readonly Link[], start: string): Set<string> {
  const leaving = Map.groupBy(links, ([from]) => from)
  const reached = new Set([start])
  for (const name of reached) {
    for (const [, to] of leaving.get(name) ?? []) reached.add(to)
  }
  return reached
}

/** A network that works in exactly the same states, without the parts that plainly cannot help. */
export function withoutDetours(network: Network): Network {
  const { links } = network
  const afterSource = new Set(links.filter(([from]) => from === SOURCE).map(([, to]) => to))
  const beforeTarget = new Set(links.filter(([, to]) => to === TARGET).map(([from]) => from))
  const direct = links.filter(
    ([from, to]) =>
      from !== to &&
      from !== TARGET &&
      to !== SOURCE &&
      (from === SOURCE || !afterSource.has(to)) &&
      (to === TARGET || !beforeTarget.has(from))
  )

  const fromSource = reachable(direct, SOURCE)
  const reversed = direct.map(([from, to]): Link => [to, from])
  const toTarget = reachable(reversed, TARGET)
  const onTheWay = (name: string): boolean => fromSource.has(name) && toTarget.has(name)
  return {
    components: network.components.filter(onTheWay),
    links: direct.filter(link => link.every(onTheWay))
  }
}
