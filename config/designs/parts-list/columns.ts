// Which column of a parts list holds what.
import { InputError } from '../../../reliability/input-error.ts'
import { plainWords } from '../../components/column-names.ts'
import { parseMeasure, splitNumber } from '../../components/measure.ts'
import { cellAt, columnLetter } from '../../formats/tables/table-file.ts'
import { isMissing } from '../../components/table-rows.ts'
import { quote } from '../../formats/wording.ts'
import type { Column, Columns, LawColumn } from './column-types.ts'
import {
  DIMENSIONS,
  failureKind,
  namesDistribution,
  namesLabel,
  namesQuantity,
  namesRowNumber,
  namesUnit,
  type Parameter,
  readHeading,
  subjectOf
} from './headings.ts'
import { isValue, type Layout, NAME_THE_COLUMNS } from './layout.ts'
import { nameColumn } from './name-column.ts'
import { countsPieces, hasCountedWords, hasRepeats, isNumberOff } from './quantities.ts'

const MAX_COLUMNS = 1000
const HEADER_EXAMPLES: Readonly<Record<Parameter, string>> = {
  rate: '"Rate (FIT)", "Rate (1/h)" or "Rate (per 10^6 h)"',
  mttf: '"MTBF (h)" or "MTTF (million cycles)"',
  probability: '"Probability" or "Probability (%)"',
  shape: '"Shape"',
  scale: '"Scale (h)"',
  location: '"Location (h)"'
}

export const holdsNumbers = ({ cells }: Column): boolean =>
  cells.length > 0 && 2 * cells.filter(isValue).length >= cells.length

export function chooseColumns(
  layout: Layout,
  unit: string | undefined,
  wanted: ReadonlySet<string>
): Columns {
  let rest = allColumns(layout)
  const take = <T extends Column>(chosen: T[]): T[] => {
    rest = rest.filter(column => !chosen.some(({ index }) => index === column.index))
    return chosen
  }
  const laws = take(lawColumns(layout, rest, unit))
  const headed = take(rest.filter(isHeadedAsQuantity))
  const [name] = take([nameColumn(layout, rest, laws, wanted)])
  const counts = (column: Column): boolean => countsPieces(column) || isNumberOff(column, name)
  const quantities = headed.length > 0 ? headed : take(rest.filter(counts))
  const units = take(rest.filter(column => givesUnits(column, laws, unit)))
  const distributions = take(rest.filter(givesDistributions))
  return {
    name,
    laws: laws.map(law => ({ ...law, units: unitsOf(law, units) })),
    quantities,
    distributions,
    ignored: rest.filter(({ cells }) => cells.length > 0)
  }
}

function isHeadedAsQuantity(column: Column): boolean {
  return namesQuantity(column.header) || (/^units$/i.test(column.header) && holdsNumbers(column))
}

function givesDistributions({ header, cells }: Column): boolean {
  return (
    namesDistribution(header) || cells.some(cell => /^(weibull|log-?normal|gamma)$/i.test(cell))
  )
}

function allColumns({ table: { file }, header: top, rows }: Layout): Column[] {
  const length = rows.reduce((most, row) => Math.max(most, row.cells.length), top.cells.length)
  if (length > MAX_COLUMNS) {
    const hint = 'Give each part a row, not a column.'
    throw new InputError(`there are more than ${MAX_COLUMNS} columns`, hint, { file })
  }
  return Array.from({ length }, (_, index) => {
    const header = cellAt(top, index)
    const label = `column ${columnLetter(index)}${header === '' ? '' : ` (${quote(header)})`}`
    const cells = rows.map(row => cellAt(row, index)).filter(cell => !isMissing(cell))
    return { index, header, label, cells }
  })
}

function lawColumns(layout: Layout, columns: Column[], unit: string | undefined): LawColumn[] {
  const place = { file: layout.table.file, line: layout.header.line }
  const named = columns.flatMap(column => {
    const heading = readHeading(column.header, unit)
    return heading === undefined ? [] : [{ ...column, ...heading }]
  })
  const hasScale = named.some(column => column.parameter === 'scale' && holdsNumbers(column))
  const laws = named.flatMap(column => {
    const { parameter, measure, header, label, cells } = column
    // "Location" is usually a place, and "beta" may be a common-cause factor.
    const needsScale = parameter === 'location' || isBeta(header)
    if (needsScale && !hasScale) return []
    const isWeibull = ['shape', 'scale', 'location'].includes(parameter)
    if (isWeibull && !cells.some(isValue)) return []
    if (measure !== undefined) return [{ ...column, measure }]
    if (cells.every(cell => splitNumber(cell) === undefined)) return []
    const problem =
      `the header of ${label} has a unit, a factor or a remark that is not ` +
      `understood for a ${DIMENSIONS[parameter]}`
    const hint = `Write it like ${HEADER_EXAMPLES[parameter]}, or remove the column.`
    throw new InputError(problem, hint, place)
  })
  const shares = laws.filter(
    ({ header, cells }) => failureKind(header) !== undefined && cells.length > 0
  )
  if (new Set(shares.map(({ header }) => failureKind(header))).size > 1) {
    const problem =
      `${shares.map(({ label }) => label).join(' and ')} are for different kinds ` +
      'of failure, and nothing says which of them fail the design'
    const hint = 'Keep the one that does, or put the sum of those that do in one column "Rate".'
    throw new InputError(problem, hint, place)
  }
  if (laws.length > 0) return laws
  throw new InputError('no column holds failure data', NAME_THE_COLUMNS, place)
}

const isBeta = (header: string): boolean => /^(beta|β)( |$)(?!.*shape)/.test(plainWords(header))

function givesUnits(column: Column, laws: LawColumn[], unit: string | undefined): boolean {
  const { header, cells } = column
  const isUnit = (cell: string): boolean =>
    cell === '%' || (!/^\d+ ?\p{L}/u.test(cell) && parseMeasure(cell, unit)?.unit !== undefined)
  const units = cells.filter(isUnit)
  if (namesUnit(header)) {
    const isNeeded = laws.some(
      ({ measure, parameter }) =>
        measure.unit === undefined && ['time', 'rate'].includes(DIMENSIONS[parameter])
    )
    return units.length > 0 || isNeeded
  }
  const followsValue = laws.some(({ index }) => index + 1 === column.index)
  if (header === '' && followsValue) return units.length > 0 || !cells.every(isValue)
  // A letter alone is more often a revision or a class.
  return units.some(cell => /^h$|../.test(cell)) && 2 * units.length > cells.length
}

function unitsOf(law: LawColumn, columns: Column[]): Column | undefined {
  const named = columns.find(({ header }) => subjectOf(header) === law.parameter)
  const general = columns.filter(({ header }) => subjectOf(header) === undefined)
  if (named !== undefined || general.length === 1) return named ?? general[0]
  return general.find(({ index }) => index > law.index)
}

/** Numbers that are passed over, though they may have been meant to change a law. */
export function unusedNumbers({ ignored }: Columns, file: string): string[] {
  const isLabel = (column: Column): boolean => {
    const { header, index } = column
    if (namesRowNumber(header) && hasRepeats(column)) return false
    return namesLabel(header) && (plainWords(header) !== '' || header === '#' || index === 0)
  }
  const mayCount = (column: Column): boolean =>
    holdsNumbers(column) ? !isLabel(column) : hasCountedWords(column) || countsPieces(column)
  return ignored.filter(mayCount).map(column => {
    const unused = `${file}: the numbers in ${column.label} are not used`
    if (isBeta(column.header)) {
      return (
        `${unused}; a Weibull shape needs a column "eta" or "scale", and a common-cause ` +
        'factor belongs under "commonCause" in the design'
      )
    }
    if (/mttr|mdt|repair|test interval/i.test(column.header)) {
      return `${unused}, since nothing is repaired in a survival curve`
    }
    return `${unused}; if they change how often a part fails, work them into its failure data`
  })
}
