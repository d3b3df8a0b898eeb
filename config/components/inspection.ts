/** What loading an entry gives. */
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import type { ComponentModel } from '../../reliability/component.ts'
import type { LifeData, totals } from '../../reliability/inference/life-data.ts'
import type { InferenceDetails } from '../../reliability/inference/test-inference.ts'
import type { Reach } from '../../reliability/reach.ts'
import type { SheetReading } from '../sheets/mapping.ts'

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
  /** The same as JSON, from which `componentAsRead` makes the model again. */
  readonly asRead: () => string
  /** For the owner of the data. They name files and lines, never a lifetime. */
  readonly warnings: readonly Diagnostic[]
  /** Further warnings for the owner, about answering at these times, which are in `unit`. */
  readonly warningsAt: (times: readonly number[]) => Diagnostic[]
}

/** A component with what only its owner may see. */
export interface Inspection extends InferenceDetails {
  readonly component: Component
  readonly file?: string
  /** How the file was read. */
  readonly notes: readonly string[]
  readonly reading?: SheetReading
  readonly test?: LifeData
  readonly totals?: ReturnType<typeof totals>
  /** Where there are any: failures known only to lie between two times, and units that came late. */
  readonly intervalFailures?: number
  readonly lateEntries?: number
  /** The first and last time that the test or the table covers. */
  readonly span?: readonly [number, number]
}
