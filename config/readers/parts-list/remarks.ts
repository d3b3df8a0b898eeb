// Units and factors that a title or a footnote gives to the values of a parts list.
import type { InputError } from '../../../reliability/input-error.ts'
import type { Row } from '../../formats/tables/table.ts'
import { plainSymbols } from '../../sheets/factors.ts'
import { refuse } from '../../sheets/hints.ts'
import { type Measure, NO_MEASURE, sameMeasure } from '../../sheets/measure.ts'
import type { Frame } from '../../sheets/sheet.ts'
import { sameUnit } from '../../units.ts'
import {
  DIMENSIONS,
  FACTOR,
  FIT,
  mentionsScale,
  namesFailure,
  statedMeasure,
  subjectOf
} from './headings.ts'
import type { LawColumn } from './types.ts'
import { type Remark, sheetRemarks } from './workbook-remarks.ts'

const SUBJECT = '\\b(rates?|mttfs?|mtbfs?|probabilit(?:y|ies)|values|times|units?)\\b'
const STATEMENT = new RegExp(`${SUBJECT}(?: are| is)?(?: given)?[ :=]+([^;]+?)\\.?$`, 'i')
const UNKNOWN_UNIT =
  /\b([Rr]ates?|MT[TB]F|[Vv]alues|[Tt]imes) (are )?\(?(in|per) (?!th(e|is)\b|accord)\p{Ll}/u
const MULTIPLIER = /(?<![\p{L}\d])[x×*] ?1(0|e|[,.]0)|multipl|divided|\bin (thousand|million)s/iu
const PER_CENT = /(?<!\d ?)%|\bper ?cent/i
const UNIT_WORDS = new RegExp(
  '\\b(hour|hr|h|year|yr|month|week|day|minute|second|cycle|km|mile)' +
    's?\\b|\\b(stunden?|jahre?|zyklen)\\b',
  'gi'
)
const WORKING = new RegExp(
  'surviv|success|überleb|\\bR ?\\(t\\)|\\breliabilities|' +
    '\\b(no|not|non|without)[ -]fail|failure[ -]free|' +
    '\\b(probabilit\\w+|chances?|values?)\\b.*\\b(work(s|ing)|function(s|ing)|operat(es|ing)|' +
    'reliability|availab(le|ility))\\b(?! (data|report|hours|handbook))',
  'i'
)

export interface Remarks {
  /** What the header and the remarks give between them. */
  readonly measure: Measure
  /** The refusal of any value that has no unit in its own row. */
  readonly unlessOwnUnit?: InputError
  /** The refusal of every value. */
  readonly refusal?: InputError
}

export function heedRemarks(sheet: Frame, column: LawColumn): Remarks {
  const { unit } = sheet.reading
  const dimension = DIMENSIONS[column.parameter]
  let { measure } = column
  if (dimension === 'number') return { measure }
  const remarks = remarksOf(sheet)
  const isBareProbability = dimension === 'probability' && !namesFailure(column.name)
  const working = remarks.find(({ text }) => isBareProbability && WORKING.test(text))
  if (working !== undefined) {
    const problem =
      `${working.where} speaks of survival, and ${column.label} does not say ` +
      'that it is of failure'
    const hint = 'Give 1 minus the probability of survival, under "Probability of failure".'
    return { measure, refusal: refuse(sheet, 'unlikely-value', problem, hint, working) }
  }
  const unread: Remark[] = []
  let contrary: Remark | undefined
  for (const remark of remarks) {
    const stated = isAmongParts(remark, sheet) ? undefined : statedFor(column, remark.text, unit)
    if (stated === undefined) unread.push(remark)
    else if (sameMeasure(measure, NO_MEASURE)) measure = stated.measure
    else if (sameMeasure(measure, stated.measure)) continue
    else if (stated.isNamed) contrary ??= remark
    else unread.push(remark)
  }
  const unheeded =
    contrary ?? unread.find(({ text }) => mayApply(text, { ...column, measure }, unit))
  if (unheeded === undefined) return { measure }
  const problem = `${unheeded.where} speaks of a unit or a factor that may apply to ${column.label}`
  const hint =
    'State the whole unit in the header, as in "Rate (per 10^6 h)" or "MTBF (years)", ' +
    `and take it out of ${unheeded.where}.`
  return { measure, unlessOwnUnit: refuse(sheet, 'factor-in-remark', problem, hint, unheeded) }
}

function remarksOf({ remarks, table }: Frame): Remark[] {
  return [
    ...remarks.map(row => ({ text: symbolsOf(row), where: 'this line', line: row.line })),
    ...sheetRemarks(table).map(remark => ({ ...remark, text: plainSymbols(remark.text) }))
  ]
}

const symbolsOf = (row: Row): string => row.cells.map(plainSymbols).join(' ').trim()

/** A remark there may be about some of the parts only. */
function isAmongParts({ line = 0 }: Remark, { rows }: Frame): boolean {
  return rows.length > 0 && line > rows[0].line && line < rows[rows.length - 1].line
}

/** Reads "Failure rates in FIT" or "Unit: hours". */
function statedFor(
  { parameter }: LawColumn,
  text: string,
  unit: string | undefined
): { measure: Measure; isNamed: boolean } | undefined {
  const match = STATEMENT.exec(text)
  if (match === null || mentionsScale(text.slice(0, match.index))) return undefined
  // "Target MTBF: 10000 h" gives a value, not a factor.
  if (/^\W*\d/.test(match[2]) && !/^\W*1 ?\//.test(match[2])) return undefined
  const subject = subjectOf(match[1])
  if (subject !== undefined && subject !== parameter) return undefined
  const measure = statedMeasure(match[2], DIMENSIONS[parameter], unit)
  if (measure === undefined || sameMeasure(measure, NO_MEASURE)) return undefined
  return { measure, isNamed: subject !== undefined }
}

function mayApply(text: string, column: LawColumn, unit: string | undefined): boolean {
  const { parameter, measure } = column
  const dimension = DIMENSIONS[parameter]
  const subject = subjectOf(STATEMENT.exec(text)?.[1] ?? '')
  const isAboutAnother = subject !== undefined && subject !== parameter
  const hasUnit = measure.unit !== undefined || dimension === 'probability'
  if (isAboutAnother && hasUnit && text.match(new RegExp(SUBJECT, 'gi'))?.length === 1) return false
  if (MULTIPLIER.test(text)) return true
  if (measure.power !== 0) return false
  if (FACTOR.test(text) && !(FIT.test(text) && dimension !== 'rate')) return true
  if (dimension === 'probability') return PER_CENT.test(text)
  if (dimension === 'rate' && FIT.test(text)) return true
  if (hasUnit) return false
  const units = text.match(UNIT_WORDS) ?? []
  if (units.some(word => !sameUnit(word, unit))) return true
  if (dimension === 'rate' && PER_CENT.test(text)) return true
  return units.length === 0 && UNKNOWN_UNIT.test(text)
}
