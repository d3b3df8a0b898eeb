// Which column of a parts list holds the names of the design's components.
import { InputError } from '../../../reliability/input-error.ts'
import { cellAt } from '../../formats/tables/table-file.ts'
import { quote } from '../../formats/wording.ts'
import type { Column } from './column-types.ts'
import { NAME_HEADERS } from './headings.ts'
import { isValue, type Layout } from './layout.ts'
import { namesIn } from './names.ts'

interface Candidate {
  readonly column: Column
  /** The failure data, as printed, that this column would give each name of the design. */
  readonly data: ReadonlyMap<string, string>
}

export function nameColumn(
  layout: Layout,
  columns: Column[],
  laws: readonly Column[],
  wanted: ReadonlySet<string>
): Column {
  const place = { file: layout.table.file, line: layout.header.line }
  const [best, ...others] = columns
    .filter(({ cells }) => cells.length > 0)
    .map(column => ({ column, data: dataByName(layout, column, laws, wanted) }))
    .sort((one, other) => other.data.size - one.data.size || rank(one.column) - rank(other.column))
  if (best === undefined) {
    const hint = 'Give each part a row, with its name from the design in a column "Name".'
    throw new InputError("no column holds the parts' names", hint, place)
  }
  // Holding more names settles nothing: a column of parents may also name typed components.
  const rivals = others.filter(other => disputed(best, other) !== undefined)
  if (rivals.length === 0) return best.column
  const known = [best, ...rivals].filter(({ column }) => isHeadedAsNames(column))
  if (known.length === 1) return known[0].column
  const problem =
    `${best.column.label} and ${rivals[0].column.label} both hold names of the ` +
    `design, and give ${quote(disputed(best, rivals[0]) ?? '')} different laws`
  const hint = 'Head the column of the parts\' own names "Name", and rename or remove the other.'
  throw new InputError(problem, hint, place)
}

function dataByName(
  { rows }: Layout,
  { index }: Column,
  laws: readonly Column[],
  wanted: ReadonlySet<string>
): Map<string, string> {
  const data = new Map<string, string>()
  for (const row of rows) {
    const held = namesIn(cellAt(row, index), wanted).names.filter(name => wanted.has(name))
    for (const name of held) {
      if (!data.has(name)) data.set(name, laws.map(law => cellAt(row, law.index)).join('\n'))
    }
  }
  return data
}

function disputed(one: Candidate, other: Candidate): string | undefined {
  return [...other.data].find(([name, data]) => (one.data.get(name) ?? data) !== data)?.[0]
}

/** "Item", the last of the headers, is as often a running number. */
function isHeadedAsNames(column: Column): boolean {
  return rank(column) < NAME_HEADERS.length - 1
}

function rank({ header, cells }: Column): number {
  const byHeader = NAME_HEADERS.findIndex(matches => matches(header))
  if (byHeader >= 0) return byHeader
  return NAME_HEADERS.length + Number(2 * cells.filter(isValue).length >= cells.length)
}
