/** The `commonCause` of design.yaml, and the checks on groups from there and from a fault tree. */
import * as z from 'zod'
import { betaFactorShares, checkEventCount } from '../../reliability/common-cause.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { InputError } from '../../reliability/input-error.ts'
import { sameLaw } from '../../reliability/law.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { firstRepeat } from '../formats/repeats.ts'
import { quote } from '../formats/wording.ts'
import { name, oneOrMore } from '../formats/yaml/yaml-file.ts'
import { share } from '../formats/yaml/yaml-values.ts'
import { type CauseGroup, type PlaceOf, type Structure, withPlace } from './design-structure.ts'
import { componentsNamed } from './design-types.ts'
import type { OwnPart } from './own-parts.ts'

const MUST_BE_ALIKE = 'the members of a common cause must be alike'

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
    const members = of.flatMap((entry, index) =>
      componentsNamed(entry, structure, placeOf('commonCause', group, 'of', index))
    )
    const place = placeOf('commonCause', group)
    if (members.length < 2) {
      const hint = 'List them under "of", as in of: [pump1, pump2].'
      throw refusal('bad-common-cause', 'a common cause needs two components or more', hint, place)
    }
    return { members, shares: betaFactorShares(members.length, beta), model: 'beta factor', place }
  })
}

/** The models share out one probability of failure, so a group's members must have the same. */
export function checkGroups(
  groups: readonly CauseGroup[],
  types: ComponentTypes,
  parts: ReadonlyMap<string, OwnPart>
): void {
  for (const group of groups) withPlace(group.place, () => checkEventCount(group))
  checkNoSharedMember(groups)
  const typeOf = new Map<string, string>()
  for (const [type, names] of types) for (const name of names) typeOf.set(name, type)
  const described = (member: string): string => {
    const type = typeOf.get(member)
    return `${quote(member)} ${type === undefined ? 'has no type' : `is of type ${quote(type)}`}`
  }
  for (const { members, place } of groups) {
    const unlike = (how: string, hint: string): InputError =>
      refusal('unlike-members', `${MUST_BE_ALIKE}, but ${how}`, hint, place)
    const [first, ...others] = members.filter(member => typeOf.has(member) || parts.has(member))
    for (const member of others) {
      if (typeOf.get(member) !== typeOf.get(first)) {
        const hint = 'Give them all one type, or none of them.'
        throw unlike(`${described(first)} and ${described(member)}`, hint)
      }
      const [one, other] = [parts.get(first), parts.get(member)]
      if (one === undefined || other === undefined || sameLaw(one.law, other.law)) continue
      const hint = 'Give them one law, or make the cause a part of its own, in series with each.'
      throw unlike(`${quote(first)} and ${quote(member)} have different laws`, hint)
    }
  }
}

function checkNoSharedMember(groups: readonly CauseGroup[]): void {
  const members = groups.flatMap(({ members, place }) => members.map(name => ({ name, place })))
  const repeat = firstRepeat(members, ({ name }) => name)
  if (repeat === undefined) return
  const { name, place } = repeat.later
  const { file, line } = repeat.earlier.place
  if (repeat.earlier.place === place) {
    const problem = `${quote(name)} is listed twice in this common cause`
    throw refusal('listed-twice', problem, 'List each component once.', place)
  }
  throw refusal(
    'listed-twice',
    `${quote(name)} is already in the common cause on line ${line} of ${file}`,
    'A component can be in one group. Remove it from the other.',
    place
  )
}
