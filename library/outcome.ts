/**
 * All that the outputs are made from. The study is not part of it, so they cannot show the design.
 */
import { hasDoubts } from '../config/components/doubts.ts'
import type { LocalType } from '../config/study.ts'
import type { RunResult, TypeMethod } from '../node/job.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import type { GridReach } from '../reliability/reach.ts'

export interface Result extends RunResult {
  /** The unencrypted curve, which only a simulation has beside the decrypted one. */
  readonly plain?: BoundedCurve
  readonly largestDifference?: number
  readonly hasEvidence?: boolean
}

/** One of the designer's own types. The files do not name it. */
export interface OwnMethod extends GridReach {
  readonly type: string
  readonly method: string
  readonly unsettledWarnings: boolean
}

/**
 * Its reach is that of the types which state one. Under protocol 1, those are the designer's own
 * alone.
 */
export interface Facts extends Result, GridReach {
  /**
   * `methods` are in the chain file's order. A run orders a manufacturer's types by their counts,
   * which are part of the design.
   */
  readonly methodsAsRun: Result['methods']
  readonly ownMethods: readonly OwnMethod[]
  /** Whether the design has parts with laws of their own, which bring no uncertainty. */
  readonly hasOwnParts: boolean
  readonly title: string | undefined
  /** When it was computed, in ISO 8601. */
  readonly date: string
  readonly unit: string | undefined
  /** One of the times. */
  readonly mission: number | undefined
  readonly confidence: number | undefined
  /** κ, unless nothing was encrypted. */
  readonly precision: number | undefined
}

export interface Outcome extends Facts {
  /** Sentences, where the precision is too low. */
  readonly advice: readonly string[]
  /** Warnings that say nothing of the design's parts, and so may stand in the report. */
  readonly cautions: readonly string[]
}

/** What a manufacturer would state of a type whose data are at hand. */
export function methodOf({ name, component, reach }: LocalType, manufacturer: string): TypeMethod {
  return {
    type: name,
    manufacturer,
    method: component.method,
    smoothing: component.smoothing,
    ...reach,
    unsettledWarnings: hasDoubts(component)
  }
}

export const warningsOf = ({ cautions, advice }: Outcome): string[] =>
  advice.length === 0 ? [...cautions] : [...cautions, advice.join(' ')]
