import { InputError, type Place } from '../../reliability/input-error.ts'
import type { Law } from '../../reliability/law.ts'

export interface OwnPart {
  /** Takes its times in the design's unit. */
  readonly law: Law
  readonly place: Place
  /** It is a law of time, but was given a number for the time. */
  readonly fixedTime?: boolean
  /** What its owner should check, if this law is used. */
  readonly warnings?: readonly string[]
}

/** Where the parts that have no type find their laws: the fault tree's files, or a parts list. */
export interface LawSource {
  /** Every name that it has an entry for. */
  readonly names: ReadonlySet<string>
  /**
   * Undefined if it gives the part no law. Throws an InputError if it gives one that cannot be
   * used.
   */
  readonly partCalled: (name: string) => OwnPart | undefined
  /** The unit of its laws' times, where the design states none and the source does. */
  readonly unit?: string
  /** How it was read, for `check`. */
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

/** A law that is valid, and gives no survival curve. */
export class RepairError extends InputError {}
