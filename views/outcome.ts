/**
 * All that the outputs are made from. The study is not part of it, so they cannot show the design.
 */
import type { Mode } from '../config/study.ts'
import type { RunResult } from '../node/job.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import type { GridReach } from '../reliability/reach.ts'
import type { Curve, Measure } from '../reliability/curve.ts'
import type { Average } from '../reliability/service/average.ts'

export interface Result extends RunResult {
  /** The unencrypted curve, which only a simulation has beside the decrypted one. */
  readonly plain?: BoundedCurve
  readonly largestDifference?: number
  readonly hasEvidence?: boolean
  /** Why the evidence is not in its place. It is to be thrown once the result is safe. */
  readonly evidenceError?: Error
}

/**
 * A result with its chain's settings. Its reach is the shortest that any type states; under
 * protocol 1, only the designer's own types state one.
 */
export interface Facts extends Result, GridReach {
  /**
   * `methods` are in the chain file's order. A run orders a manufacturer's types by their counts,
   * which are part of the design.
   */
  readonly methodsAsRun: Result['methods']
  /** Of the designer's own types. The files do not name them. */
  readonly ownMethods: Result['methods']
  /** Whether the design has parts with laws of their own, which bring no uncertainty. */
  readonly hasOwnParts: boolean
  /** Whether tests renew any of those parts, though its law is not exponential. */
  readonly ownPartsRenewWear?: boolean
  readonly mode: Mode
  /** What `survival` is the chance of. Only the first has lives. */
  readonly measure: Measure
  /** Whether any part has proof tests, so that an average is a PFDavg. */
  readonly isProofTested: boolean
  /** Absent unless the chain asks for it, and null if the data do not reach that far. */
  readonly average?: Average | null
  readonly isAverageExtrapolated?: boolean
  /** With an average: the curve at its nodes too, as far as the data support it. It is for plots. */
  readonly detail?: Curve
  readonly title: string | undefined
  /** The version of survseal that computed it. */
  readonly version: string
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
  /** Warnings and notes about the result. They name no part or type of the designer's own. */
  readonly diagnostics: readonly Diagnostic[]
  /** One for each kind of warning about the design, without the names and places. */
  readonly redactedDesignWarnings: readonly Diagnostic[]
}

/** The diagnostics of the outputs, which are passed to people who may not see the design. */
export function shareableDiagnostics(outcome: Outcome): Diagnostic[] {
  return [...outcome.redactedDesignWarnings, ...outcome.diagnostics]
}

export function messagesOf(
  diagnostics: readonly Diagnostic[],
  wanted: Diagnostic['severity']
): string[] {
  return diagnostics.filter(({ severity }) => severity === wanted).map(({ message }) => message)
}
