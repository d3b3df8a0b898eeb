import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import type { CommonCause } from '../../reliability/common-cause.ts'
import type { Law } from '../../reliability/law.ts'
import type { Service } from '../../reliability/service/service.ts'
import type { Signature } from '../../reliability/signature.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import type { Formula } from '../../reliability/structure/formula.ts'
import type { Chain } from '../../reliability/structure/graph-notation.ts'
import type { Logic } from '../../reliability/structure/logic.ts'
import type { Findings } from '../../reliability/system-table.ts'
import type { System } from '../../reliability/system.ts'
import type { Term } from './open-psa/model.ts'
import type { LawSource, OwnPart } from './own-parts.ts'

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
  readonly logic: () => Logic
  readonly chains?: ReadonlyArray<Chain & { readonly place: Place }>
  readonly blocks?: WrittenBlock
  readonly tree?: TreeFacts
}

export const hasComponent = ({ used, spare }: Structure, name: string): boolean =>
  used.has(name) || spare?.has(name) === true

export interface WrittenBlock {
  readonly kind: 'name' | 'series' | 'parallel' | 'vote'
  /** Its own name, or the first one inside it. */
  readonly name: string
  readonly parts: readonly WrittenBlock[]
  readonly formula: Formula
  /** Equal for blocks that differ only in the order of their lists. */
  readonly identity: number
  readonly place: Place
}

/** What a fault tree's files say besides the logic. */
export interface TreeFacts {
  readonly top: string
  /** Each comes after its inputs. */
  readonly terms: readonly Term[]
  readonly laws: LawSource
  readonly groups: readonly CauseGroup[]
  readonly passedOver: readonly string[]
  /** A Galileo file's spare gates. They apply whatever "service" says. */
  readonly pools?: readonly SparePool[]
  /** The refusal of a component that is negated and may not be. */
  readonly notCoherent: (component: string) => InputError
}

/** In the logic, each position stands for itself and for whichever spares take its place. */
export interface SparePool {
  readonly positions: readonly string[]
  /** They are among the structure's `spare` components. */
  readonly spares: readonly string[]
  readonly dormancy: number
  readonly place: Place
}

export interface CauseGroup extends CommonCause {
  /** In words. */
  readonly model: string
  readonly place: Place
}

/** The components of one type that have one service. It is one dimension of the table. */
export interface Axis {
  /** Its name among the system's types. */
  readonly key: string
  readonly type: string
  /** Without the events of common causes. A signature has none. */
  readonly components?: readonly string[]
  readonly service?: Service
  /** Where the service is given. */
  readonly place?: Place
}

/** Parts with a law of their own that share spares. */
export interface OwnPool extends Required<Omit<Axis, 'type'>> {
  readonly law: Law
}

interface AnyDesign {
  readonly axes: readonly Axis[]
  /** Of the axes' services. Without it, written ones are in the chain's. */
  readonly serviceUnit?: string
  /** All those that were read. */
  readonly files: readonly string[]
  readonly warnings: readonly Diagnostic[]
}

export interface TabledDesign extends AnyDesign {
  readonly signature: Signature
}

export interface StructuredDesign extends AnyDesign {
  readonly structure: Structure
  readonly system: System
  /** As written, without the events of common causes. */
  readonly types: ComponentTypes
  readonly parts: ReadonlyMap<string, OwnPart>
  /** The parts list, where `parts` come from one, and how it was read. */
  readonly partsList?: { readonly file: string; readonly notes: readonly string[] }
  /** Of the laws of `parts`. */
  readonly unit: string | undefined
  readonly pools: readonly OwnPool[]
  readonly hasServicesFromFile: boolean
  readonly groups: readonly CauseGroup[]
  readonly passedOver: readonly string[]
  readonly placeOf: PlaceOf
}

/** A design whose diagram has been worked out, which shows what has a say in it. */
export type SolvedDesign = StructuredDesign & Omit<Findings, 'table'>

/** The mathematics knows no files, so its refusals get their place here. */
export function withPlace<T>(place: Place, compute: () => T): T {
  try {
    return compute()
  } catch (error) {
    throw error instanceof InputError ? error.at(place) : error
  }
}
