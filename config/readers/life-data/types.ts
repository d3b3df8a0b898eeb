// A life test's sheet at each stage of its reading.
import type { LifeData } from '../../../reliability/inference/life-data.ts'
import type { NumberReader } from '../../formats/tables/table-numbers.ts'
import type { Row } from '../../formats/tables/table.ts'
import type { Values } from '../../sheets/reader.ts'
import type { Column, Frame, Mapping } from '../../sheets/sheet.ts'
import type { State } from '../times/state-words.ts'
import type { TimeScale } from '../times/time-scale.ts'
import type { LifeReading } from './keys.ts'

export type LifeFrame = Frame<LifeReading>

/** With `installed`, `time` holds the dates of removal. */
export interface Lifetimes {
  readonly time: Column
  readonly installed?: Column
}

export interface Outcomes {
  /** They must agree with each other. */
  readonly stateColumns: readonly Column[]
  readonly quantity?: Column
  readonly failed?: Column
  readonly suspended?: Column
  readonly surviving?: Column
}

export interface Starts {
  readonly lastWorking?: Column
  readonly entry?: Column
}

export type LifeSheet = LifeFrame & Mapping & Lifetimes & Outcomes & Starts

export interface Clock {
  /** Of the ages, if the file shows it. */
  readonly unit: string | undefined
  /** Undefined if the text, which is the cell or a part of it, is no time. */
  readonly age: (row: Row, column: Column, text: string) => number | undefined
  /** With plain numbers. */
  readonly scale?: TimeScale
  /** With durations: whether all could be times of day. */
  readonly isClockLike?: boolean
  /** With dates: the age of a unit that has not been removed. */
  readonly ageNow?: (row: Row) => number
  /** With dates: the first removal after "observedUntil". */
  readonly lateRemoval?: Row
}

export interface States {
  readonly column: Column
  /** Each spelling in the column, with the first row that has it. */
  readonly cells: ReadonlyMap<string, Row>
  readonly of: ReadonlyMap<string, State>
  /** The spellings that are read by the usual meaning of their word, and those read as codes. */
  readonly words: readonly string[]
  readonly codes: readonly string[]
}

export interface LifeRows extends LifeSheet, Clock {
  readonly states: readonly States[]
  readonly numbers: NumberReader
}

export interface LifeTest extends LifeRows, Pick<Values, 'numberWarnings'> {
  readonly data: LifeData
}
