import { InputError, type Place } from '../../reliability/input-error.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { checkComponentCount } from '../../reliability/size-limits.ts'
import { withPlace, type PlaceOf, type Structure } from './design-structure.ts'
import { isPattern, matches } from './patterns.ts'
import { closest, quote, someOf } from '../formats/wording.ts'

/** Each type's names and patterns, as written. */
export type TypeLists = ReadonlyMap<string, readonly string[]>

/** Gives each component of a structure one type. Only with `hasRest` may some be left. */
export function assignTypes(
  lists: TypeLists,
  structure: Structure,
  placeOf: PlaceOf,
  hasRest: boolean
): { types: ComponentTypes; untyped: string[] } {
  if (lists.size === 0)
    throw new InputError(
      '"types" is empty',
      "List each type's components, as in pump: [P1, P2].",
      placeOf('types')
    )
  const count = Math.max(structure.used.size, [...lists.values()].flat().length)
  withPlace(placeOf('types'), () => checkComponentCount(count))
  checkNoPatternsIn(structure)

  const typed = new Map<string, { type: string; entry: string; place: Place }>()
  const types = new Map<string, string[]>()
  for (const [type, entries] of lists) {
    if (entries.length === 0)
      throw new InputError(
        `type ${quote(type)} has no components`,
        'List them, or remove the type.',
        placeOf('types', type)
      )
    const listed = new Set<string>()
    const components = entries.flatMap((entry, index) => {
      const place = placeOf('types', type, index)
      if (listed.has(entry)) {
        throw new InputError(
          `component ${quote(entry)} is listed twice in type ${quote(type)}`,
          'Give each component a name of its own.',
          place
        )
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
        throw new InputError(
          `component ${quote(component)} has two types, ${quote(earlier.type)} and ${quote(type)}`,
          hint,
          place
        )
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
    if (isPattern(component))
      throw new InputError(
        `the ${kind} has the pattern ${quote(component)} in place of a component`,
        'Name each component here: * and ? work only in "types".',
        place
      )
  }
}

export function expand(pattern: string, { kind, used }: Structure, place: Place): string[] {
  const matching = [...used.keys()].filter(component => matches(pattern, component))
  const list = matching.find(component => component.includes(','))
  if (list !== undefined) {
    throw new InputError(
      `${quote(list)} is written as one component, but looks like several`,
      'Write a list as [A, B]. If it is one component, name it in full in "types".',
      used.get(list)
    )
  }
  if (matching.length > 0) return matching
  const otherCase = [...used.keys()].find(component =>
    matches(pattern.toLowerCase(), component.toLowerCase())
  )
  const hint =
    otherCase === undefined
      ? 'Correct it, or remove it. * stands for any characters, and ? for one.'
      : `Capitals matter: there is ${quote(otherCase)}.`
  throw new InputError(
    `the pattern ${quote(pattern)} matches no component of the ${kind}`,
    hint,
    place
  )
}

function checkNamesAgree(
  typed: ReadonlyMap<string, { place: Place }>,
  untyped: readonly string[],
  { kind, used, spare }: Structure,
  hasRest: boolean
): void {
  const unknown = [...typed.keys()].filter(
    component => !used.has(component) && spare?.has(component) !== true
  )
  if (untyped.length > 0 && !hasRest) {
    const meant = closest(untyped[0], unknown)
    const rest = kind === 'fault tree' ? '"rest: file"' : 'a parts list, as in "rest: parts.csv"'
    const hint =
      meant === undefined
        ? `Add it to one of the "types", or correct its name. For parts of your own, add ${rest}.`
        : `Did you mean ${quote(meant)}? If not, add it to one of the "types".`
    const verb = untyped.length === 2 ? 'has' : 'have'
    const others = untyped.length === 1 ? '' : ` (nor ${verb} ${someOf(untyped.slice(1))})`
    throw new InputError(
      `component ${quote(untyped[0])} is in the ${kind} but has no type${others}`,
      hint,
      used.get(untyped[0])
    )
  }
  if (unknown.length > 0) {
    const hint =
      kind === 'fault tree'
        ? 'Remove it from "types", where only basic events belong.'
        : `Link it into the ${kind}, or remove it from "types".`
    const meant = closest(unknown[0], untyped)
    throw new InputError(
      `unknown component ${quote(unknown[0])}: it has a type but is not in the ${kind}`,
      meant === undefined ? hint : `Did you mean ${quote(meant)}?`,
      typed.get(unknown[0])?.place
    )
  }
}
