// A curve's sheet at each stage of its reading.
import type { Reach } from '../../../reliability/reach.ts'
import type { Values } from '../../sheets/reader.ts'
import type { Column, Frame, Mapping } from '../../sheets/sheet.ts'
import type { TimeScale } from '../times/time-scale.ts'

export const CURVE_ROLES = {
  time: 'the age',
  survival: "a curve's share still working",
  failure: "a curve's share failed since new"
}

/** A curve has one of the two, or both. */
export interface ShareColumns {
  readonly survival?: Column
  readonly failure?: Column
}

export interface CurveSheet extends Frame, Mapping {
  readonly time: Column
  readonly shareColumns: ShareColumns
  readonly reachColumn?: Column
  readonly errorBound?: Column
}

export interface Probabilities {
  readonly column: Column
  readonly values: number[]
  /** Why the scale may be wrong, if neither the heading nor every cell gives it. */
  readonly guess?: 'starts at 100' | 'has values above 1' | 'mixed'
}

export interface Curve extends CurveSheet, Values {
  /** Ascending, without repeats. */
  readonly times: number[]
  readonly survival: number[]
  /** 1 − survival, with the digits of the file's own failure column if it has one. */
  readonly failure: number[]
  readonly unit?: string
  readonly scale?: TimeScale
  /** The columns of shares as they were read, the survival first. */
  readonly shares: readonly Probabilities[]
  /** If the file marks it, as survseal's own curve.csv does. */
  readonly reach?: Reach
}
