/** A sheet's first rows, with the role that each column is given. Only its owner may see it. */
import type { ComponentEntry } from '../config/components/component-entry.ts'
import { sheetNames } from '../config/formats/tables/table-file.ts'
import { columnLetter } from '../config/formats/tables/table.ts'
import { CURVE } from '../config/readers/curve/reader.ts'
import { LIFE_DATA } from '../config/readers/life-data/reader.ts'
import { stateMeanings } from '../config/readers/life-data/states.ts'
import { nameOf } from '../config/sheets/hints.ts'
import { type ColumnReading, columnReadings } from '../config/sheets/mapping.ts'
import { type Stages, trySheet } from '../config/sheets/reader.ts'
import { columnsCalled } from '../config/sheets/selection.ts'
import type { Frame, Mapping } from '../config/sheets/sheet.ts'
import { type Diagnostic, diagnosticOf } from '../reliability/diagnostic.ts'

const MOST_ROWS = 50
const MOST_COLUMNS = 100

export interface PreviewColumn extends ColumnReading {
  /** How an entry's keys can name it. */
  readonly name: string
  /** How the entry's `columns` and `ignore` do name it. */
  readonly namedAs: readonly string[]
}

/** Plain data. A sheet that is refused is shown as far as it could be read. */
export interface SheetPreview {
  readonly columns: readonly PreviewColumn[]
  /** Each with a cell for every one of `columns`. */
  readonly rows: ReadonlyArray<{ readonly line: number; readonly cells: readonly string[] }>
  readonly rowCount: number
  readonly columnCount: number
  /** Of a workbook: all its sheets, and the one that is read. */
  readonly sheets: readonly string[]
  readonly sheet?: string
  /** The unit that the file itself states. */
  readonly unit?: string
  readonly states?: ReturnType<typeof stateMeanings>
  readonly diagnostics: readonly Diagnostic[]
}

/** Undefined for an entry that names no sheet. */
export async function previewSheet(entry: ComponentEntry): Promise<SheetPreview | undefined> {
  if ('curve' in entry) return previewOf(entry.curve, await trySheet(entry.curve, entry, CURVE))
  if (!('data' in entry)) return undefined
  const stages = await trySheet(entry.data, entry, LIFE_DATA)
  const { frame, mapped, parsed } = stages
  const column = mapped?.stateColumns.at(0) ?? frame?.declared.state
  const states =
    frame && column && stateMeanings({ ...frame, reading: entry }, column, parsed?.states[0])
  return { ...(await previewOf(entry.data, stages)), states }
}

async function previewOf(
  file: string,
  { table, frame, mapped, parsed, warnings, refusal }: Stages<Mapping, { unit?: string }>
): Promise<SheetPreview> {
  const rows = (frame ?? table)?.rows ?? []
  const first = rows.slice(0, MOST_ROWS)
  const all = frame === undefined ? bareColumns(first) : columnsOf(frame, mapped)
  const columns = all.slice(0, MOST_COLUMNS)
  return {
    columns,
    rows: first.map(({ line, cells }) => ({
      line,
      cells: columns.map((_, at) => cells[frame?.allColumns[at].index ?? at] ?? '')
    })),
    rowCount: rows.length,
    columnCount: all.length,
    // A file that cannot be opened has its refusal already.
    sheets: await sheetNames(file).catch(() => []),
    sheet: table?.sheet,
    unit: parsed?.unit,
    diagnostics: refusal === undefined ? warnings : [...warnings, diagnosticOf(refusal)]
  }
}

function columnsOf(frame: Frame, mapped: Mapping | undefined): PreviewColumn[] {
  const { allColumns, declared, reading } = frame
  const given = [...Object.values(reading.columns ?? {}), ...(reading.ignore ?? [])]
  // Where the mapping was refused, the roles that the owner gave must still show.
  const roles = Object.entries(declared).flatMap(([role, column]) =>
    column === undefined ? [] : { column, role, source: 'declared' as const }
  )
  return columnReadings({ ...frame, roles, ...mapped }).map((read, at) => ({
    ...read,
    name: nameOf(frame, allColumns[at]),
    namedAs: given
      .filter(name => name !== undefined)
      .filter(name => columnsCalled(allColumns, name).includes(allColumns[at]))
  }))
}

/** For a table in which no header or data were found. */
function bareColumns(rows: ReadonlyArray<{ cells: readonly string[] }>): PreviewColumn[] {
  const length = Math.max(0, ...rows.map(({ cells }) => cells.length))
  return Array.from({ length }, (_, index) => {
    const letter = columnLetter(index)
    const name = `column ${letter}`
    return { letter, heading: '', role: 'unused', source: 'contents', name, namedAs: [name] }
  })
}
