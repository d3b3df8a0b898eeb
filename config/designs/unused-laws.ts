/**
 * A type's components take their type's curve. Where a file gives them laws too, those can show a
 * slip.
 */
import { InputError } from '../../reliability/input-error.ts'
import { sameLaw, switchPosition } from '../../reliability/law.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { quote, someOf } from '../formats/wording.ts'
import { type Mentions, warningAt } from './design-structure.ts'
import { type LawSource, type OwnPart, RepairError } from './own-parts.ts'

const MOST_LAWS = 20

interface Named extends OwnPart {
  readonly name: string
}

type Mention = Pick<Named, 'name' | 'place'>

const isSwitch = ({ law }: Named): boolean => switchPosition(law) !== undefined
const namesOf = (parts: readonly Mention[]): string => someOf(parts.map(({ name }) => name))

export function unusedLawWarnings(
  types: ComponentTypes,
  used: Mentions,
  source: LawSource
): string[] {
  return [...types].flatMap(([type, components]) => {
    const usedComponents = components.filter(name => used.has(name))
    const { parts, repaired } = readLaws(usedComponents, source)
    const switches = parts.filter(isSwitch)
    const others = parts.filter(part => !switches.includes(part))
    return [
      ...switchWarnings(switches, type),
      ...mixedWarnings(others, type),
      ...repairWarnings(repaired, type)
    ]
  })
}

/** For the events that a parts list speaks for. */
export function overriddenSwitchWarnings(names: Iterable<string>, source: LawSource): string[] {
  const { parts } = readLaws([...names], source)
  return switchWarnings(parts.filter(isSwitch), undefined)
}

function readLaws(
  names: readonly string[],
  source: LawSource
): { parts: Named[]; repaired: Mention[] } {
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

/**
 * Analysts switch a branch on or off with a probability of 1 or 0, and would expect that to hold.
 */
function switchWarnings(switches: readonly Named[], type: string | undefined): string[] {
  const instead = type === undefined ? 'the parts list says' : `type ${quote(type)} does`
  if (switches.length === 0) return []
  const problem =
    `the file's probabilities are not used, not even the 0 or 1 of ${namesOf(switches)}: ` +
    `each fails as ${instead}.`
  const hint =
    'If that is a switch, make it a house event, or leave it out of "types" and add "rest: file".'
  return [warningAt(switches[0].place, `${problem} ${hint}`)]
}

function repairWarnings(repaired: readonly Mention[], type: string): string[] {
  if (repaired.length === 0) return []
  const text =
    `the file has repair for ${namesOf(repaired)}, which is not used: ` +
    `type ${quote(type)} is never repaired.`
  return [warningAt(repaired[0].place, text)]
}

function mixedWarnings(parts: readonly Named[], type: string): string[] {
  const alike: Named[][] = []
  for (const part of parts) {
    const group = alike.find(([first]) => sameLaw(first.law, part.law))
    if (group === undefined) alike.push([part])
    else group.push(part)
    if (alike.length === MOST_LAWS) break
  }
  const [usual, ...odd] = alike.sort((one, other) => other.length - one.length)
  if (odd.length === 0) return []
  const [{ place }] = odd[0]
  const problem =
    `type ${quote(type)} has events with different laws in the file: ` +
    `the rate or probability of ${namesOf(odd.flat())} differs from that of ${namesOf(usual)}.`
  const hint =
    'All get the one curve of the type. ' +
    'If they are not alike, give them types of their own, or leave some to "rest".'
  return [warningAt(place, `${problem} ${hint}`)]
}
