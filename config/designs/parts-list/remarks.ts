// Units and factors that a title or a footnote gives to the values of a parts list.
import { InputError } from '../../../reliability/input-error.ts'
import { type Measure, NO_MEASURE, plainSymbols, sameMeasure } from '../../components/measure.ts'
import type { Row } from '../../tables/table-file.ts'
import { sameUnit } from '../../units.ts'
import type { LawColumn } from './columns.ts'
import { DIMENSIONS, statedMeasure, subjectOf } from './headings.ts'
import type { Layout } from './layout.ts'

const SUBJECT = '\\b(rates?|mttfs?|mtbfs?|probabilit(?:y|ies)|values|times|units?)\\b'
const STATEMENT = new RegExp(`${SUBJECT}(?: are| is)?(?: given)?[ :=]+([^;]+?)\\.?$`, 'i')
const UNKNOWN_UNIT =
  /\b([Rr]ates?|MT[TB]F|[Vv]alues|[Tt]imes) (are )?\(?(in|per) (?!th(e|is)\b|accord)\p{Ll}/u
const MULTIPLIER = /(?<![\p{L}\d])[x×*] ?1(0|e|[,.]0)|multipl|divided|\bin (thousand|million)s/iu
const FACTOR =
  /10\^|(?<!\p{L})e[+-]\d|\b1e\d|\b10[36]? ?h|\b(thousand|million|billion|mio|ppm|fpmh)s?\b/iu
const FIT = /\bFITs?\b|\bin fits?\b/
const PER_CENT = /(?<!\d ?)%|\bper ?cent/i
const UNIT_WORDS = new RegExp('\\b(hour|hr|h|year|yr|month|week|day|minute|second|cycle|km|mile)' +
  's?\\b|\\b(stunden?|jahre?|zyklen)\\b', 'gi')

/** Whether a text speaks of a rate's or a number's scale. */
export const mentionsScale = (text: string): boolean => FIT.test(text) || FACTOR.test(text)

export interface Remarks {
  /** What the header and the remarks give between them. */
  readonly measure: Measure
  /** The refusal of any value that has no unit in its own row. */
  readonly doubt?: InputError
}

export function heedRemarks (layout: Layout, column: LawColumn, unit: string | undefined): Remarks {
  const dimension = DIMENSIONS[column.parameter]
  let { measure } = column
  if (dimension === 'number') return { measure }
  const unread: Row[] = []
  let contrary: Row | undefined
  for (const row of layout.remarks) {
    const stated = isAmongParts(row, layout) ? undefined : statedFor(column, textOf(row), unit)
    if (stated === undefined) unread.push(row)
    else if (sameMeasure(measure, NO_MEASURE)) measure = stated.measure
    else if (sameMeasure(measure, stated.measure)) continue
    else if (stated.isNamed) contrary ??= row
    else unread.push(row)
  }
  const doubtful = contrary ??
    unread.find(row => castsDoubt(textOf(row), { ...column, measure }, unit))
  if (doubtful === undefined) return { measure }
  const problem = `this line speaks of a unit or a factor that may apply to ${column.label}`
  const hint = 'State the whole unit in the header, as in "Rate (per 10^6 h)" or "MTBF (years)", ' +
    'and take it out of this line.'
  const place = { file: layout.table.file, line: doubtful.line }
  return { measure, doubt: new InputError(problem, hint, place) }
}

const textOf = (row: Row): string => row.cells.map(plainSymbols).join(' ').trim()

/** A remark there may be about some of the parts only. */
function isAmongParts ({ line }: Row, { rows }: Layout): boolean {
  return rows.length > 0 && line > rows[0].line && line < rows[rows.length - 1].line
}

/** Reads "Failure rates in FIT" or "Unit: hours". */
function statedFor (
  { parameter }: LawColumn, text: string, unit: string | undefined
): { measure: Measure, isNamed: boolean } | undefined {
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

function castsDoubt (text: string, column: LawColumn, unit: string | undefined): boolean {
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
  return (dimension === 'rate' && PER_CENT.test(text)) ||
    (units.length === 0 && UNKNOWN_UNIT.test(text))
}
