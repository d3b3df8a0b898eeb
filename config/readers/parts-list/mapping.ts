// Which column of a parts list holds what.
import { cellAt } from '../../formats/tables/table.ts'
import { isMissing } from '../../sheets/cells.ts'
import { refuse, say, toIgnore } from '../../sheets/hints.ts'
import { parseMeasure, splitNumber } from '../../sheets/measure.ts'
import { mappingOf } from '../../sheets/mapping.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import {
  DIMENSIONS,
  type Heading,
  headingAs,
  isBeta,
  isOfService,
  NAME_HEADERS,
  namesDistribution,
  namesQuantity,
  namesUnit,
  type Parameter,
  readHeading,
  subjectOf
} from './headings.ts'
import { nameColumn } from './name-column.ts'
import { countsPieces, isNumberOff } from './quantities.ts'
import type { LawColumn, PartsColumn, PartsFrame, PartsSheet } from './types.ts'
import { isMeasured } from './vocabulary.ts'
import { asShown } from './workbook-remarks.ts'

export const NAME_THE_COLUMNS =
  'Give it a header such as "Name,Failure rate (FIT)". A law is read from columns called rate, ' +
  'FIT, MTTF, MTBF, probability, or shape and scale, or named as such under "columns".'
const HEADER_EXAMPLES: Readonly<Record<Parameter, string>> = {
  rate: '"Rate (FIT)", "Rate (1/h)" or "Rate (per 10^6 h)"',
  mttf: '"MTBF (h)" or "MTTF (million cycles)"',
  probability: '"Probability" or "Probability (%)"',
  shape: '"Shape"',
  scale: '"Scale (h)"',
  location: '"Location (h)"',
  proofTest: '"Test interval (months)"',
  repair: '"MTTR (h)"'
}

export const holdsValues = ({ cells }: PartsColumn): boolean =>
  cells.length > 0 && 2 * cells.filter(isMeasured).length >= cells.length

export function withCells({ rows }: Pick<Frame, 'rows'>, column: Column): PartsColumn {
  return {
    ...column,
    cells: rows.map(row => cellAt(row, column.index)).filter(cell => !isMissing(cell))
  }
}

export function inferMapping(whole: PartsFrame): PartsSheet {
  const { declared, reading } = whole
  const roleOf = (column: Column): string | undefined =>
    Object.keys(declared).find(role => declared[role]?.index === column.index)
  const headings = new Map(
    whole.allColumns.map(column => [column.index, headingOf(whole, column, roleOf(column))])
  )
  const shown = [...headings].flatMap(([index, heading]) => (heading ? [index] : []))
  const frame = { ...whole, rows: whole.rows.map(row => asShown(row, shown)) }
  const named = (role: string): PartsColumn[] =>
    declared[role] ? [withCells(frame, declared[role])] : []
  let rest = frame.columns.map(column => withCells(frame, column))
  const take = <T extends Column>(chosen: T[]): T[] => {
    rest = rest.filter(column => !chosen.some(({ index }) => index === column.index))
    return chosen
  }
  const measured = take(lawColumns(frame, rest, headings))
  const laws = measured.filter(column => !isOfService(column))
  const [saidName] = take(named('name'))
  const headed = take(declared.quantity ? named('quantity') : rest.filter(isHeadedAsQuantity))
  const [name] = take([saidName ?? nameColumn(frame, rest, laws)])
  const counts = (column: PartsColumn): boolean => countsPieces(column) || isNumberOff(column, name)
  const quantities = headed.length > 0 ? headed : take(rest.filter(counts))
  const units = take(rest.filter(column => givesUnits(column, measured, reading.unit)))
  // The unit of a row's MTBF is seldom that of its repair, so only the next column can give that.
  const services = measured
    .filter(isOfService)
    .map(column => ({ ...column, units: units.find(unit => givesUnitsOf(column, unit)) }))
  const lawUnits = units.filter(unit => services.every(column => column.units !== unit))
  const distributions = take(rest.filter(givesDistributions))
  const roles = [
    ...measured.map(column => [column.parameter, column] as const),
    ...Object.entries({
      name: [name],
      quantity: quantities,
      unit: units,
      distribution: distributions
    }).flatMap(([role, columns]) => columns.map(column => [role, column] as const))
  ]
  const isNamed = (column: Column, role: string): boolean =>
    role === 'name' ? NAME_HEADERS.some(matches => matches(column.name)) : column.name !== ''
  const mapping = mappingOf(frame, roles, isNamed)
  const unused = mapping.unused.filter(column => !column.isEmpty)
  const withUnits = laws.map(law => ({ ...law, units: unitsOf(law, lawUnits) }))
  return {
    ...frame,
    ...mapping,
    unused,
    name,
    laws: withUnits,
    services,
    quantities,
    distributions
  }
}

/** The parameter that a column gives, unless the owner has given it, or that one, to another. */
function headingOf(
  { declared, reading }: Frame,
  { name }: Column,
  role?: string
): Heading | undefined {
  const heading = readHeading(name, reading.unit)
  if (role === undefined) return heading && declared[heading.parameter] ? undefined : heading
  if (!(role in DIMENSIONS)) return undefined
  const parameter = role as Parameter
  return heading?.parameter === parameter ? heading : headingAs(parameter, name, reading.unit)
}

function isHeadedAsQuantity(column: PartsColumn): boolean {
  return namesQuantity(column.name) || (/^units$/i.test(column.name) && holdsValues(column))
}

function givesDistributions({ name, cells }: PartsColumn): boolean {
  return namesDistribution(name) || cells.some(cell => /^(weibull|log-?normal|gamma)$/i.test(cell))
}

function lawColumns(
  frame: Frame,
  columns: PartsColumn[],
  headings: ReadonlyMap<number, Heading | undefined>
): LawColumn[] {
  const named = columns.flatMap(column => {
    const heading = headings.get(column.index)
    return heading === undefined ? [] : [{ ...column, ...heading }]
  })
  const hasScale = named.some(column => column.parameter === 'scale' && holdsValues(column))
  const laws = named.flatMap(column => {
    const { parameter, measure, name, label, cells } = column
    // "Location" is usually a place, and "beta" may be a common-cause factor.
    const needsScale = parameter === 'location' || isBeta(name)
    const isWeibull = ['shape', 'scale', 'location'].includes(parameter)
    const isOther = (needsScale && !hasScale) || (isWeibull && !cells.some(isMeasured))
    if (isOther && frame.declared[parameter] === undefined) return []
    if (measure !== undefined) return [{ ...column, measure }]
    if (cells.every(cell => splitNumber(cell) === undefined)) return []
    const problem =
      `the header of ${label} has a unit, a factor or a remark that is not ` +
      `understood for a ${DIMENSIONS[parameter]}`
    const hint = say`Write it like ${HEADER_EXAMPLES[parameter]}. If the column does not
      matter, write ${toIgnore(frame, column)}.`
    throw refuse(frame, 'unknown-unit', problem, hint)
  })
  if (!laws.every(isOfService)) return laws
  throw refuse(frame, 'missing-column', 'no column holds failure data', NAME_THE_COLUMNS)
}

function givesUnits(column: PartsColumn, laws: LawColumn[], unit: string | undefined): boolean {
  const { name, cells } = column
  const isUnit = (cell: string): boolean =>
    cell === '%' || (!/^\d+ ?\p{L}/u.test(cell) && parseMeasure(cell, unit)?.unit !== undefined)
  const units = cells.filter(isUnit)
  if (namesUnit(name)) {
    const isNeeded = laws.some(
      ({ measure, parameter }) =>
        measure.unit === undefined && ['time', 'rate'].includes(DIMENSIONS[parameter])
    )
    return units.length > 0 || isNeeded
  }
  const followsValue = laws.some(({ index }) => index + 1 === column.index)
  if (name === '' && followsValue) return units.length > 0 || !cells.every(isMeasured)
  // A letter alone is more often a revision or a class.
  return units.some(cell => /^h$|../.test(cell)) && 2 * units.length > cells.length
}

const givesUnitsOf = (service: LawColumn, { index, name }: Column): boolean =>
  index === service.index + 1 && subjectOf(name) === undefined

function unitsOf(law: LawColumn, columns: PartsColumn[]): PartsColumn | undefined {
  const named = columns.find(({ name }) => subjectOf(name) === law.parameter)
  const general = columns.filter(({ name }) => subjectOf(name) === undefined)
  if (named !== undefined || general.length === 1) return named ?? general[0]
  return general.find(({ index }) => index > law.index)
}
