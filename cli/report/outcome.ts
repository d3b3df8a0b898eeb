/** All that the outputs are made from. The study is not part of it, so they cannot show the design. */
import type { RunResult } from '../../node/job.ts'
import type { Method } from '../../protocol/messages.ts'
import type { Curve } from '../../reliability/curve.ts'
import { formatNumber } from '../terminal.ts'

export interface Result extends RunResult {
  /** The unencrypted curve, which only a simulation has beside the decrypted one. */
  readonly plain?: Curve
  readonly largestDifference?: number
}

export interface Outcome extends Result {
  readonly unit: string | undefined
  /** κ, unless nothing was encrypted. */
  readonly precision: number | undefined
  /** Sentences, where the precision is too low. */
  readonly advice: readonly string[]
  /** Warnings that say nothing of the design's parts, and so may stand in the report. */
  readonly cautions: readonly string[]
}

export const printedFields = ({ times, survival, failure, errorBound, bytes, seconds, methods }: Result): Omit<RunResult, 'hops'> =>
  ({ times, survival, failure, errorBound, bytes, seconds, methods })

export const methodText = ({ method, smoothing }: Method): string => smoothing === undefined ? method : `${method}, smoothing ${smoothing}`

export const timeText = (time: number, unit: string | undefined, digits = 4): string => `${formatNumber(time, digits)}${unit === undefined ? '' : ` ${unit}`}`
