// The columns of a parts list, by what they hold.
import type { Measure } from '../../components/measure.ts'
import type { Parameter } from './headings.ts'

export interface Column {
  readonly index: number
  readonly header: string
  /** For messages: `column B ("Rate")`. */
  readonly label: string
  /** Those that are not blank. */
  readonly cells: readonly string[]
}

export interface LawColumn extends Column {
  readonly parameter: Parameter
  readonly measure: Measure
  /** The column in which each row gives this one's unit. */
  readonly units?: Column
}

export interface Columns {
  readonly name: Column
  readonly laws: readonly LawColumn[]
  readonly quantities: readonly Column[]
  readonly distributions: readonly Column[]
  readonly ignored: readonly Column[]
}
