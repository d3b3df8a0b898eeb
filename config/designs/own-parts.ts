import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import { constantLaw, type Law } from '../../reliability/law.ts'
import type { Service } from '../../reliability/service/service.ts'

export interface OwnPart {
  /** Takes its times in the design's unit. */
  readonly law: Law
  readonly place: Place
  /** It is a law of time, but was given a number for the time. */
  readonly fixedTime?: boolean
  /**
   * What the source says of how the part is used, in the design's unit. `law` has that applied
   * already. With "service: file", a part that has a type takes it.
   */
  readonly service?: Service
  /** What the source says that no service expresses, such as "a chance of failing on demand". */
  readonly beyondService?: string
  /** Its lifetime alone, where `law` may have more in it. */
  readonly life?: Law
  /** Why `law` cannot be used. A part that has a type needs only the service. */
  readonly refusal?: InputError
  /** What its owner should check, if this law is used. */
  readonly warnings?: readonly Diagnostic[]
}

export const unusablePart = (refusal: InputError): Pick<OwnPart, 'law' | 'refusal'> => ({
  law: constantLaw(NaN),
  refusal
})

/** Where the parts that have no type find their laws: the fault tree's files, or a parts list. */
export interface LawSource {
  /** Every name that it has an entry for. */
  readonly names: ReadonlySet<string>
  /**
   * Undefined if it gives the part no law. Throws an InputError if it gives one that cannot be
   * used, unless that says how the part is used: then the part has the error as its `refusal`.
   */
  readonly partCalled: (name: string) => OwnPart | undefined
  /** The unit of its laws' times, where the design states none and the source does. */
  readonly unit?: string
  /** How it was read, for `check`. */
  readonly notes: readonly string[]
  readonly warnings: readonly Diagnostic[]
}

export const statesUsage = (part?: OwnPart | null): boolean =>
  (part?.service ?? part?.beyondService) !== undefined

/** A law that is not used need not be readable. Null if it is not. */
export function readablePart(source: LawSource, name: string): OwnPart | undefined | null {
  try {
    return source.partCalled(name)
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}
