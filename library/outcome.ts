/**
 * All that the outputs are made from. The study is not part of it, so they cannot show the design.
 */
import type { RunResult } from '../node/job.ts'
import type { Curve } from '../reliability/curve.ts'

export interface Result extends RunResult {
  /** The unencrypted curve, which only a simulation has beside the decrypted one. */
  readonly plain?: Curve
  readonly largestDifference?: number
}

export interface Outcome extends Result {
  /**
   * `methods` are in the chain file's order. A run orders a manufacturer's types by their counts,
   * which are part of the design.
   */
  readonly methodsAsRun: Result['methods']
  readonly unit: string | undefined
  /** κ, unless nothing was encrypted. */
  readonly precision: number | undefined
  /** Sentences, where the precision is too low. */
  readonly advice: readonly string[]
  /** Warnings that say nothing of the design's parts, and so may stand in the report. */
  readonly cautions: readonly string[]
}
