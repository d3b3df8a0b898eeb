/**
 * Parts of a formula that share nothing with the rest, and so can stand in it as one component
 * each.
 */
import {
  flatten,
  type Gate,
  inputsFirst,
  inputsOf,
  isComponent,
  isGate,
  isNegation,
  kindOf,
  type Part
} from './formula.ts'

export interface Modular {
  readonly top: Part
  /** By the name that stands for it. Each comes after the modules inside it. */
  readonly modules: ReadonlyMap<string, Part>
}

/**
 * Only parts whose components are all `weighted` become modules, as the others would need a table.
 */
export function withModules(whole: Part, weighted: (component: string) => boolean): Modular {
  const top = flatten(whole)
  const parts = inputsFirst([top], inputsOf)
  const separable = separableParts(top, weighted)
  const companionsOf = companions(parts, separable)
  const modules = new Map<string, Part>()
  const moduleOf = (part: Part): string => {
    // No user's name has a control character.
    const name = `\0module ${modules.size}`
    modules.set(name, part)
    return name
  }

  const replaced = new Map<Part, Part>()
  const replacementOf = (part: Part): Part => replaced.get(part) ?? part
  const merged = new Map<readonly Part[], string>()
  const mergedInputs = (gate: Gate): Part[] =>
    gate.inputs.map(input => {
      const group = companionsOf.get(input)
      if (group === undefined) return replacementOf(input)
      const name = merged.get(group) ?? moduleOf(gateLike(gate, group.map(replacementOf)))
      merged.set(group, name)
      return name
    })
  for (const gate of parts.filter(isGate)) {
    const inputs = mergedInputs(gate)
    const rebuilt =
      kindOf(gate) === 'vote' ? { ...gate, inputs } : gateLike(gate, [...new Set(inputs)])
    replaced.set(gate, separable.has(gate) && isGate(rebuilt) ? moduleOf(rebuilt) : rebuilt)
  }
  return { top: replacementOf(top), modules }
}

/** Series if the gate is, and otherwise parallel. */
function gateLike(gate: Gate, inputs: readonly Part[]): Part {
  if (inputs.length === 1) return inputs[0]
  return { needed: kindOf(gate) === 'series' ? inputs.length : 1, inputs }
}

/** When a depth-first walk entered a part, left it, and last met it. */
interface Visit {
  readonly entered: number
  left: number
  lastMet: number
}

/**
 * Dutuit and Rauzy (1996): a part is a module if a depth-first walk meets what is below it only
 * while inside it.
 */
function separableParts(top: Part, weighted: (component: string) => boolean): Set<Part> {
  const visits = new Map<Part, Visit>()
  let clock = 0
  const visitOf = (part: Part): Visit => {
    const visit = visits.get(part) ?? { entered: clock, left: clock, lastMet: clock }
    visits.set(part, visit)
    return visit
  }
  const parts = inputsFirst([top], function* (part) {
    const visit = visitOf(part)
    for (const input of inputsOf(part)) {
      clock++
      visitOf(input).lastMet = clock
      yield input
    }
    clock++
    visit.left = clock
  })

  const below = new Map<Part, { first: number; last: number; allWeighted: boolean }>()
  const separable = new Set<Part>()
  for (const part of parts) {
    let first = Infinity
    let last = 0
    let allWeighted = !isComponent(part) || weighted(part)
    for (const input of inputsOf(part)) {
      const inner = below.get(input)
      first = Math.min(first, visitOf(input).entered, inner?.first ?? Infinity)
      last = Math.max(last, visitOf(input).lastMet, inner?.last ?? 0)
      allWeighted &&= inner?.allWeighted === true
    }
    below.set(part, { first, last, allWeighted })
    const { entered, left } = visitOf(part)
    if (allWeighted && first > entered && last < left) separable.add(part)
  }
  return separable
}

/**
 * Separable parts that are inputs of just the same gates, all in series or all in parallel, only
 * ever act together.
 */
function companions(
  parts: readonly Part[],
  separable: ReadonlySet<Part>
): Map<Part, readonly Part[]> {
  const users = new Map<Part, number[]>([...separable].map(part => [part, []]))
  parts.forEach((user, index) => {
    for (const input of inputsOf(user)) users.get(input)?.push(index)
  })
  const kindOfUser = (index: number): string => {
    const user = parts[index]
    return isComponent(user) || isNegation(user) ? 'vote' : kindOf(user)
  }
  const mergeable = [...users].filter(([, indices]) => {
    const kinds = new Set(indices.map(kindOfUser))
    return kinds.size === 1 && !kinds.has('vote')
  })

  const companionsOf = new Map<Part, readonly Part[]>()
  const byUsers = Map.groupBy(mergeable, ([, indices]) => indices.join())
  for (const alike of byUsers.values()) {
    const group = alike.map(([part]) => part)
    if (group.length > 1) for (const part of group) companionsOf.set(part, group)
  }
  return companionsOf
}
