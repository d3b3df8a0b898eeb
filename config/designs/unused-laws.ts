/** Laws that a file gives to components which take their curves from elsewhere. */
import type { Place } from '../../reliability/input-error.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { someOf } from '../formats/wording.ts'
import type { Structure } from './design-structure.ts'
import { type LawSource, type OwnPart, readablePart, statesUsage } from './own-parts.ts'

interface Mention {
  readonly name: string
  readonly place: Place
}

export type UnusedService = Mention & Pick<OwnPart, 'service' | 'beyondService'>

export interface UnusedLaws {
  /** The type whose curve is used instead. With none, the parts list's laws are. */
  readonly type?: string
  readonly parts: Array<Mention & OwnPart>
  /** Those of which the file says how they are used, and the design does not. */
  readonly services: readonly UnusedService[]
  /** Whether "service: file" would take them all, and replace no entry that is written. */
  readonly suitsFile: boolean
}

export const namesOf = (parts: readonly Mention[]): string => someOf(parts.map(({ name }) => name))

export function unusedLaws(
  { used, tree }: Structure,
  types: ComponentTypes,
  parts: ReadonlyMap<string, OwnPart>,
  list: LawSource | undefined,
  /** The components for which the design settles the service. */
  served: ReadonlySet<string> = new Set()
): UnusedLaws[] {
  const pooled = new Set(tree?.pools?.flatMap(({ positions }) => positions))
  const hasEntries = !served.isSubsetOf(pooled)
  const lawsIn = (source: LawSource, names: readonly string[], type?: string): UnusedLaws => {
    const read = names.map(name => readablePart(source, name))
    const found = names.flatMap((name, at) => (read[at] ? { ...read[at], name } : []))
    const services = found.filter(part => !served.has(part.name) && statesUsage(part))
    const isUnreadable = source === tree?.laws && read.includes(null)
    return {
      type,
      parts: found.filter(({ refusal }) => refusal === undefined),
      services,
      suitsFile: !hasEntries && !isUnreadable && services.every(part => !part.beyondService)
    }
  }
  const unused: UnusedLaws[] = []
  for (const source of [tree?.laws, list].filter(given => given !== undefined)) {
    for (const [type, components] of types) {
      const names = components.filter(name => used.has(name))
      unused.push(lawsIn(source, names, type))
    }
  }
  if (tree !== undefined && list !== undefined) unused.push(lawsIn(tree.laws, [...parts.keys()]))
  return unused
}
