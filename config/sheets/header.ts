// Finds the header among the rows above the data.
import type { Row } from '../formats/tables/table.ts'
import { isComment, isDrawnLine } from './cells.ts'
import type { HeaderRows, Vocabulary } from './sheet.ts'
import { folded } from './words.ts'

const MAX_TITLE_ROWS = 200

export interface Header {
  readonly header?: Row
  /** The headings, with the units from any row of units below them. */
  readonly names: readonly string[]
  readonly titles: readonly Row[]
  readonly body: readonly Row[]
}

/** The header is guessed, unless that misses headings that the owner names and a row has them. */
export function findHeader(
  rows: readonly Row[],
  vocabulary: Vocabulary,
  declared: readonly string[]
): Header {
  const top = rows.slice(0, MAX_TITLE_ROWS)
  const byHeadings = searchByHeadings(top, vocabulary)
  const guess = vocabulary.headerByPosition?.(top, byHeadings) ?? byHeadings
  const at = declaredHeader(top, guess.header, declared) ?? guess.header
  if (at === undefined) {
    const start = (vocabulary.headerByPosition && guess.firstData) ?? rows.length
    return { names: [], titles: rows.slice(0, start), body: rows.slice(start) }
  }
  const titles = rows.slice(0, at)
  let names = rows[at].cells
  let start = at + 1
  for (; start < rows.length && vocabulary.isData?.(rows[start]) !== true; start++) {
    const row = rows[start]
    const isAside = isComment(row) || isDrawnLine(row)
    const joined = isAside ? undefined : vocabulary.withUnits?.(row, names)
    if (isAside) titles.push(row)
    else if (joined === undefined) break
    else names = joined
  }
  return { header: rows[at], names, titles, body: rows.slice(start) }
}

/** The last row that names the reader's values, above the first row of them. */
function searchByHeadings(top: readonly Row[], vocabulary: Vocabulary): HeaderRows {
  let header: number | undefined
  for (const [index, row] of top.entries()) {
    const above = header === undefined ? undefined : top[header]
    if (vocabulary.startsData(row, above, top[index + 1])) return { header, firstData: index }
    const isUnits = above !== undefined && vocabulary.withUnits?.(row, above.cells) !== undefined
    if (!isUnits && vocabulary.isHeader(row, above)) header = index
  }
  return { header }
}

function declaredHeader(
  top: readonly Row[],
  guess: number | undefined,
  declared: readonly string[]
): number | undefined {
  // A letter may name a column by its place, and be a state as well.
  const wanted = declared.filter(heading => !/^([Cc]olumn )?[A-Z]$/.test(heading)).map(folded)
  const hasAll = (row: Row): boolean =>
    wanted.every(heading => row.cells.some(cell => folded(cell) === heading))
  if (wanted.length === 0 || (guess !== undefined && hasAll(top[guess]))) return undefined
  const index = top.findIndex(hasAll)
  return index === -1 ? undefined : index
}
