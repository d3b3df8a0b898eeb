// The stages of a sheet: a table of cells becomes a frame, and the frame's columns get a mapping.
import type { Place } from '../../reliability/input-error.ts'
import type { Row, Table } from '../formats/tables/table.ts'

/** What an owner says of how a sheet is to be read. It always wins over a guess. */
export interface Reading {
  readonly sheet?: string
  readonly where?: Readonly<Record<string, readonly string[]>>
  /** By role, a heading or a column's letter. */
  readonly columns?: Readonly<Record<string, string | undefined>>
  readonly ignore?: readonly string[]
  readonly unit?: string
  /** Whether these keys are the whole reading, so that nothing is to be guessed. */
  readonly declared?: boolean
  /** Where these keys stand under one key of a design, as in `rest: { file: parts.csv }`. */
  readonly under?: { readonly key: string; readonly file: string }
}

export interface Column {
  readonly index: number
  /** Empty if it has no heading. */
  readonly name: string
  /** For messages: `column B ("state")`. */
  readonly label: string
  readonly isEmpty: boolean
}

/** How one reader tells its header and its data from what people put around them. */
export interface Vocabulary {
  /** Whether a row names the reader's values, and is a better header than any `above` it. */
  readonly isHeader: (row: Row, above?: Row) => boolean
  readonly startsData: (row: Row, header?: Row, next?: Row) => boolean
  /** The headings with this row's units added, if it is a row of units. */
  readonly withUnits?: (row: Row, names: readonly string[]) => string[] | undefined
  /** Corrects the search by headings, for sheets that may have other headings, or none. */
  readonly headerByPosition?: (top: readonly Row[], found: HeaderRows) => HeaderRows
  /** Whether a row is data, however much it looks like a remark. */
  readonly isData?: (row: Row) => boolean
  readonly isRemark?: (row: Row) => boolean
  readonly isSummary?: (row: Row) => boolean
  /** Asked only of the last rows. */
  readonly isFootnote?: (row: Row, firstRow: Row) => boolean
  /** Whether a lone text between two tables may be skipped without the owner's word. */
  readonly isTitle?: (row: Row) => boolean
  /** Whether a first cell that has no heading names its row, where it does not run 1, 2, 3. */
  readonly areRowNames?: (rows: readonly Row[]) => boolean
  readonly cutSideCells?: (rows: readonly Row[]) => { rows: readonly Row[]; beside: Row[] }
  /** Whether a column may get a role without being named. A `filter` is one that `where` names. */
  readonly isCandidate: (column: Column, isFilter: boolean) => boolean
}

/** Indices into a table's rows. */
export interface HeaderRows {
  readonly header?: number
  readonly firstData?: number
}

/** The rows and columns that the owner wants read, and all that stands around them. */
export interface Frame<Said extends Reading = Reading> {
  readonly file: string
  readonly table: Table
  readonly reading: Said
  readonly header?: Row
  /** The header's line, if there is one. */
  readonly place: Place
  readonly allColumns: readonly Column[]
  /** The columns that must get a role, or else be accounted for. */
  readonly columns: readonly Column[]
  /** By role, the columns that `columns` names. */
  readonly declared: Readonly<Record<string, Column | undefined>>
  readonly filters: readonly Column[]
  readonly ignored: readonly Column[]
  /** The rows of data before `where`, and after it. */
  readonly allRows: readonly Row[]
  readonly rows: readonly Row[]
  /** The rows of the tables that were chosen, before the conditions on columns. */
  readonly tableRows: readonly Row[]
  readonly titles: readonly Row[]
  readonly footnotes: readonly Row[]
  /** Titles, comments, footnotes and cells beside the table. */
  readonly remarks: readonly Row[]
  readonly summaries: readonly Row[]
  readonly repeatedHeaders: readonly Row[]
  /** The first line of each table after the first, unless `where` has chosen among them. */
  readonly tableStarts: readonly number[]
  /** How the file was read, in plain words. Each stage adds to it. */
  readonly notes: string[]
}

export interface ColumnRole {
  readonly column: Column
  /** Its key under `columns`, if it has one. */
  readonly role: string
  readonly source: 'declared' | 'heading' | 'contents'
}

export interface Mapping {
  readonly roles: readonly ColumnRole[]
  /** What is left over: neither given a role, nor named by the owner, nor a label. */
  readonly unused: readonly Column[]
}
