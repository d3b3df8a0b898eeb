import { InputError, type Place } from '../../reliability/input-error.ts'
import type { Logic } from '../../reliability/structure/logic.ts'
import type { CommonCause } from '../../reliability/common-cause.ts'
import type { LawSource } from './own-parts.ts'

/** Components, and where each is first written. */
export type Mentions = ReadonlyMap<string, Place>

/** Where a key of design.yaml, or a list's entry, is written. */
export type PlaceOf = (...path: Array<string | number>) => Place

/** How a system's components are joined, whichever way that was written. */
export interface Structure {
  readonly kind: 'graph' | 'block diagram' | 'fault tree'
  readonly used: Mentions
  /**
   * Components that are defined but not used. They need no type, and count only if "types" names
   * them in full.
   */
  readonly spare?: Mentions
  readonly warnings?: readonly string[]
  /** For refusals of the structure as a whole. */
  readonly place: Place
  readonly logic: () => Logic
  readonly tree?: TreeFacts
}

/** What a fault tree's files say besides the logic. */
export interface TreeFacts {
  readonly top: string
  readonly laws: LawSource
  readonly groups: readonly CauseGroup[]
  readonly passedOver: readonly string[]
  /** The refusal of a component that is negated and may not be. */
  readonly notCoherent: (component: string) => InputError
}

export interface CauseGroup extends CommonCause {
  /** In words. */
  readonly model: string
  readonly place: Place
}

/** The mathematics knows no files, so its refusals get their place here. */
export function withPlace<T>(place: Place, compute: () => T): T {
  try {
    return compute()
  } catch (error) {
    throw error instanceof InputError ? error.at(place) : error
  }
}

export function warningAt({ file, line }: Place, text: string): string {
  return `${file}${line === undefined ? '' : `, line ${line}`}: ${text}`
}
