import type { DecisionDiagram } from '../../reliability/structure/decision-diagram.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import type { ComponentTypes } from '../../reliability/structure/layers.ts'

/** Components, and where each is first written. */
export type Mentions = ReadonlyMap<string, Place>

/** Where a key of design.yaml, or a list's entry, is written. */
export type PlaceOf = (...path: Array<string | number>) => Place

/** How a system's components are joined, whichever way that was written. */
export interface Structure {
  readonly kind: 'graph' | 'block diagram' | 'fault tree'
  readonly used: Mentions
  /** Components that are defined but not used. They need no type, and count only if "types" names them in full. */
  readonly spare?: Mentions
  readonly warnings?: readonly string[]
  readonly diagram: (types: ComponentTypes) => DecisionDiagram
}

/** The mathematics knows no files, so its refusals get their place here. */
export function withPlace<T> (place: Place, compute: () => T): T {
  try {
    return compute()
  } catch (error) {
    throw error instanceof InputError ? error.at(place) : error
  }
}

export function warningAt ({ file, line }: Place, text: string): string {
  return `${file}${line === undefined ? '' : `, line ${line}`}: ${text}`
}
