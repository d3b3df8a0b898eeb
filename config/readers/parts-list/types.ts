// A parts list at each stage of its reading.
import type { Law } from '../../../reliability/law.ts'
import type { Row } from '../../formats/tables/table.ts'
import type { Measure } from '../../sheets/measure.ts'
import type { Values } from '../../sheets/reader.ts'
import type { Column, Frame, Mapping, Reading } from '../../sheets/sheet.ts'
import type { Parameter } from './headings.ts'

export const PARTS_ROLES = {
  name: "the part's name in the design",
  rate: 'a constant failure rate',
  mttf: 'the mean time to failure',
  probability: 'a fixed chance of failing',
  shape: "a Weibull's shape",
  scale: "a Weibull's scale",
  location: 'the time before which none fails',
  proofTest: 'the interval between tests, after each of which the part is as good as new',
  repair: 'the mean time to repair a failure, which is found at once',
  quantity: 'how many parts the row names'
}

export interface PartsReading extends Reading {
  /** The design's components, which tell the column of names from the others. */
  readonly wanted: ReadonlySet<string>
}

export type PartsFrame = Frame<PartsReading>

export interface PartsColumn extends Column {
  /** Those that are not blank. */
  readonly cells: readonly string[]
}

export interface LawColumn extends PartsColumn {
  readonly parameter: Parameter
  readonly measure: Measure
  /** The column in which each row gives this one's unit. */
  readonly units?: PartsColumn
}

export interface PartsSheet extends PartsFrame, Mapping {
  readonly name: PartsColumn
  readonly laws: readonly LawColumn[]
  readonly services: readonly LawColumn[]
  readonly quantities: readonly PartsColumn[]
  readonly distributions: readonly PartsColumn[]
}

export interface Value {
  readonly column: LawColumn
  /** In `unit`, or in the design's if it has none. */
  readonly amount: number
  readonly unit?: string
  /** As printed, with no measure. */
  readonly digits: string
  readonly mayBeThousands: boolean
}

/** One of the ways in which a row gives its law. */
export interface Statement {
  readonly distribution: 'exponential' | 'weibull' | 'constant'
  readonly law: Law
  readonly from: Value
  /** What statements are compared by: the probability, or else 1 over the mean life. */
  readonly size: number
  /** The share by which printing may have changed `size`. */
  readonly rounding: number
  /** The same, if the zeros that end a whole number only fill places. */
  readonly looseRounding: number
  /** The row's other ways to give it. */
  readonly others?: readonly Statement[]
}

/** Reads the numbers in a row, each with the unit that applies to it. */
interface RowValues {
  filledIn: (row: Row) => LawColumn[]
  valuesIn: (row: Row) => Value[]
  hasService: (row: Row) => boolean
  servicesIn: (row: Row) => Value[]
}

export interface PartsList extends PartsSheet, Pick<Values, 'numberWarnings'> {
  readonly reader: RowValues
  readonly rowsByName: ReadonlyMap<string, readonly Row[]>
  /** That of the laws: the design's, or else the first that the list states. */
  readonly unit: string | undefined
  /** Whether a value with no unit could as well be in another that the list uses. */
  readonly hasSeveralUnits: boolean
}

/** A row is only read when the design needs its part. */
export interface PartRow extends PartsList {
  readonly row: Row
  readonly values: readonly Value[]
  readonly statement: Statement
}
