/** A table with the name of one of the designer's own parts, and its law, in each row. */
import { InputError } from '../../reliability/input-error.ts'
import { sameLaw } from '../../reliability/law.ts'
import { scaled } from '../components/measure.ts'
import { cellAt, type Row } from '../formats/tables/table-file.ts'
import { isMissing } from '../components/table-rows.ts'
import { CONVERTIBLE_UNITS, convertRate, convertTime, sameUnit } from '../units.ts'
import { quote } from '../formats/wording.ts'
import type { LawSource, OwnPart } from './own-parts.ts'
import type { Columns, LawColumn } from './parts-list/column-types.ts'
import { chooseColumns, unusedNumbers } from './parts-list/columns.ts'
import { DIMENSIONS, failureKind } from './parts-list/headings.ts'
import { layOutParts } from './parts-list/layout.ts'
import { namesIn } from './parts-list/names.ts'
import { checkQuantity } from './parts-list/quantities.ts'
import { lawOfRow, type Statement } from './parts-list/row-law.ts'
import { tableWarnings } from './parts-list/sheets.ts'
import { orRefusal, type Value, ValueReader } from './parts-list/values.ts'

/** A part that lasts ten hours is more likely a number in FIT, or per million hours. */
const HIGHEST_LIKELY_RATE_PER_HOUR = 0.1

const DISTRIBUTION_WORDS: Readonly<Record<Statement['distribution'], RegExp>> = {
  exponential: /^(exp|const|rate|mt[tb]f|fit)/i,
  weibull: /^weibull/i,
  constant: /^(const|fixed|prob|pfd|(on |per )?demand)/i
}

interface PartsList {
  readonly file: string
  readonly columns: Columns
  readonly reader: ValueReader
  readonly wanted: ReadonlySet<string>
  /** That of the laws. */
  readonly unit: string | undefined
  /** Whether a value with no unit could as well be in another that the list uses. */
  readonly isUnitInDoubt: boolean
}

/** `unit` is the design's. `wanted`, its components, tells which column holds the names. */
export async function readPartsList(
  file: string,
  unit: string | undefined,
  wanted: ReadonlySet<string> = new Set()
): Promise<LawSource> {
  const layout = await layOutParts(file, wanted)
  const columns = chooseColumns(layout, unit, wanted)
  const reader = new ValueReader(layout, columns, unit)
  const rowsByName = groupByName(layout.rows, columns, wanted)
  const nameless = rowsByName.get('')?.filter(row => reader.filledIn(row).length > 0) ?? []
  rowsByName.delete('')
  const needed = [...rowsByName].filter(([name]) => wanted.size === 0 || wanted.has(name))
  const neededRows = needed.flatMap(([, rows]) => rows)
  const stated = statedUnits(reader, neededRows)
  const ownUnit = unit === undefined ? stated.at(0) : undefined
  const isUnitInDoubt = stated.some(other => !sameUnit(other, unit))
  const list = { file, columns, reader, wanted, unit: unit ?? ownUnit, isUnitInDoubt }
  return {
    names: new Set(rowsByName.keys()),
    partCalled: name => partIn(list, name, rowsByName.get(name) ?? []),
    ...(ownUnit !== undefined && { unit: ownUnit }),
    notes: [
      ...layout.table.notes,
      ...reader.notes,
      `The header is on line ${layout.header.line}. Names are in ${columns.name.label}.`,
      ...columns.laws.map(column => describeColumn(list, column)),
      ...columns.ignored.map(({ label }) => `Ignored: ${label}.`),
      ...withLines(layout.remarks, lines => `Skipped as a title or a remark: ${lines}.`),
      ...withLines(layout.totals, lines => `Skipped as a total: ${lines}.`)
    ],
    warnings: [
      ...tableWarnings(layout.table, wanted),
      ...reader.warnings,
      ...unusedNumbers(columns, file),
      ...withLines(nameless, lines => `${file}: failure data with no name are not used: ${lines}`)
    ]
  }
}

function groupByName(
  rows: readonly Row[],
  { name: { index } }: Columns,
  wanted: ReadonlySet<string>
): Map<string, Row[]> {
  const single = new Set(rows.map(row => cellAt(row, index)))
  const groups = new Map<string, Row[]>()
  for (const row of rows) {
    const { names, isCertain } = namesIn(cellAt(row, index), wanted)
    // Beside a row for N1, "N1-N2" is something else.
    for (const name of names.filter(name => isCertain || !single.has(name))) {
      const group = groups.get(name) ?? []
      group.push(row)
      groups.set(name, group)
    }
  }
  return groups
}

function statedUnits(reader: ValueReader, rows: readonly Row[]): string[] {
  const units = new Set<string>()
  for (const row of rows) {
    const values = orRefusal(() => reader.valuesIn(row))
    if (values instanceof InputError) continue
    for (const { unit } of values) if (unit !== undefined) units.add(unit)
  }
  return [...units]
}

function partIn(list: PartsList, name: string, rows: readonly Row[]): OwnPart | undefined {
  const filled = rows.filter(row => list.reader.filledIn(row).length > 0)
  if (filled.length === 0) {
    for (const row of rows) refuseStandIn(list, name, row)
    return undefined
  }
  const [first, ...others] = filled.map(row => partOfRow(list, name, row))
  const different = others.find(({ law }) => !sameLaw(law, first.law))
  if (different !== undefined) {
    const problem = `the part ${quote(name)} has another law on line ${first.place.line}`
    const hint = 'Keep one row. If they are ways in which one part fails, add their rates up.'
    throw new InputError(problem, hint, different.place)
  }
  const repeated = others.map(
    ({ place }) =>
      `${list.file}, line ${place.line}: the part ${quote(name)} is listed again, and counts once`
  )
  return { ...first, warnings: [...(first.warnings ?? []), ...repeated] }
}

/** For a row with no value, in which an error or a word such as N/A stands for one. */
function refuseStandIn({ columns, file }: PartsList, name: string, row: Row): void {
  const column = columns.laws.find(({ index }) => cellAt(row, index) !== '')
  if (column === undefined) return
  const cell = cellAt(row, column.index)
  const isError = cell.startsWith('#')
  const held = `${isError ? 'the spreadsheet error ' : ''}${quote(cell)}`
  const problem = `for the part ${quote(name)}, ${column.label} holds ${held}, and no number`
  const hint = isError
    ? 'Mend the formula, or type the value in.'
    : 'Give its value. For a part that never fails, give a rate of 0.'
  throw new InputError(problem, hint, { file, line: row.line })
}

function partOfRow(list: PartsList, name: string, row: Row): OwnPart {
  const place = { file: list.file, line: row.line }
  const about = (text: string): string => `for the part ${quote(name)}, ${text}`
  try {
    checkQuantity(list.columns, row, namesIn(cellAt(row, list.columns.name.index), list.wanted))
    const values = list.reader.valuesIn(row)
    const statement = lawOfRow(values.map(value => inUnit(value, list.unit)))
    checkDistribution(list.columns, row, statement)
    const doubts = [...statement.warnings, ...values.flatMap(value => doubtsOf(list, value))]
    const warnings = doubts.map(warning => `${list.file}, line ${row.line}: ${about(warning)}`)
    return { law: statement.law, place, warnings }
  } catch (error) {
    if (!(error instanceof InputError) || error.place !== undefined) throw error
    throw new InputError(about(error.problem), error.hint, place)
  }
}

function checkDistribution({ distributions }: Columns, row: Row, statement: Statement): void {
  const { distribution, from } = statement
  for (const { index, label } of distributions) {
    const cell = cellAt(row, index)
    if (isMissing(cell) || DISTRIBUTION_WORDS[distribution].test(cell)) continue
    if (from.column.parameter === 'scale' && DISTRIBUTION_WORDS.weibull.test(cell)) continue
    const problem = `${label} names another law than the ${distribution} one that the values give`
    const hint =
      'A parts list takes a rate, a probability, or a Weibull shape and scale. ' +
      'For any other law, give the part a type and an entry under "components".'
    throw new InputError(problem, hint)
  }
}

function inUnit(value: Value, unit: string | undefined): Value {
  const { column, unit: own } = value
  const convert = column.parameter === 'rate' ? convertRate : convertTime
  const amount = own === undefined ? value.amount : convert(value.amount, own, unit ?? own)
  if (amount === undefined) {
    const problem = `${column.label} is in ${own}, which cannot be converted to ${unit}`
    throw new InputError(problem, CONVERTIBLE_UNITS)
  }
  if (Number.isFinite(amount)) return { ...value, amount }
  throw new InputError(`the number in ${column.label} is too large`, 'Correct it.')
}

function doubtsOf({ unit, isUnitInDoubt }: PartsList, value: Value): string[] {
  const { parameter, label, header } = value.column
  const doubts: string[] = []
  if (value.mayBeThousands) {
    doubts.push(`the point in ${label} is read as a decimal mark, but could separate thousands`)
  }
  const isLikely = parameter === 'probability' && value.amount > 0.5 && value.amount < 1
  if (isLikely && !/fail|pfd|unav/i.test(header)) {
    doubts.push(`${label} is read as that of failing, and is high; if it is, say so in the header`)
  }
  const needsUnit = ['time', 'rate'].includes(DIMENSIONS[parameter]) && value.amount > 0
  if (value.unit !== undefined || unit === undefined || !needsUnit) return doubts
  const perHour = parameter === 'rate' ? (convertRate(value.amount, unit, 'hours') ?? 0) : 0
  if (perHour >= HIGHEST_LIKELY_RATE_PER_HOUR) {
    doubts.push(`the rate in ${label} is very high in ${unit}; put its unit in the header`)
  } else if (isUnitInDoubt || (parameter === 'mttf' && failureKind(header) !== undefined)) {
    // MTTFd is in years by custom, whatever the design's unit.
    doubts.push(`${label} states no unit, and is read in ${unit}; put its unit in the header`)
  }
  return doubts
}

function describeColumn({ reader }: PartsList, column: LawColumn): string {
  const measure = reader.measureOf(column)
  const factor = scaled(1, measure)
  const times = factor === 1 ? '' : `, times ${factor.toExponential()}`
  const unit = measure.unit === undefined ? '' : `, in ${measure.isRate ? '1/' : ''}${measure.unit}`
  const hasUnits = column.units !== undefined && column.parameter !== 'shape'
  const units = hasUnits ? `, with any unit from ${column.units.label}` : ''
  return `The ${column.parameter} is in ${column.label}${times}${unit}${units}.`
}

function withLines(rows: readonly Row[], sentence: (lines: string) => string): string[] {
  if (rows.length === 0) return []
  const firstLines = rows.slice(0, 5).map(({ line }) => line)
  const listed = firstLines.join(', ')
  const more = rows.length > 5 ? ` and ${rows.length - 5} more` : ''
  return [sentence(`${rows.length === 1 ? 'line' : 'lines'} ${listed}${more}`)]
}
