// One name or block twice in a list, most likely written for two like parts.
import type { Place } from '../../../reliability/input-error.ts'
import { quote } from '../../formats/wording.ts'
import type { Block } from '../block.ts'
import type { PlaceOf } from '../design-structure.ts'
import type { Slip } from './slip.ts'

type Kind = 'series' | 'parallel' | 'vote'

interface Entry {
  /** Equal for blocks that differ only in the order of their lists. */
  readonly identity: number
  readonly place: Place
  /** Its own name, or the first one inside it. */
  readonly name: string
  readonly kind?: Kind
  readonly parts: readonly Entry[]
}

/** Takes blocks that `readBlocks` has accepted. */
export function repeatsInBlocks(top: Block, placeOf: PlaceOf): Slip[] {
  const slips: Slip[] = []
  const search = ({ kind, parts }: Entry, seen: Set<number>): void => {
    for (const part of parts) {
      if (seen.has(part.identity)) {
        slips.push(repeatOf(part, kind))
        continue
      }
      seen.add(part.identity)
      // A series within a series is one longer series, and so for parallel.
      const isSameList = part.kind === kind && kind !== 'vote'
      if (part.kind !== undefined) search(part, isSameList ? seen : new Set())
    }
  }
  search(identify(top, placeOf), new Set())
  return slips
}

function identify(top: Block, placeOf: PlaceOf): Entry {
  const identities = new Map<string, number>()
  const identityOf = (description: string): number => {
    const identity = identities.get(description) ?? identities.size
    identities.set(description, identity)
    return identity
  }
  const read = (block: Block, path: Array<string | number>): Entry => {
    const place = placeOf(...path)
    if (typeof block === 'string') {
      return { identity: identityOf(`name ${block}`), place, name: block, parts: [] }
    }
    const key = (['series', 'parallel'] as const).find(key => block[key] !== undefined) ?? 'of'
    const parts = (block[key] ?? []).map((part, index) => read(part, [...path, key, index]))
    if (parts.length === 1) return parts[0]
    const needed = { series: parts.length, parallel: 1, of: block.atLeast }[key]
    const kind = kindOf(needed, parts.length)
    const members = parts.map(part => part.identity).sort((a, b) => a - b)
    const identity = identityOf(`${needed} of ${members.join()}`)
    return { identity, place, name: parts[0].name, kind, parts }
  }
  return read(top, ['blocks'])
}

function kindOf(needed: number | undefined, count: number): Kind {
  if (needed === 1) return 'parallel'
  return needed === count ? 'series' : 'vote'
}

function repeatOf({ name, place, kind }: Entry, listKind: Kind | undefined): Slip {
  const where = listKind === 'vote' ? 'in one "of"' : `in ${listKind} with itself`
  const effect = listKind === 'vote' ? 'counts twice but fails as one' : 'adds nothing'
  if (kind === undefined) {
    return {
      place,
      problem:
        `${quote(name)} is written twice, ${where}: ` +
        `one name is one component, so the repeat ${effect}`,
      hint: 'Give each of several like parts a name of its own, or remove the repeat.'
    }
  }
  return {
    place,
    problem:
      `the block that starts with ${quote(name)} is written twice, ${where}: ` +
      `a copy or an alias is the same components, so the repeat ${effect}`,
    hint: 'Give the components of a second train names of their own, or remove the repeat.'
  }
}
