// Which column of a parts list holds the names of the design's components.
import { cellAt } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { refuse, say, toName } from '../../sheets/hints.ts'
import { NAME_HEADERS } from './headings.ts'
import { namesIn } from './names.ts'
import type { PartsColumn, PartsFrame } from './types.ts'
import { isMeasured } from './vocabulary.ts'

interface Candidate {
  readonly column: PartsColumn
  /** The failure data, as printed, that this column would give each name of the design. */
  readonly data: ReadonlyMap<string, string>
}

export function nameColumn(
  sheet: PartsFrame,
  columns: PartsColumn[],
  laws: readonly PartsColumn[]
): PartsColumn {
  const [best, ...others] = columns
    .filter(({ cells }) => cells.length > 0)
    .map(column => ({ column, data: dataByName(sheet, column, laws) }))
    .sort((one, other) => other.data.size - one.data.size || rank(one.column) - rank(other.column))
  if (best === undefined) {
    const hint = 'Give each part a row, with its name from the design in a column "Name".'
    throw refuse(sheet, 'missing-column', "no column holds the parts' names", hint)
  }
  // Holding more names settles nothing: a column of parents may also name typed components.
  const rivals = others.filter(other => disputed(best, other) !== undefined)
  if (rivals.length === 0) return best.column
  const known = [best, ...rivals].filter(({ column }) => isHeadedAsNames(column))
  if (known.length === 1) return known[0].column
  const problem =
    `${best.column.label} and ${rivals[0].column.label} both hold names of the ` +
    `design, and give ${quote(disputed(best, rivals[0]) ?? '')} different laws`
  const hint = say`Say which has the parts' own names, with ${toName(sheet, { name: best.column })}
    or ${toName(sheet, { name: rivals[0].column })}.`
  throw refuse(sheet, 'ambiguous-column', problem, hint)
}

function dataByName(
  { rows, reading: { wanted } }: PartsFrame,
  { index }: PartsColumn,
  laws: readonly PartsColumn[]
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
function isHeadedAsNames(column: PartsColumn): boolean {
  return rank(column) < NAME_HEADERS.length - 1
}

function rank({ name, cells }: PartsColumn): number {
  const byHeader = NAME_HEADERS.findIndex(matches => matches(name))
  if (byHeader >= 0) return byHeader
  return NAME_HEADERS.length + Number(2 * cells.filter(isMeasured).length >= cells.length)
}
