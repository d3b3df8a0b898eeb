import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { checkComponentCount } from '../../reliability/size-limits.ts'
import { hasComponent, withPlace, type PlaceOf, type Structure } from './design-structure.ts'
import { isPattern, matches } from './patterns.ts'
import { didYouMean, quote, someOf } from '../formats/wording.ts'

/** Each type's names and patterns, as written. */
export type TypeLists = ReadonlyMap<string, readonly string[]>

/** Gives each component of a structure one type. Only with `hasRest` may some be left. */
export function assignTypes(
  lists: TypeLists,
  structure: Structure,
  placeOf: PlaceOf,
  hasRest: boolean
): { types: ComponentTypes; untyped: string[] } {
  if (lists.size === 0) {
    const hint = "List each type's components, as in pump: [P1, P2]."
    throw refusal('missing-value', '"types" is empty', hint, placeOf('types'))
  }
  const count = Math.max(structure.used.size, [...lists.values()].flat().length)
  withPlace(placeOf('types'), () => checkComponentCount(count))
  checkNoPatternsIn(structure)

  const typed = new Map<string, { type: string; entry: string; place: Place }>()
  const types = new Map<string, string[]>()
  for (const [type, entries] of lists) {
    if (entries.length === 0) {
      const problem = `type ${quote(type)} has no components`
      const hint = 'List them, or remove the type.'
      throw refusal('missing-value', problem, hint, placeOf('types', type))
    }
    const listed = new Set<string>()
    const components = entries.flatMap((entry, index) => {
      const place = placeOf('types', type, index)
      if (listed.has(entry)) {
        const problem = `component ${quote(entry)} is listed twice in type ${quote(type)}`
        throw refusal('listed-twice', problem, 'Give each component a name of its own.', place)
      }
      listed.add(entry)
      const named = isPattern(entry) ? expand(entry, structure, place) : [entry]
      for (const component of named) {
        const earlier = typed.get(component) ?? { type, entry, place }
        typed.set(component, earlier)
        if (earlier.type === type) continue
        const pattern = [entry, earlier.entry].find(isPattern)
        const hint =
          pattern === undefined
            ? 'Remove it from one of them.'
            : `The pattern ${quote(pattern)} matches it. ` +
              'Narrow the pattern, or list the names in full.'
        const both = `${quote(earlier.type)} and ${quote(type)}`
        const problem = `component ${quote(component)} has two types, ${both}`
        throw refusal('two-types', problem, hint, place)
      }
      return named
    })
    types.set(type, [...new Set(components)])
  }
  const untyped = [...structure.used.keys()].filter(component => !typed.has(component))
  checkNamesAgree(typed, untyped, structure, hasRest)
  return { types, untyped }
}

/** `pump*` in the structure would pass for one component, and match itself in "types". */
function checkNoPatternsIn({ kind, used }: Structure): void {
  for (const [component, place] of used) {
    if (isPattern(component)) {
      const problem = `the ${kind} has the pattern ${quote(component)} in place of a component`
      const hint = 'Name each component here: * and ? work only in "types" and under "of".'
      throw refusal('misplaced-pattern', problem, hint, place)
    }
  }
}

/** Those that an entry under "of" stands for. */
export function componentsNamed(entry: string, structure: Structure, place: Place): string[] {
  if (isPattern(entry)) return expand(entry, structure, place)
  if (hasComponent(structure, entry)) return [entry]
  const problem = `the ${structure.kind} has no component ${quote(entry)}`
  const hint =
    didYouMean(entry, structure.used.keys()) ??
    'List components, not types. A pattern such as pump* will do.'
  throw refusal('unknown-component', problem, hint, place)
}

function expand(pattern: string, { kind, used }: Structure, place: Place): string[] {
  const matching = [...used.keys()].filter(component => matches(pattern, component))
  const list = matching.find(component => component.includes(','))
  if (list !== undefined) {
    const problem = `${quote(list)} is written as one component, but looks like several`
    const hint = 'Write a list as [A, B]. If it is one component, name it in full in "types".'
    throw refusal('several-as-one', problem, hint, used.get(list))
  }
  if (matching.length > 0) return matching
  const otherCase = [...used.keys()].find(component =>
    matches(pattern.toLowerCase(), component.toLowerCase())
  )
  const hint =
    otherCase === undefined
      ? 'Correct it, or remove it. * stands for any characters, and ? for one.'
      : `Capitals matter: there is ${quote(otherCase)}.`
  const problem = `the pattern ${quote(pattern)} matches no component of the ${kind}`
  throw refusal('unmatched-pattern', problem, hint, place)
}

function checkNamesAgree(
  typed: ReadonlyMap<string, { place: Place }>,
  untyped: readonly string[],
  structure: Structure,
  hasRest: boolean
): void {
  const { kind, used } = structure
  const unknown = [...typed.keys()].filter(component => !hasComponent(structure, component))
  if (untyped.length > 0 && !hasRest) {
    const meant = didYouMean(untyped[0], unknown)
    const rest = kind === 'fault tree' ? '"rest: file"' : 'a parts list, as in "rest: parts.csv"'
    const hint =
      meant === undefined
        ? `Add it to one of the "types", or correct its name. For parts of your own, add ${rest}.`
        : `${meant} If not, add it to one of the "types".`
    const verb = untyped.length === 2 ? 'has' : 'have'
    const others = untyped.length === 1 ? '' : ` (nor ${verb} ${someOf(untyped.slice(1))})`
    const problem = `component ${quote(untyped[0])} is in the ${kind} but has no type${others}`
    throw refusal('no-type', problem, hint, used.get(untyped[0]))
  }
  if (unknown.length > 0) {
    const hint =
      kind === 'fault tree'
        ? 'Remove it from "types", where only basic events belong.'
        : `Link it into the ${kind}, or remove it from "types".`
    throw refusal(
      'unknown-component',
      `unknown component ${quote(unknown[0])}: it has a type but is not in the ${kind}`,
      didYouMean(unknown[0], untyped) ?? hint,
      typed.get(unknown[0])?.place
    )
  }
}
