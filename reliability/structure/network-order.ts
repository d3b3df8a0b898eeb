import { SOURCE, TARGET, type Network } from './network.ts'

/** For each component, the components linked to it either way. */
type Neighbours = readonly (readonly number[])[]

/** What a sweep knows of a component that it could take next. */
interface Candidate {
  /** The change in the number of taken components that still have untaken neighbours. */
  readonly frontGrowth: number
  /** Its neighbours that the sweep has yet to meet. */
  readonly unmet: number
  /** When the sweep first met it. */
  readonly met: number
}

/** The candidate that compares lowest is taken next. */
type Preference = (a: Candidate, b: Candidate) => number

// No one rule suits every shape: meshes want an even front, and parallel branches finishing one at
// a time.
const PREFERENCES: readonly Preference[] = [
  (a, b) => a.met - b.met,
  (a, b) => b.met - a.met,
  (a, b) => a.frontGrowth - b.frontGrowth || a.unmet - b.unmet || a.met - b.met,
  (a, b) => a.frontGrowth - b.frontGrowth || b.met - a.met,
  (a, b) => a.unmet - b.unmet || a.frontGrowth - b.frontGrowth || a.met - b.met
]

/**
 * An order in which to decide a network's components. The diagram grows exponentially with the
 * links between decided and undecided components, so several sweeps are tried and the narrowest
 * kept.
 */
export function orderComponents({ components, links }: Network): string[] {
  const indexOf = new Map(components.map((name, index) => [name, index]))
  const linked = new Map([SOURCE, TARGET, ...components].map(name => [name, new Set<number>()]))
  for (const [from, to] of links) {
    const start = indexOf.get(from)
    const end = indexOf.get(to)
    if (end !== undefined) linked.get(from)?.add(end)
    if (start !== undefined) linked.get(to)?.add(start)
  }
  const neighboursOf = (name: string): number[] => [...(linked.get(name) ?? [])]
  const neighbours = components.map(neighboursOf)

  const asWritten = [...components.keys()]
  const fewestLinksFirst = (indices: number[]): number[] =>
    indices.toSorted((a, b) => neighbours[a].length - neighbours[b].length)
  const startLists = [neighboursOf(SOURCE), neighboursOf(TARGET), []].map(first => [
    ...fewestLinksFirst(first),
    ...fewestLinksFirst(asWritten)
  ])
  const sweeps = startLists.flatMap(starts =>
    PREFERENCES.map(preference => sweep(neighbours, starts, preference))
  )
  const orders = [asWritten, ...sweeps]
  let best = { order: asWritten, size: Infinity }
  for (const order of orders) {
    const size = estimateDiagramSize(neighbours, order, best.size)
    if (size < best.size) best = { order, size }
  }
  return best.order.map(index => components[index])
}

/**
 * Grows a connected region one component at a time. Each separate piece begins at its first in
 * `starts`.
 */
function sweep(
  neighbours: Neighbours,
  starts: readonly number[],
  preference: Preference
): number[] {
  const states = neighbours.map(around => ({
    taken: false,
    untaken: around.length,
    closes: 0,
    frontGrowth: 0,
    unmet: around.length,
    met: 0
  }))
  const candidates = new Set<number>()
  const order: number[] = []
  let clock = 0

  const meet = (component: number): void => {
    if (states[component].met > 0) return
    clock++
    states[component].met = clock
    candidates.add(component)
    for (const other of neighbours[component]) states[other].unmet--
  }
  const creditLastNeighbour = (component: number): void => {
    if (!states[component].taken || states[component].untaken !== 1) return
    for (const other of neighbours[component]) if (!states[other].taken) states[other].closes++
  }

  for (const start of starts) {
    meet(start)
    while (candidates.size > 0) {
      let best = -1
      for (const component of candidates) {
        const state = states[component]
        state.frontGrowth = Math.min(state.untaken, 1) - state.closes
        if (best < 0 || preference(state, states[best]) < 0) best = component
      }
      order.push(best)
      candidates.delete(best)
      states[best].taken = true
      creditLastNeighbour(best)
      for (const other of neighbours[best]) {
        states[other].untaken--
        creditLastNeighbour(other)
        meet(other)
      }
    }
  }
  return order
}

/**
 * Σ 2^width over the cuts of an order. Components with the same neighbours across a cut act as
 * one, so a cut's width is the number of distinct neighbourhoods on whichever side has fewer.
 */
function estimateDiagramSize(
  neighbours: Neighbours,
  order: readonly number[],
  toBeat: number
): number {
  // A neighbourhood is hashed as the XOR of its members' labels. A collision can only cost speed.
  const across = new Int32Array(order.length)
  const decided = new Uint8Array(order.length)
  const front = new Set<number>()
  let size = 0
  for (const component of order) {
    decided[component] = 1
    across[component] = 0
    front.add(component)
    for (const other of neighbours[component]) {
      front.add(other)
      across[other] ^= label(component)
      if (decided[other] === 0) across[component] ^= label(other)
    }
    const sides = [new Set<number>(), new Set<number>()]
    for (const other of front) {
      if (across[other] === 0) front.delete(other)
      else sides[decided[other]].add(across[other])
    }
    size += 2 ** Math.min(sides[0].size, sides[1].size)
    if (size >= toBeat) break
  }
  return size
}

function label(component: number): number {
  const spread = Math.imul(component + 1, 0x9e3779b1)
  return Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) >>> 2
}
