// A signature computed elsewhere, as ReliabilityTheory or `survseal signature` writes it.
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { makeMonotone, rowCount, type Signature } from '../../../reliability/signature.ts'
import { checkSignatureSize } from '../../../reliability/size-limits.ts'
import {
  looksLikeNumber,
  type NumberReader,
  numberReader
} from '../../formats/tables/table-numbers.ts'
import { cellAt, columnLetter, type Row } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { NAME_HINT, nameProblem } from '../../formats/yaml/yaml-values.ts'
import { refuse, say, toSkip } from '../../sheets/hints.ts'
import { mappingOf } from '../../sheets/mapping.ts'
import { type Reader, trySheet, valuesOf } from '../../sheets/reader.ts'
import { blankInWhere } from '../../sheets/rules/blank-in-where.ts'
import type { Column, Frame, Reading } from '../../sheets/sheet.ts'
import { incompleteSignature } from './rules/incomplete-signature.ts'
import { notMonotone } from './rules/not-monotone.ts'
import { unlikelySignature } from './rules/unlikely-signature.ts'
import { ROUNDING, type SignatureSheet, type SignatureTable } from './types.ts'

const LAYOUT =
  'The header names each type, then Probability. Each row below has the number working of ' +
  'each type, and the probability that the system then works.'

const isProbabilityHeading = (cell: string): boolean => /^probability$/i.test(cell)

export const SIGNATURE: Reader<Reading, SignatureSheet, SignatureTable> = {
  vocabulary: {
    isHeader: ({ cells }) => cells.length > 1 && cells.some(isProbabilityHeading),
    startsData: (_, header) => header !== undefined,
    areRowNames: rows => areRowNames(rows, 0),
    isCandidate: ({ isEmpty }, isFilter) => !isEmpty && !isFilter
  },
  noData: {
    problem: 'the table has no header with a column called Probability, and rows below it',
    hint: LAYOUT
  },
  infer: inferMapping,
  parse,
  rules: {
    frame: [blankInWhere],
    mapping: [],
    values: [incompleteSignature, notMonotone, unlikelySignature]
  }
}

export async function readSignatureTable(
  file: string,
  reading: Reading = {}
): Promise<{ signature: Signature; warnings: Diagnostic[] }> {
  const { signature, warnings } = valuesOf(await trySheet(file, reading, SIGNATURE))
  makeMonotone(signature)
  return { signature, warnings }
}

function inferMapping(frame: Frame): SignatureSheet {
  const { rows, allColumns, columns, declared } = frame
  const probability =
    declared.probability ?? allColumns.findLast(({ name }) => isProbabilityHeading(name))
  if (probability === undefined)
    throw refuse(frame, 'missing-column', 'no column is called Probability', LAYOUT)
  const named = allColumns.filter(({ name }) => name !== '')
  const width = Math.max(...[...named, ...frame.ignored].map(({ index }) => index + 1))
  const long = rows.find(({ cells }) => cells.length > width)
  if (long !== undefined) {
    const hint =
      'Remove the extra cells. With decimal commas, separate the columns with semicolons.'
    throw refuse(frame, 'extra-cells', 'this row has more cells than the header', hint, long)
  }
  // R and pandas give these headings to row names that they have read back.
  const isUnnamed = ({ name }: Column): boolean =>
    name === '' || (/^(X(\.\d+)?|\.\.\.\d+|Unnamed: \d+)$/.test(name) && named.length > 2)
  // Skipping a type by mistake cannot go unseen: the other columns would then repeat their rows.
  const isType = (column: Column): boolean =>
    column !== probability &&
    rows.some(row => looksLikeNumber(cellAt(row, column.index))) &&
    !(isUnnamed(column) && areRowNames(rows, column.index))
  const typeColumns = columns.filter(isType)
  const roles = [
    ...typeColumns.map(column => ['type', column] as const),
    ['probability', probability] as const
  ]
  const types = typeNames(frame, typeColumns)
  return { ...frame, ...mappingOf(frame, roles, () => true), types, typeColumns, probability }
}

function typeNames(frame: Frame, columns: readonly Column[]): string[] {
  if (columns.length === 0)
    throw refuse(frame, 'missing-column', 'the header names no type', LAYOUT)
  // An apostrophe keeps a spreadsheet from running a name as a formula, and NumPy starts with #.
  const types = columns.map(({ name }) => name.replace(/^'(?=\s*[=+\-@])|^# +/, ''))
  for (const [index, type] of types.entries()) {
    const problem = nameProblem(type)
    const heading = `the heading of column ${columnLetter(columns[index].index)}`
    if (problem !== undefined)
      throw refuse(frame, 'bad-name', `${heading} ${problem}`, `Name the type there. ${NAME_HINT}`)
    if (types.indexOf(type) < index)
      throw refuse(
        frame,
        'ambiguous-column',
        `two columns are headed ${quote(type)}`,
        'Give each type one column.'
      )
  }
  return types
}

/** Beside another type, a type's column repeats its values, and row names never do. */
function areRowNames(rows: readonly Row[], column: number): boolean {
  return (
    new Set(rows.map(row => cellAt(row, column))).size === rows.length &&
    rows.every(row => /^\d+$/.test(cellAt(row, column)) || !looksLikeNumber(cellAt(row, column)))
  )
}

function parse(sheet: SignatureSheet): SignatureTable {
  const { table, rows, types, typeColumns, probability } = sheet
  const indices = [...typeColumns, probability].map(({ index }) => index)
  const numbers = numberReader(table, rows, indices)
  const workingOf = (row: Row, type: number): number => {
    const count = numbers.read(row, indices[type])
    if (count !== undefined && Number.isSafeInteger(count) && count >= 0) return count
    const problem = `the cell under ${quote(types[type])} is not a whole number of components`
    const hint = say`${LAYOUT} If this row is none of those, write ${toSkip(sheet, [row])}.`
    throw refuse(sheet, 'not-a-count', problem, hint, row)
  }
  const columns = types.map((_, type) => Float64Array.from(rows, row => workingOf(row, type)))
  const counts = columns.map((column, type) => countOf(sheet, types[type], column))
  try {
    checkSignatureSize(counts)
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: sheet.file }) : error
  }
  const size = rowCount(counts)
  const signature = {
    types,
    counts,
    working: new Float64Array(size),
    failing: new Float64Array(size)
  }
  const lines = new Int32Array(size)
  for (const [position, row] of rows.entries()) {
    const index = counts.reduce(
      (before, count, type) => before * (count + 1) + columns[type][position],
      0
    )
    if (lines[index] > 0) {
      const problem = `this row repeats the numbers working of line ${lines[index]}`
      throw refuse(sheet, 'repeated-row', problem, 'Keep one row for each combination.', row)
    }
    lines[index] = row.line
    const { working, failing } = probabilitiesOf(sheet, row, numbers)
    signature.working[index] = working
    signature.failing[index] = failing
  }
  return { ...sheet, signature, lines, numberWarnings: numbers.warnings }
}

/** The number of components of a type, from its column, which must have every number up to it. */
function countOf(sheet: Frame, type: string, column: Float64Array): number {
  const count = column.reduce((most, working) => Math.max(most, working))
  const row = sheet.rows[column.indexOf(count)]
  const present = new Set(column)
  if (count === 0) {
    const problem = `type ${quote(type)} has no components: its column is all 0`
    throw refuse(
      sheet,
      'incomplete-signature',
      problem,
      'Remove the column, or add the missing rows.',
      row
    )
  }
  if (present.size > count) return count
  let absent = 0
  while (present.has(absent)) absent++
  const problem = `the signature is incomplete: ${quote(type)} reaches ${count} here, but no row has ${absent}`
  const hint = 'Add the missing rows, or correct this one. If the column is not a type, ignore it.'
  throw refuse(sheet, 'incomplete-signature', problem, hint, row)
}

/** A fraction gives both with all their digits. */
function probabilitiesOf(
  sheet: SignatureSheet,
  row: Row,
  numbers: NumberReader
): { working: number; failing: number } {
  const { index } = sheet.probability
  const cell = cellAt(row, index)
  const pieces = cell.endsWith('%') ? [cell.slice(0, -1), '100'] : cell.split('/')
  const [part, whole] = [pieces[0], pieces[1] ?? '1'].map(text =>
    numbers.read(row, index, text.trim())
  )
  const hint = 'Write it like 0.25 or 1/4. A spreadsheet may have turned a fraction into a date.'
  const refusalAs = (cause: string): InputError =>
    refuse(sheet, 'not-a-probability', `the probability is ${cause}`, hint, row)
  if (pieces.length > 2 || part === undefined || whole === undefined || whole <= 0)
    throw refusalAs(cell === '' ? 'missing' : 'not a number')
  if (Math.abs(part / whole - 0.5) > 0.5 + ROUNDING) throw refusalAs('not between 0 and 1')
  const clamp = (value: number): number => Math.min(1, Math.max(0, value))
  return { working: clamp(part / whole), failing: clamp((whole - part) / whole) }
}
