/**
 * Common causes, by the basic parameter model (Mosleh and others, NUREG/CR-5485): each set of k
 * members of a group fails together by an independent event, with a share of one member's
 * probability of failure.
 */
import { refusal } from './diagnostic.ts'
import { constantLaw, shareOf } from './law.ts'
import { allOf, anyOf, type Formula } from './structure/formula.ts'
import type { System } from './system.ts'

const MOST_EVENTS = 1024

export interface CommonCause {
  readonly members: readonly string[]
  /** `shares[k − 1]` is that of each event which fails exactly k members. */
  readonly shares: readonly number[]
}

function choose(n: number, k: number): number {
  let ways = 1
  for (let step = 1; step <= k; step++) ways = (ways * (n - step + 1)) / step
  return ways
}

export function betaFactorShares(members: number, beta: number): number[] {
  const none = new Array<number>(members).fill(0)
  return none.with(0, 1 - beta).with(-1, beta)
}

/** Multiple Greek letters: `letters` are β, γ and so on, and any that are left out are 0. */
export function greekLetterShares(members: number, letters: readonly number[]): number[] {
  let reached = 1
  return Array.from({ length: members }, (_, others) => {
    const further = letters.at(others) ?? 0
    const share = (reached * (1 - further)) / choose(members - 1, others)
    reached *= further
    return share
  })
}

/** For tests that are not staggered, as Open-PSA defines it. */
export function alphaFactorShares(members: number, alphas: readonly number[]): number[] {
  const total = alphas.reduce((sum, alpha, others) => sum + (others + 1) * alpha, 0)
  return Array.from({ length: members }, (_, others) => {
    const weight = (others + 1) * (alphas.at(others) ?? 0)
    return weight / total / choose(members - 1, others)
  })
}

export function checkEventCount({ members, shares }: CommonCause): void {
  const events = shares.reduce(
    (sum, share, others) => (share > 0 ? sum + choose(members.length, others + 1) : sum),
    0
  )
  if (events <= Math.max(MOST_EVENTS, members.length + 1)) return
  const problem =
    `this common cause has more than ${MOST_EVENTS} ways ` + `for its members to fail together`
  throw refusal('design-too-large', problem, 'Use a beta factor, or split the group.')
}

/** Every set of `size` of the numbers below `end`. */
function subsets(end: number, size: number): number[][] {
  if (size === end || size === 0) return [[...Array(size).keys()]]
  const lasts = Array.from({ length: end - size + 1 }, (_, offset) => size - 1 + offset)
  return lasts.flatMap(last => subsets(last, size - 1).map(set => [...set, last]))
}

/**
 * The system with its groups' events. A group's members that the system has are of one type, or
 * have one law. Of a type, an event is one more component that fails and a constant event with the
 * share as its probability.
 */
export function withCommonCauses(system: System, groups: readonly CommonCause[]): System {
  const types = new Map([...system.types].map(([type, components]) => [type, [...components]]))
  const typeOf = new Map(
    [...types].flatMap(([type, components]) => components.map(name => [name, type] as const))
  )
  const laws = new Map(system.laws)
  const causes = new Map<string, Formula>()
  const isPresent = (name: string): boolean => typeOf.has(name) || system.laws.has(name)

  const addEvent = (name: string, member: string, share: number): Formula => {
    const law = system.laws.get(member)
    if (law !== undefined) {
      laws.set(name, shareOf(law, share))
      return name
    }
    if (name !== member) types.get(typeOf.get(member) ?? '')?.push(name)
    laws.set(`\0share of ${name}`, constantLaw(share))
    return anyOf([name, `\0share of ${name}`])
  }

  groups.forEach(({ members, shares }, group) => {
    const eventsOf = new Map(
      members.filter(isPresent).map((member): [string, Formula[]] => [member, []])
    )
    shares.forEach((share, others) => {
      const sets = share > 0 ? subsets(members.length, others + 1) : []
      for (const set of sets) {
        const struck = set.map(index => members[index]).filter(isPresent)
        if (struck.length === 0) continue
        // No user's name has a control character.
        const name = others === 0 ? struck[0] : `\0cause ${group} of ${set.join()}`
        const event = addEvent(name, struck[0], share)
        for (const member of struck) eventsOf.get(member)?.push(event)
      }
    })
    // The widest first, so that an order which follows the formula decides a cause before its
    // members.
    for (const [member, events] of eventsOf) causes.set(member, allOf(events.toReversed()))
  })
  return { ...system, types, laws, causes }
}
