import { inputsFirst, inputsOf, isComponent, type Part } from './formula.ts'
import { checkEntangledCount } from '../size-limits.ts'

/** What a walk knows of an input that it could enter next. */
interface Candidate {
  /** The components below it. */
  readonly size: number
  /** Those of them that have no place in the order yet. */
  readonly unplaced: number
  /** The gates that use it. */
  readonly users: number
  /** The most gates between it and a component. */
  readonly depth: number
}

interface Facts {
  /** A bit for each component below the part. */
  readonly below: Int32Array
  size: number
  users: number
  depth: number
}

/** The candidate that compares lowest is entered next; of equals, the one written first. */
type Preference = (a: Candidate, b: Candidate) => number

// No one rule suits every tree, and the best can be a thousand times better than the worst.
const PREFERENCES: readonly Preference[] = [
  (a, b) => a.unplaced / a.size - b.unplaced / b.size || b.size - a.size || b.depth - a.depth,
  (a, b) => b.size - a.size,
  (a, b) => a.unplaced - b.unplaced || b.users - a.users,
  (a, b) => b.users - a.users || b.size - a.size,
  (a, b) => b.depth - a.depth,
  () => 0
]

/** A gate with more inputs than this ranks them once, not again after each. */
const MOST_TO_RERANK = 64

/**
 * Orders in which to decide a formula's components, the likeliest to be good first. Each comes from
 * a depth-first walk, which keeps the components of an independent subtree (a module) together.
 */
export function candidateOrders(top: Part): string[][] {
  const parts = inputsFirst([top], inputsOf)
  const components = parts.filter(isComponent)
  // Every order suits a single gate.
  if (parts.length <= components.length + 1) return [components]
  checkEntangledCount(components.length)
  const bitOf = new Map<Part, number>(components.map((name, bit) => [name, bit]))
  const words = Math.ceil(components.length / 32)
  const include = (set: Int32Array, part: Part): void => {
    const bit = bitOf.get(part)
    if (bit !== undefined) set[bit >> 5] |= 1 << (bit & 31)
  }

  const facts = new Map<Part, Facts>()
  const factsOf = (part: Part): Facts => {
    let known = facts.get(part)
    if (known === undefined) {
      known = { below: new Int32Array(words), size: 0, users: 0, depth: 0 }
      facts.set(part, known)
    }
    return known
  }
  const none = new Int32Array(words)
  for (const part of parts) {
    const own = factsOf(part)
    include(own.below, part)
    for (const input of inputsOf(part).map(factsOf)) {
      input.users++
      own.depth = Math.max(own.depth, input.depth + 1)
      for (let word = 0; word < words; word++) own.below[word] |= input.below[word]
    }
    own.size = countOutside(own.below, none)
  }

  const walks = PREFERENCES.map(preference => {
    const placed = new Int32Array(words)
    const met: Part[] = []
    const candidateOf = (part: Part): Candidate & { part: Part } => {
      const { below, size, users, depth } = factsOf(part)
      return { part, size, users, depth, unplaced: countOutside(below, placed) }
    }
    const ranked = (inputs: readonly Part[]): Part[] => {
      const candidates = inputs.map(candidateOf).sort(preference)
      return candidates.map(({ part }) => part)
    }

    inputsFirst([top], function* (part) {
      include(placed, part)
      let waiting = ranked(inputsOf(part))
      let next = 0
      while (next < waiting.length) {
        met.push(waiting[next])
        yield waiting[next]
        next++
        if (waiting.length <= MOST_TO_RERANK) {
          waiting = ranked(waiting.slice(next))
          next = 0
        }
      }
    })
    return met.filter(isComponent)
  })
  // Interleaving is usually worse, but rescues branches that pair up the components of earlier
  // ones.
  const orders = [
    ...walks.map(meetings => [...new Set(meetings)]),
    ...[walks[1], walks[walks.length - 1]].map(interleaved)
  ]
  const distinct = new Map(orders.map(order => [JSON.stringify(order), order]))
  return [...distinct.values()]
}

/** Puts each new component right after the last one met, new or not. */
function interleaved(meetings: readonly string[]): string[] {
  const order: string[] = []
  const placed = new Set<string>()
  meetings.forEach((name, index) => {
    if (!placed.has(name)) order.splice(order.indexOf(meetings[index - 1]) + 1, 0, name)
    placed.add(name)
  })
  return order
}

/** How many bits are in `set` and not in `others`. */
function countOutside(set: Int32Array, others: Int32Array): number {
  let count = 0
  for (let word = 0; word < set.length; word++) {
    let bits = set[word] & ~others[word]
    bits -= (bits >>> 1) & 0x55555555
    bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333)
    count += Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
  }
  return count
}
