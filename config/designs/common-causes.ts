/** The `commonCause` of design.yaml, and the checks on groups from there and from a fault tree. */
import * as z from 'zod'
import { betaFactorShares, checkEventCount } from '../../reliability/common-cause.ts'
import { InputError } from '../../reliability/input-error.ts'
import { sameLaw } from '../../reliability/law.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { closest, quote } from '../formats/wording.ts'
import { name, oneOrMore } from '../formats/yaml/yaml-file.ts'
import { share } from '../formats/yaml/yaml-values.ts'
import { type CauseGroup, type PlaceOf, type Structure, withPlace } from './design-structure.ts'
import { expand } from './design-types.ts'
import type { OwnPart } from './own-parts.ts'
import { isPattern } from './patterns.ts'

export const commonCauseSchema = z.array(
  z.strictObject({
    of: oneOrMore(name()).describe('components of one type or one law, by name or by a pattern'),
    beta: share(0, 1, 0.1).describe("the share of a member's failures that strike them all")
  })
)

export function writtenGroups(
  written: z.output<typeof commonCauseSchema>,
  structure: Structure,
  placeOf: PlaceOf
): CauseGroup[] {
  return written.map(({ of, beta }, group) => {
    const members = of.flatMap((entry, index) => {
      const place = placeOf('commonCause', group, 'of', index)
      if (isPattern(entry)) return expand(entry, structure, place)
      if (structure.used.has(entry) || structure.spare?.has(entry) === true) return [entry]
      const meant = closest(entry, structure.used.keys())
      throw new InputError(
        `the ${structure.kind} has no component ${quote(entry)}`,
        meant === undefined
          ? 'List components, not types. A pattern such as pump* will do.'
          : `Did you mean ${quote(meant)}?`,
        place
      )
    })
    const place = placeOf('commonCause', group)
    if (members.length < 2)
      throw new InputError(
        'a common cause needs two components or more',
        'List them under "of", as in of: [pump1, pump2].',
        place
      )
    return { members, shares: betaFactorShares(members.length, beta), model: 'beta factor', place }
  })
}

/** The models share out one probability of failure, so a group's members must have the same. */
export function checkGroups(
  groups: readonly CauseGroup[],
  types: ComponentTypes,
  parts: ReadonlyMap<string, OwnPart>
): void {
  const typeOf = new Map(
    [...types].flatMap(([type, components]) =>
      components.map(component => [component, type] as const)
    )
  )
  const described = (member: string): string => {
    const type = typeOf.get(member)
    if (type === undefined) return `${quote(member)} has no type`
    return `${quote(member)} is of type ${quote(type)}`
  }
  const groupOf = new Map<string, CauseGroup>()
  for (const group of groups) {
    const { members, place } = group
    withPlace(place, () => checkEventCount(group))
    for (const member of members) {
      const earlier = groupOf.get(member)
      if (earlier === group)
        throw new InputError(
          `${quote(member)} is listed twice in this common cause`,
          'List each component once.',
          place
        )
      if (earlier !== undefined)
        throw new InputError(
          `${quote(member)} is already in the common cause on line ${earlier.place.line} of ` +
            `${earlier.place.file}`,
          'A component can be in one group. Remove it from the other.',
          place
        )
      groupOf.set(member, group)
    }

    const [first, ...others] = members.filter(member => typeOf.has(member) || parts.has(member))
    for (const member of others) {
      if (typeOf.get(member) !== typeOf.get(first)) {
        throw new InputError(
          'the members of a common cause must be alike, ' +
            `but ${described(first)} and ${described(member)}`,
          'Give them all one type, or none of them.',
          place
        )
      }
      const one = parts.get(first)
      const other = parts.get(member)
      if (one !== undefined && other !== undefined && !sameLaw(one.law, other.law)) {
        throw new InputError(
          'the members of a common cause must be alike, ' +
            `but ${quote(first)} and ${quote(member)} have different laws`,
          'Give them one law, or make the cause a part of its own, in series with each.',
          place
        )
      }
    }
  }
}
