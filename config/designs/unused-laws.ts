/** A type's components take their type's curve. Where a file gives them laws too, those can show a slip. */
import { InputError, type Place } from '../../reliability/input-error.ts'
import { sameLaw, switchPosition } from '../../reliability/law.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { quote, someOf } from '../formats/wording.ts'
import { type Mentions, warningAt } from './design-structure.ts'
import { type LawSource, type OwnPart, RepairError } from './own-parts.ts'

const MOST_LAWS = 20

interface Named extends OwnPart {
  readonly name: string
}

export function unusedLawWarnings(
  types: ComponentTypes,
  used: Mentions,
  source: LawSource
): string[] {
  return [...types].flatMap(([type, components]) => {
    const { parts, repaired } = readLaws(
      components.filter(name => used.has(name)),
      source
    )
    const switches = parts.filter(({ law }) => switchPosition(law) !== undefined)
    return [
      ...switchWarnings(switches, type),
      ...mixedWarnings(
        parts.filter(part => !switches.includes(part)),
        type
      ),
      ...repaired
        .slice(0, 1)
        .map(({ place }) =>
          warningAt(
            place,
            `the file has repair for ${someOf(repaired.map(({ name }) => name))}, which is not used: type ${quote(type)} is never repaired.`
          )
        )
    ]
  })
}

/** For the events that a parts list speaks for. */
export function overriddenSwitchWarnings(names: Iterable<string>, source: LawSource): string[] {
  const switches = readLaws([...names], source).parts.filter(
    ({ law }) => switchPosition(law) !== undefined
  )
  return switchWarnings(switches, undefined)
}

function readLaws(
  names: readonly string[],
  source: LawSource
): { parts: Named[]; repaired: Array<{ name: string; place: Place }> } {
  const parts: Named[] = []
  const repaired = []
  for (const name of names) {
    try {
      const part = source.partCalled(name)
      if (part !== undefined) parts.push({ ...part, name })
    } catch (error) {
      // A law that is not used need not be readable.
      if (!(error instanceof InputError)) throw error
      if (error instanceof RepairError && error.place !== undefined)
        repaired.push({ name, place: error.place })
    }
  }
  return { parts, repaired }
}

/** Analysts switch a branch on or off with a probability of 1 or 0, and would expect that to hold. */
function switchWarnings(switches: readonly Named[], type: string | undefined): string[] {
  const instead = type === undefined ? 'the parts list says' : `type ${quote(type)} does`
  return switches
    .slice(0, 1)
    .map(({ place }) =>
      warningAt(
        place,
        `the file's probabilities are not used, not even the 0 or 1 of ${someOf(switches.map(({ name }) => name))}: each fails as ${instead}. ` +
          'If that is a switch, make it a house event, or leave it out of "types" and add "rest: file".'
      )
    )
}

function mixedWarnings(parts: readonly Named[], type: string): string[] {
  const alike: Named[][] = []
  for (const part of parts) {
    const group = alike.find(([first]) => sameLaw(first.law, part.law))
    if (group !== undefined) group.push(part)
    else if (alike.push([part]) === MOST_LAWS) break
  }
  const [usual, ...odd] = alike.sort((one, other) => other.length - one.length)
  const namesOf = (group: readonly Named[]): string => someOf(group.map(({ name }) => name))
  return odd
    .slice(0, 1)
    .map(([{ place }]) =>
      warningAt(
        place,
        `type ${quote(type)} has events with different laws in the file: the rate or probability of ${namesOf(odd.flat())} differs from that of ${namesOf(usual)}. ` +
          'All get the one curve of the type. If they are not alike, give them types of their own, or leave some to "rest".'
      )
    )
}
