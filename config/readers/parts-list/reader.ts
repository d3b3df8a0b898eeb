/** A table with the name of one of the designer's own parts, and its law, in each row. */
import { isDeepStrictEqual } from 'node:util'
import { refusal, warning } from '../../../reliability/diagnostic.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { sameLaw } from '../../../reliability/law.ts'
import { servedLaw } from '../../../reliability/service/served-law.ts'
import { type LawSource, type OwnPart, unusablePart } from '../../designs/own-parts.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { applyRules } from '../../rule.ts'
import { refuse } from '../../sheets/hints.ts'
import { type Measure, scaled } from '../../sheets/measure.ts'
import { type Reader, trySheet, valuesOf } from '../../sheets/reader.ts'
import type { Reading } from '../../sheets/sheet.ts'
import { CONVERTIBLE_UNITS, convertRate, convertTime, sameUnit } from '../../units.ts'
import { inferMapping, NAME_THE_COLUMNS } from './mapping.ts'
import { namesIn } from './names.ts'
import { checkQuantity } from './quantities.ts'
import { lawOfRow, serviceOfRow } from './row-law.ts'
import { PARTS_RULES, ROW_RULES } from './rules/table.ts'
import type { LawColumn, PartsList, PartsReading, PartsSheet, Value } from './types.ts'
import { orRefusal, ValueReader } from './values.ts'
import { partsVocabulary } from './vocabulary.ts'
import { sheetsOfRemarks } from './workbook-remarks.ts'

const partsListReader = (
  wanted: ReadonlySet<string>
): Reader<PartsReading, PartsSheet, PartsList> => ({
  vocabulary: partsVocabulary(wanted),
  noData: {
    problem: 'no header names a column of failure data, with rows below it',
    hint: NAME_THE_COLUMNS
  },
  infer: inferMapping,
  parse,
  rules: PARTS_RULES
})

/** The reading's unit is the design's. */
export async function readPartsList(
  file: string,
  reading: Reading,
  wanted: ReadonlySet<string> = new Set()
): Promise<LawSource> {
  const list = valuesOf(await trySheet(file, { ...reading, wanted }, partsListReader(wanted)))
  const harmless = sheetsOfRemarks(list.table, wanted)
  return {
    names: new Set([...list.rowsByName.keys()].filter(name => name !== '')),
    partCalled: name => partIn(list, name),
    ...(reading.unit === undefined && list.unit !== undefined && { unit: list.unit }),
    notes: list.notes,
    warnings: list.warnings.filter(found => !harmless.some(sheet => sheet.warning === found))
  }
}

function parse(sheet: PartsSheet): PartsList {
  const { unit, wanted } = sheet.reading
  const reader = new ValueReader(sheet)
  const rowsByName = groupByName(sheet)
  const isNeeded = (name: string): boolean => name !== '' && (wanted.size === 0 || wanted.has(name))
  const values = [...rowsByName]
    .flatMap(([name, rows]) => (isNeeded(name) ? rows : []))
    .map(row => orRefusal(() => [...reader.valuesIn(row), ...reader.servicesIn(row)]))
    .flatMap(read => (read instanceof InputError ? [] : read))
  const stated = [...new Set(values.flatMap(value => value.unit ?? []))]
  sheet.notes.push(
    ...reader.notes,
    `Names are in ${sheet.name.label}.`,
    ...[...sheet.laws, ...sheet.services].map(column =>
      describeColumn(column, reader.measureOf(column))
    )
  )
  return {
    ...sheet,
    reader,
    rowsByName,
    unit: unit ?? stated.at(0),
    hasSeveralUnits: stated.some(other => !sameUnit(other, unit)),
    numberWarnings: reader.warnings
  }
}

function groupByName({ rows, name: { index }, reading }: PartsSheet): Map<string, Row[]> {
  const single = new Set(rows.map(row => cellAt(row, index)))
  const groups = new Map<string, Row[]>()
  for (const row of rows) {
    const { names, isCertain } = namesIn(cellAt(row, index), reading.wanted)
    // Beside a row for N1, "N1-N2" is something else.
    for (const name of names.filter(name => isCertain || !single.has(name))) {
      const group = groups.get(name) ?? []
      group.push(row)
      groups.set(name, group)
    }
  }
  return groups
}

function describeColumn(column: LawColumn, measure: Measure): string {
  const factor = scaled(1, measure)
  const times = factor === 1 ? '' : `, times ${factor.toExponential()}`
  const unit = measure.unit === undefined ? '' : `, in ${measure.isRate ? '1/' : ''}${measure.unit}`
  const hasUnits = column.units !== undefined && column.parameter !== 'shape'
  const units = hasUnits ? `, with any unit from ${column.units.label}` : ''
  return `The ${column.parameter} is in ${column.label}${times}${unit}${units}.`
}

function partIn(list: PartsList, name: string): OwnPart | undefined {
  const rows = list.rowsByName.get(name) ?? []
  const filled = rows.filter(
    row => list.reader.filledIn(row).length > 0 || list.reader.hasService(row)
  )
  const about = (text: string): string => `for the part ${quote(name)}, ${text}`
  const [first, ...others] = (filled.length > 0 ? filled : rows).flatMap((row): OwnPart[] => {
    const place = { file: list.file, line: row.line }
    const part = orRefusal(() => partOfRow(list, row))
    if (part instanceof InputError) {
      const error = part.at(place).with({ problem: about(part.problem) })
      if (!list.reader.hasService(row)) throw error
      return [{ ...unusablePart(error), ...usageIn(list, row), place }]
    }
    const warnings = part?.warnings?.map(one => ({ ...one, place, message: about(one.message) }))
    return part === undefined ? [] : [{ ...part, place, warnings }]
  })
  if (first === undefined) return undefined
  const different = others.find(
    ({ law, service }) => !sameLaw(law, first.law) || !isDeepStrictEqual(service, first.service)
  )
  if (different !== undefined) {
    const problem = `the part ${quote(name)} has another law on line ${first.place.line}`
    const hint = 'Keep one row. If they are ways in which one part fails, add their rates up.'
    const error = refuse(list, 'repeated-part', problem, hint, different.place)
    if (!rows.some(row => list.reader.hasService(row))) throw error
    return { ...unusablePart(error), place: different.place, beyondService: 'rows that disagree' }
  }
  const again = `the part ${quote(name)} is listed again, and counts once`
  const repeats = others.map(({ place }) => warning('repeated-part', again, place))
  return { ...first, warnings: [...(first.warnings ?? []), ...repeats] }
}

const serviceIn = (list: PartsList, row: Row): OwnPart['service'] =>
  serviceOfRow(list.reader.servicesIn(row).map(value => inUnit(value, list.unit)))

/** The row of a part that has a type needs no law, as its maker has that. */
function usageIn(list: PartsList, row: Row): Pick<OwnPart, 'service' | 'beyondService'> {
  const service = orRefusal(() => serviceIn(list, row))
  if (!(service instanceof InputError)) return { service }
  return { beyondService: `a test or a repair that cannot be used (${service.problem})` }
}

/** Undefined for a row with no value, unless an error or a word such as N/A stands for one. */
function partOfRow(list: PartsList, row: Row): Omit<OwnPart, 'place'> | undefined {
  if (list.reader.filledIn(row).length > 0) {
    checkQuantity(list, row)
    const ofLaw = list.reader.valuesIn(row)
    const statement = lawOfRow(ofLaw.map(value => inUnit(value, list.unit)))
    const service = serviceIn(list, row)
    const values = [...ofLaw, ...list.reader.servicesIn(row)]
    const place = { file: list.file, line: row.line }
    const warnings = applyRules(ROW_RULES, { ...list, row, values, statement }, place)
    const { law: life, distribution } = statement
    if (service === undefined) return { law: life, warnings }
    if (distribution !== 'constant')
      return { law: servedLaw(life, service), life, service, warnings }
    const problem = 'a fixed probability has no lifetime that a test or a repair could renew'
    throw refusal(
      'conflicting-keys',
      problem,
      'Give a rate, or leave the test and the repair blank.'
    )
  }
  const column = list.laws.find(({ index }) => cellAt(row, index) !== '')
  if (column === undefined) {
    if (!list.reader.hasService(row)) return undefined
    const hint = 'Give its failure data, or add it to one of the "types".'
    throw refusal('no-law', 'the row has a test or a repair, and no law', hint)
  }
  const cell = cellAt(row, column.index)
  const [held, hint] = cell.startsWith('#')
    ? [`the spreadsheet error ${quote(cell)}`, 'Mend the formula, or type the value in.']
    : [quote(cell), 'Give its value. For a part that never fails, give a rate of 0.']
  throw refusal('not-a-number', `${column.label} holds ${held}, and no number`, hint)
}

function inUnit(value: Value, unit: string | undefined): Value {
  const { column, unit: own } = value
  const convert = column.parameter === 'rate' ? convertRate : convertTime
  const amount = own === undefined ? value.amount : convert(value.amount, own, unit ?? own)
  if (amount === undefined) {
    const problem = `${column.label} is in ${own}, which cannot be converted to ${unit}`
    throw refusal('units-differ', problem, CONVERTIBLE_UNITS)
  }
  if (Number.isFinite(amount)) return { ...value, amount }
  throw refusal('out-of-range', `the number in ${column.label} is too large`, 'Correct it.')
}
