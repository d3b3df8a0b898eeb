import { InputError, type Place } from '../../reliability/input-error.ts'
import {
  makeMonotone,
  rowCount,
  workingInRow,
  type Signature
} from '../../reliability/signature.ts'
import { checkSignatureSize } from '../../reliability/size-limits.ts'
import { warningAt, withPlace } from './design-structure.ts'
import {
  cellAt,
  columnLetter,
  looksLikeNumber,
  numberReader,
  readTable,
  type NumberReader,
  type Row,
  type Table
} from '../formats/tables/table-file.ts'
import { quote } from '../formats/wording.ts'
import { NAME_HINT, nameProblem } from '../formats/yaml/yaml-values.ts'

/**
 * How far a probability may be out of range or out of order through rounding: one unit of R's
 * seventh digit.
 */
const ROUNDING = 1.0001e-7
const LAYOUT =
  'The header names each type, then Probability. Each row below has the number working of ' +
  'each type, and the probability that the system then works.'

const isProbabilityHeading = (cell: string): boolean => /^probability$/i.test(cell)

interface Layout {
  readonly types: readonly string[]
  readonly typeColumns: readonly number[]
  readonly probabilityColumn: number
  readonly rows: readonly Row[]
}

/** A signature computed elsewhere, as ReliabilityTheory or `survseal signature` writes it. */
export async function readSignatureTable(
  file: string
): Promise<{ signature: Signature; warnings: string[] }> {
  const table = await readTable(file)
  const layout = layoutOf(table)
  const { types, typeColumns, probabilityColumn, rows } = layout
  const numbers = numberReader(table, rows, [...typeColumns, probabilityColumn])
  const workingOf = (row: Row, type: number): number => {
    const count = numbers.read(row, typeColumns[type])
    if (count !== undefined && Number.isSafeInteger(count) && count >= 0) return count
    throw new InputError(
      `the cell under ${quote(types[type])} is not a whole number of components`,
      `${LAYOUT} Remove any other row or column.`,
      { file, line: row.line }
    )
  }
  const columns = types.map((_, type) => Float64Array.from(rows, row => workingOf(row, type)))
  const counts = columns.map(column => column.reduce((most, count) => Math.max(most, count)))
  checkCounts(layout, counts, columns, file)

  const signature = {
    types,
    counts,
    working: new Float64Array(rowCount(counts)),
    failing: new Float64Array(rowCount(counts))
  }
  const lines = new Int32Array(rowCount(counts))
  rows.forEach((row, position) => {
    const place = { file, line: row.line }
    const index = counts.reduce(
      (before, count, type) => before * (count + 1) + columns[type][position],
      0
    )
    if (lines[index] > 0)
      throw new InputError(
        `this row repeats the numbers working of line ${lines[index]}`,
        'Keep one row for each combination.',
        place
      )
    lines[index] = row.line
    const { working, failing } = probabilitiesOf(row, probabilityColumn, numbers, place)
    signature.working[index] = working
    signature.failing[index] = failing
  })
  checkComplete(signature, lines, file)
  checkMonotone(signature, lines, file)
  checkEnd(signature, lines, file)
  makeMonotone(signature)
  return {
    signature,
    warnings: [...table.warnings, ...numbers.warnings, ...oddities(signature, lines, file)]
  }
}

function layoutOf({ file, rows: all }: Table): Layout {
  const start = all.findIndex(({ cells }) => cells.length > 1 && cells.some(isProbabilityHeading))
  if (start < 0)
    throw new InputError('the table has no header with a column called Probability', LAYOUT, {
      file,
      line: all[0]?.line
    })
  const place = { file, line: all[start].line }
  const rows = all.slice(start + 1).filter(({ cells }) => !cells[0].startsWith('#'))
  if (rows.length === 0)
    throw new InputError('the table has no rows below its header', LAYOUT, place)

  // R's write.table and print leave out the heading of the row names; write.csv leaves it blank.
  const written = all[start].cells.with(0, all[start].cells[0].replace(/^# +/, ''))
  const isShifted =
    rows.every(({ cells }) => cells.length === written.length + 1) && areRowNames(rows, 0)
  const header = isShifted ? ['', ...written] : written
  const probabilityColumn = header.findLastIndex(isProbabilityHeading)
  // R and pandas give these headings to row names that they have read back.
  const isUnnamed = (column: number): boolean =>
    header[column] === '' ||
    (/^(X(\.\d+)?|\.\.\.\d+|Unnamed: \d+)$/.test(header[column]) &&
      header.filter(cell => cell !== '').length > 2)
  // Skipping a type by mistake cannot go unseen: the other columns would then repeat their rows.
  const isSkipped = (column: number): boolean =>
    !rows.some(row => looksLikeNumber(cellAt(row, column))) ||
    (isUnnamed(column) && areRowNames(rows, column))
  const typeColumns = [...header.keys()].filter(
    column => column !== probabilityColumn && !isSkipped(column)
  )
  const long = rows.find(({ cells }) => cells.length > header.length)
  if (long !== undefined) {
    throw new InputError(
      'this row has more cells than the header',
      'Remove the extra cells. With decimal commas, separate the columns with semicolons.',
      { file, line: long.line }
    )
  }

  // Undoes the apostrophe that keeps a spreadsheet from running a name as a formula.
  const types = typeColumns.map(column => header[column].replace(/^'(?=\s*[=+\-@])/, ''))
  if (types.length === 0) throw new InputError('the header names no type', LAYOUT, place)
  types.forEach((type, index) => {
    const problem = nameProblem(type)
    if (problem !== undefined)
      throw new InputError(
        `the heading of column ${columnLetter(typeColumns[index])} ${problem}`,
        `Name the type there. ${NAME_HINT}`,
        place
      )
    if (types.indexOf(type) < index)
      throw new InputError(
        `two columns are headed ${quote(type)}`,
        'Give each type one column.',
        place
      )
  })
  return { types, typeColumns, probabilityColumn, rows }
}

/** Beside another type, a type's column repeats its values, and row names never do. */
function areRowNames(rows: readonly Row[], column: number): boolean {
  return (
    new Set(rows.map(row => cellAt(row, column))).size === rows.length &&
    rows.every(row => /^\d+$/.test(cellAt(row, column)) || !looksLikeNumber(cellAt(row, column)))
  )
}

function checkCounts(
  { types, rows }: Layout,
  counts: readonly number[],
  columns: readonly Float64Array[],
  file: string
): void {
  types.forEach((type, index) => {
    const present = new Set(columns[index])
    const place = { file, line: rows[columns[index].indexOf(counts[index])].line }
    if (counts[index] === 0)
      throw new InputError(
        `type ${quote(type)} has no components: its column is all 0`,
        'Remove the column, or add the missing rows.',
        place
      )
    if (present.size > counts[index]) return
    let absent = 0
    while (present.has(absent)) absent++
    throw new InputError(
      'the signature is incomplete: ' +
        `${quote(type)} reaches ${counts[index]} here, but no row has ${absent}`,
      'Add the missing rows, or correct this one. If the column is not a type, remove it.',
      place
    )
  })
  withPlace({ file }, () => checkSignatureSize(counts))
}

/** A fraction gives both with all their digits. */
function probabilitiesOf(
  row: Row,
  column: number,
  numbers: NumberReader,
  place: Place
): { working: number; failing: number } {
  const cell = cellAt(row, column)
  const pieces = cell.endsWith('%') ? [cell.slice(0, -1), '100'] : cell.split('/')
  const [part, whole] = [pieces[0], pieces[1] ?? '1'].map(text =>
    numbers.read(row, column, text.trim())
  )
  if (pieces.length > 2 || part === undefined || whole === undefined || whole <= 0) {
    throw new InputError(
      `the probability is ${cell === '' ? 'missing' : 'not a number'}`,
      'Write it like 0.25 or 1/4. A spreadsheet may have turned a fraction into a date.',
      place
    )
  }
  if (Math.abs(part / whole - 0.5) > 0.5 + ROUNDING) {
    throw new InputError(
      'the probability is not between 0 and 1',
      'Write it like 0.25 or 1/4. A spreadsheet may have turned a fraction into a date.',
      place
    )
  }
  const clamp = (value: number): number => Math.min(1, Math.max(0, value))
  return { working: clamp(part / whole), failing: clamp((whole - part) / whole) }
}

function checkComplete({ types, counts }: Signature, lines: Int32Array, file: string): void {
  const missing = lines.indexOf(0)
  if (missing < 0) return
  const combination = workingInRow(counts, missing)
    .map((count, type) => `${quote(types[type])} = ${count}`)
    .join(', ')
  const absent = lines.filter(line => line === 0).length
  const more = absent > 1 ? `, and lacks ${absent - 1} more` : ''
  throw new InputError(
    `the signature is incomplete: it has no row for ${combination}${more}`,
    `Give all ${lines.length} combinations, even those whose probability is 0.`,
    { file, line: missing > 0 ? lines[missing - 1] : lines.find(line => line > 0) }
  )
}

/**
 * Each row is held against the highest of all those below it, so that small falls cannot add up.
 */
function checkMonotone(
  { types, counts, working }: Signature,
  lines: Int32Array,
  file: string
): void {
  const highest = Int32Array.from(working.keys())
  types.forEach((_, type) => {
    const stride = rowCount(counts.slice(type + 1))
    for (let row = 0; row < working.length; row++) {
      const hasOneFewer = Math.floor(row / stride) % (counts[type] + 1) > 0
      if (!hasOneFewer || working[highest[row - stride]] <= working[highest[row]]) continue
      highest[row] = highest[row - stride]
      if (working[highest[row]] - working[row] <= ROUNDING) continue
      throw new InputError(
        'the signature is not monotone: this row has more components working than line ' +
          `${lines[highest[row]]}, but a lower probability`,
        'Correct one of the two. The table counts working components, not failed ones, ' +
          'and gives the probability that the system works.',
        { file, line: lines[row] }
      )
    }
  })
}

/** A table that has lost its last rows can look like a complete one for fewer components. */
function checkEnd({ working }: Signature, lines: Int32Array, file: string): void {
  if (working[working.length - 1] >= 1 - ROUNDING) return
  throw new InputError(
    'the signature is incomplete: with every component working, the probability is still below 1',
    'Check that the last rows are not missing, and correct this one if they are not.',
    { file, line: lines[lines.length - 1] }
  )
}

/** What is possible, but more often a slip. */
function oddities(
  { types, counts, working }: Signature,
  lines: Int32Array,
  file: string
): string[] {
  const neverMatters = (type: number): boolean => {
    const stride = rowCount(counts.slice(type + 1))
    return working.every(
      (value, row) =>
        Math.floor(row / stride) % (counts[type] + 1) === 0 || value === working[row - stride]
    )
  }
  const warnings: string[] = []
  if (working[0] > ROUNDING) {
    const text = 'the system may work with no component working. Check this row.'
    warnings.push(warningAt({ file, line: lines[0] }, text))
  }
  for (const type of types.filter((_, index) => neverMatters(index))) {
    const text =
      `type ${quote(type)} never matters: ` + 'the probability is the same however many of it work.'
    warnings.push(warningAt({ file }, text))
  }
  return warnings
}
