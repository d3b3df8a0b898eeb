// The parameters of a data sheet's entry, from their printed form to numbers in the entry's unit.
import type { DistributionName } from '../../reliability/inference/data-sheet.ts'
import type { Parameters } from '../../reliability/inference/families.ts'
import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../reliability/input-error.ts'
import { CONVERTIBLE_UNITS, convertRate, convertTime } from '../units.ts'
import { quote } from '../formats/wording.ts'
import { parseDecimal } from '../formats/yaml/yaml-values.ts'
import {
  type Dimension,
  EXAMPLES,
  parseMeasure,
  scaled,
  splitNumber,
  suits
} from '../sheets/measure.ts'

/** Each inner list is one parameter, under any one of its names. */
const PARAMETERS = {
  weibull: [['shape'], ['scale', 'b10']],
  exponential: [['rate', 'mttf', 'mtbf', 'b10']],
  lognormal: [['meanlog', 'b10'], ['sdlog']],
  gamma: [['shape'], ['scale', 'b10']],
  normal: [['mean', 'b10'], ['sd']]
} as const

export type SheetKey = (typeof PARAMETERS)[DistributionName][number][number] | 'location'

export interface WrittenSheet {
  readonly type: string
  /** Text, where a value may have a unit of its own. */
  readonly values: Partial<Record<SheetKey | 'probability', string | number>>
  readonly unit: string | undefined
  readonly placeOf: (...key: Array<SheetKey | 'probability'>) => Place
}

export interface SheetParameters {
  readonly parameters: Parameters
  readonly unit?: string
  readonly warnings?: readonly Diagnostic[]
}

interface Printed {
  readonly key: SheetKey | 'probability'
  readonly value: number
  readonly unit?: string
  readonly mayBeThousands: boolean
}

export function keysOfDistribution(distribution: DistributionName): SheetKey[] {
  const required = PARAMETERS[distribution].flat()
  return distribution === 'normal' ? required : [...required, 'location']
}

export function readProbability(sheet: WrittenSheet): number {
  const { value } = readPrinted(sheet, 'probability', 'probability')
  if (value <= 1) return value
  const hint = `Write it like ${EXAMPLES.probability}.`
  throw refuse(
    sheet,
    'out-of-range',
    'has a "probability" that is not from 0 to 1',
    hint,
    'probability'
  )
}

export function readParameters(sheet: WrittenSheet, name: DistributionName): SheetParameters {
  const keys = chosenKeys(sheet, name)
  const printed = keys
    .filter(key => typeof sheet.values[key] === 'string')
    .map(key => readPrinted(sheet, key, key === 'rate' ? 'rate' : 'time'))
  const unit = sheet.unit ?? printed.find(value => value.unit !== undefined)?.unit
  const parameters = Object.fromEntries(
    keys.map(key => {
      const found = printed.find(value => value.key === key)
      return [key, found === undefined ? Number(sheet.values[key]) : inUnit(sheet, found, unit)]
    })
  )
  checkLocation(sheet, parameters)
  const warnings = warningsOf(sheet, printed, unit)
  const read = unit === undefined ? { parameters } : { parameters, unit }
  return warnings.length === 0 ? read : { ...read, warnings }
}

function chosenKeys(sheet: WrittenSheet, distribution: DistributionName): SheetKey[] {
  const wanted: ReadonlyArray<readonly SheetKey[]> = PARAMETERS[distribution]
  const keys = wanted.map(names => {
    const [given, second] = names.filter(key => sheet.values[key] !== undefined)
    if (second !== undefined) {
      const hint = 'Keep one: each follows from the other.'
      throw refuse(sheet, 'conflicting-keys', `has both "${given}" and "${second}"`, hint, second)
    }
    if (given !== undefined) return given
    const all = wanted.map(choice => choice.join(' or ')).join(', and ')
    const hint = `The ${distribution} distribution takes ${all}.`
    throw refuse(sheet, 'missing-key', `has no ${names.map(quote).join(' or ')}`, hint)
  })
  return sheet.values.location === undefined ? keys : [...keys, 'location']
}

function readPrinted(sheet: WrittenSheet, key: Printed['key'], dimension: Dimension): Printed {
  const text = String(sheet.values[key]).trim()
  const unreadable = (problem: string, hint: string): InputError =>
    refuse(sheet, 'bad-value', `has ${quote(text)} for "${key}", ${problem}`, hint, key)
  const example = `Write it like ${EXAMPLES[dimension]}.`
  const { digits = '', rest = '' } = splitNumber(text) ?? {}
  if (/,|\..*\./.test(digits)) {
    const hint = 'Write it with no thousands separator, and with a point for decimals.'
    throw unreadable('in which a mark could separate thousands or decimals', hint)
  }
  const value = parseDecimal(digits.replace(/[ '’](?=\d{3}(?!\d))/g, ''))
  if (value === undefined) throw unreadable('which is not a number', example)
  if (value < 0) throw unreadable('which is negative', 'Raise it.')
  const measure = parseMeasure(rest, sheet.unit)
  if (measure === undefined) {
    throw unreadable('whose unit is not known', `${example} Name any other unit with "unit:".`)
  }
  if (!suits(measure, dimension)) throw unreadable(`which is not a ${dimension}`, example)
  const mayBeLarge = dimension === 'time' || measure.power < 0
  const mayBeThousands = mayBeLarge && /^[1-9]\d{0,2}\.\d{3}$/.test(digits)
  return { key, value: scaled(value, measure), unit: measure.unit, mayBeThousands }
}

function inUnit(sheet: WrittenSheet, printed: Printed, unit: string | undefined): number {
  const { key, value, unit: own } = printed
  const convert = key === 'rate' ? convertRate : convertTime
  const converted = own === undefined || unit === undefined ? value : convert(value, own, unit)
  if (converted === undefined) {
    const problem = `has "${key}" in ${own}, which cannot be converted to ${quote(unit ?? '')}`
    throw refuse(sheet, 'units-differ', problem, CONVERTIBLE_UNITS, key)
  }
  if (converted === Infinity)
    throw refuse(sheet, 'out-of-range', `has too large a "${key}"`, 'Lower it.', key)
  if (converted === 0 && key !== 'rate' && key !== 'location') {
    throw refuse(
      sheet,
      'out-of-range',
      `has 0 for "${key}", which must be above 0`,
      'Raise it.',
      key
    )
  }
  return converted
}

function checkLocation(sheet: WrittenSheet, parameters: Parameters): void {
  for (const key of ['b10', 'mttf', 'mtbf'] as const) {
    if (!(parameters[key] <= parameters.location)) continue
    const hint = `Nothing fails before "location", and "${key}" is counted from time 0.`
    throw refuse(
      sheet,
      'out-of-range',
      `has a "${key}" that is not later than its "location"`,
      hint,
      key
    )
  }
}

function warningsOf(
  sheet: WrittenSheet,
  printed: Printed[],
  unit: string | undefined
): Diagnostic[] {
  const about = (code: string, key: Printed['key'], text: string): Diagnostic =>
    warning(code, `"${key}" of the component ${quote(sheet.type)} ${text}`, sheet.placeOf(key))
  const point =
    'has a point that is read as a decimal mark, though it could separate ' +
    'thousands; remove the point if it does, or else add a zero at the end'
  const warnings = printed
    .filter(value => value.mayBeThousands)
    .map(({ key }) => about('ambiguous-number', key, point))
  if (unit === sheet.unit) return warnings
  const bare = printed.filter(one => one.unit === undefined && one.value > 0).map(({ key }) => key)
  if (sheet.values.meanlog !== undefined) bare.push('meanlog')
  const borrowed = `has no unit, and is read in ${unit} like the value beside it; add "unit:"`
  return [...warnings, ...bare.map(key => about('assumed-unit', key, borrowed))]
}

function refuse(
  { type, placeOf }: WrittenSheet,
  code: string,
  problem: string,
  hint: string,
  ...key: Array<Printed['key']>
): InputError {
  return refusal(code, `the component ${quote(type)} ${problem}`, hint, placeOf(...key))
}
