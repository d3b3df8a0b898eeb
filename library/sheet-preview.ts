/** A sheet's first rows, with the role that each column is given. Only its owner may see it. */
import type { ComponentEntry } from '../config/components/component-entry.ts'
import { CURVE } from '../config/readers/curve/reader.ts'
import { LIFE_DATA } from '../config/readers/life-data/reader.ts'
import { type ColumnReading, columnReadings } from '../config/sheets/mapping.ts'
import { type Stages, trySheet } from '../config/sheets/reader.ts'
import type { Mapping } from '../config/sheets/sheet.ts'
import { type Diagnostic, diagnosticOf } from '../reliability/diagnostic.ts'

const MOST_ROWS = 50

/** Plain data. A sheet that is refused is shown as far as it could be read. */
export interface SheetPreview {
  readonly columns: readonly ColumnReading[]
  /** Each with a cell for every one of `columns`. */
  readonly rows: ReadonlyArray<{ readonly line: number; readonly cells: readonly string[] }>
  readonly rowCount: number
  readonly diagnostics: readonly Diagnostic[]
}

/** Undefined for an entry that names no sheet. */
export async function previewSheet(entry: ComponentEntry): Promise<SheetPreview | undefined> {
  if ('curve' in entry) return previewOf(await trySheet(entry.curve, entry, CURVE))
  return 'data' in entry ? previewOf(await trySheet(entry.data, entry, LIFE_DATA)) : undefined
}

function previewOf({ frame, mapped, warnings, refusal }: Stages<Mapping, unknown>): SheetPreview {
  const { allColumns = [], rows = [] } = frame ?? {}
  const columns = frame === undefined ? [] : columnReadings({ ...frame, ...mapped })
  const shown = rows.slice(0, MOST_ROWS).map(({ line, cells }) => ({
    line,
    cells: allColumns.map(({ index }) => cells[index] ?? '')
  }))
  const diagnostics = refusal === undefined ? warnings : [...warnings, diagnosticOf(refusal)]
  return { columns, rows: shown, rowCount: rows.length, diagnostics }
}
