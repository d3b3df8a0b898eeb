import type { Mentions, Structure } from '../design-structure.ts'
import type { TypeLists } from '../design-types.ts'
import { isPattern, matches } from '../patterns.ts'

export const SETTLE = 'If it is meant as written, name it in full in "types".'

/** What the rest of a design says about a name. */
export interface KnownNames {
  readonly kind: Structure['kind']
  readonly used: Mentions
  readonly inFull: ReadonlySet<string>
  readonly patterns: readonly string[]
  /** Whether "types" or a parts list accounts for it. */
  readonly hasType: (name: string) => boolean
  /** Whether a name or a pattern stands for any component. */
  readonly findsComponent: (entry: string) => boolean
}

export function knownNames(
  lists: TypeLists,
  { kind, used, spare }: Structure,
  inFull: ReadonlySet<string>
): KnownNames {
  const patterns = [...new Set([...lists.values()].flat().filter(isPattern))]
  const hasType = (name: string): boolean =>
    inFull.has(name) || patterns.some(pattern => matches(pattern, name))
  const findsComponent = (entry: string): boolean =>
    isPattern(entry)
      ? used.keys().some(name => matches(entry, name))
      : used.has(entry) || spare?.has(entry) === true
  return { kind, used, inFull, patterns, hasType, findsComponent }
}
