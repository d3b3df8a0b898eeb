/** What loading an entry gives. */
import type { ComponentModel } from '../../reliability/component.ts'
import type { Parameters } from '../../reliability/inference/families.ts'
import type { totals } from '../../reliability/inference/life-data.ts'
import type { Summaries } from '../../reliability/inference/summaries.ts'
import type { Reach } from '../../reliability/reach.ts'

export interface Component {
  readonly model: ComponentModel
  /** The unit in which `model` takes its times. */
  readonly unit?: string
  /** Whether it is the same at every time, so that times need no conversion of unit. */
  readonly timeless?: boolean
  /** Shown to the designer, so it says nothing about the data. */
  readonly method: string
  readonly smoothing?: number
  readonly reach: Reach
  /** SHA-256 of all that the model is made from. It is as secret as the data. */
  readonly hash: Uint8Array
  /** For the owner of the data. They name files and lines, never a lifetime. */
  readonly warnings: string[]
  /** The one of `warnings` that is about what the curve gives away, and no doubt about it. */
  readonly privacyWarning?: string
  /** Further warnings for the owner, about answering at these times, which are in `unit`. */
  readonly warningsAt: (times: readonly number[]) => string[]
}

/** A component with what only its owner may see. */
export interface Inspection {
  readonly component: Component
  readonly file?: string
  /** How the file was read. */
  readonly notes: readonly string[]
  readonly totals?: ReturnType<typeof totals>
  /** Where there are any: failures known only to lie between two times, and units that came late. */
  readonly intervalFailures?: number
  readonly lateEntries?: number
  /** The age that a unit is taken to reach, where too few were observed before it. */
  readonly conditionalOn?: number
  readonly parameters?: Parameters
  /**
   * With smoothing: all that the model knows of the test, and how far that takes it from the
   * unsmoothed one.
   */
  readonly summaries?: Summaries
  readonly smoothingShift?: () => { size: number; time: number }
  /** The first and last time that the test or the table covers. */
  readonly span?: readonly [number, number]
}
