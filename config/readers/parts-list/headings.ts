// What the headers of a parts list mean.
import { plainSymbols } from '../../sheets/factors.ts'
import {
  type Dimension,
  type Measure,
  NO_MEASURE,
  parseMeasure,
  sameMeasure,
  suits
} from '../../sheets/measure.ts'
import { plainWords } from '../../sheets/words.ts'

/** These are never guessed from a header, since they change what the curve measures. */
const OF_SERVICE = ['proofTest', 'repair'] as const

export type Parameter =
  'rate' | 'mttf' | 'probability' | 'shape' | 'scale' | 'location' | (typeof OF_SERVICE)[number]

export const isOfService = ({ parameter }: Pick<Heading, 'parameter'>): boolean =>
  OF_SERVICE.some(key => key === parameter)

export const DIMENSIONS: Readonly<Record<Parameter, Dimension>> = {
  rate: 'rate',
  mttf: 'time',
  probability: 'probability',
  shape: 'number',
  scale: 'time',
  location: 'time',
  proofTest: 'time',
  repair: 'time'
}

export interface Heading {
  readonly parameter: Parameter
  /** Undefined if the rest of the header is not understood. */
  readonly measure: Measure | undefined
}

const HARMLESS = 'weibull|predicted|estimated|constant|total|component|part|item|unit'

function opening(names: string): RegExp {
  const name = `(?:(?:${HARMLESS}) )*(?:${names})(?!\\p{L})(?: (?:parameter|value|weibull))?`
  // "Failure rate λ" and "Shape (beta)" give two names.
  return new RegExp(`^(?:${name}[.,:]? ?(?:/ ?(?=${name}))?)+`, 'iu')
}

const OPENINGS: ReadonlyArray<readonly [Parameter, RegExp]> = [
  [
    'rate',
    opening(
      '(?:failure|fail\\.?|hazard)[ -]?rates?|rates?|lambda|λ ?p?|fr|ausfallraten?|' +
        'taux de d[ée]faillance'
    )
  ],
  ['mttf', opening('mttfs?|mtbfs?|mean time (?:to|between) failures?|mean life')],
  [
    'probability',
    opening(
      '(?:failure )?prob(?:ability|abilities)?(?: of fail(?:ure|ing))?' +
        '(?: on demand)?|pfd(?: ?avg)?|unavailability|(?:ausfall)?wahrscheinlichkeit'
    )
  ],
  ['shape', opening('shape|beta|β|slope|formparameter')],
  ['scale', opening('scale|eta|η|char(?:acteristic|\\.)? life|charakteristische lebensdauer')],
  ['location', opening('location|gamma|γ|t0|threshold|failure[ -]free (?:time|life|period)')]
]
export const FACTOR =
  /10\^|(?<!\p{L})e[+-]\d|\b1e\d|\b10[36]? ?h|\b(thousand|million|billion|mio|ppm|fpmh)s?\b/iu
export const FIT = /\bFITs?\b|\bin fits?\b/
const ABOUT_A_VALUE = /^(data )?(source|ref|reference|basis|notes?|comments?|remarks?|units?)$/i

// Matched before brackets are dropped: "MTTF (d)" is in days, and "MTTFd" is not.
const RATE_SHARE = /(?<=λ|lambda(?!s\b))[ _-]?(d[ud]?|s[ud]?)(?!\p{L})/iu
const LIFE_SHARE = /(?<=mt[tb]f)(?:|[ _-](?=d\W*[([]))(d)(?!\p{L})/iu

/** "DU" for λDU, "D" for MTTFd: the kind of failures to which a header keeps, if any. */
export function failureKind(header: string): string | undefined {
  const text = plainSymbols(header)
  return (RATE_SHARE.exec(text) ?? LIFE_SHARE.exec(text))?.[1].toUpperCase()
}

/** Whether a text speaks of a rate's or a number's scale. */
export const mentionsScale = (text: string): boolean => FIT.test(text) || FACTOR.test(text)

function tidy(header: string): string {
  return plainSymbols(header)
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2')
    .replace(/(?<=\p{L}{3})\(s\)/gu, 's')
    .replace(/^#|[*:]+$/g, '')
    .replace(/[\s()[\]{}_]+/g, ' ')
    .trim()
}

function splitHeader(header: string): { parameter: Parameter; rest: string } | undefined {
  const text = tidy(plainSymbols(header).replace(RATE_SHARE, '').replace(LIFE_SHARE, ''))
  for (const [parameter, pattern] of OPENINGS) {
    const [name] = pattern.exec(text) ?? []
    if (name !== undefined) return { parameter, rest: text.slice(name.length).trim() }
  }
  if (/^pfh\b/i.test(text)) return { parameter: 'rate', rest: text.slice(3).trim() || '/h' }
  if (!/^(fits?\b|fpmh\b|(failures|f) ?(\/|per\b))/i.test(text)) return undefined
  return { parameter: 'rate', rest: text.replace(/ (rate|value)s?\b/i, '') }
}

/** Undefined if the header names no parameter of a law. */
export function readHeading(header: string, unit: string | undefined): Heading | undefined {
  const split = splitHeader(header)
  if (split === undefined || ABOUT_A_VALUE.test(split.rest)) return undefined
  const { parameter, rest } = split
  return { parameter, measure: statedMeasure(rest, DIMENSIONS[parameter], unit) }
}

/** For a heading of the owner's own, with its unit, if any, in brackets or as its last word. */
export function headingAs(parameter: Parameter, header: string, unit: string | undefined): Heading {
  if (isOfService({ parameter }) && /\brate\b|frequency/i.test(header))
    return { parameter, measure: undefined }
  const words = /[([](.*)[)\]]/.exec(header)?.[1] ?? header.split(/[\s_]/).slice(-1)[0]
  const measure = statedMeasure(words, DIMENSIONS[parameter], unit)
  const saysMore =
    /[([/%]|\bper\b/i.test(header) || mentionsScale(header) || parseMeasure(words) !== undefined
  // T1 is the symbol of a test interval.
  const isWhole = measure !== undefined && !/(?<!\bT)\d|\bper\b/i.test(header.replace(words, ''))
  if (isWhole) return { parameter, measure }
  return { parameter, measure: saysMore ? undefined : NO_MEASURE }
}

/** The measure that a header or a title gives to many values, if it can mean only one thing. */
export function statedMeasure(
  words: string,
  dimension: Dimension,
  unit: string | undefined
): Measure | undefined {
  const text = tidy(words).replace(/^in /i, '')
  if (/^-?$/.test(text)) return NO_MEASURE
  // "MTBF/h" is in hours, as the SI writes it.
  const readings = [text, text.replace(/^\/ ?/, '')].map(reading => explained(reading, unit))
  const measure = readings.find(reading => reading !== undefined && suits(reading, dimension))
  // "Rate × 10^6" may have been multiplied already, or be waiting for it.
  return dimension === 'rate' && measure !== undefined && measure.power > 0 ? undefined : measure
}

/** Takes "FIT, 1e-9/h", which says one thing twice. */
function explained(text: string, unit: string | undefined): Measure | undefined {
  const [, name, meaning] = /^(fits?|fpmh)\b[ ,=]+(.+)$/i.exec(text) ?? []
  if (name === undefined) return parseMeasure(text, unit)
  const [short, long] = [parseMeasure(name), parseMeasure(meaning)]
  return short !== undefined && long !== undefined && sameMeasure(short, long) ? short : undefined
}

/** The parameter that a header such as "MTBF unit" is about. */
export const subjectOf = (header: string): Parameter | undefined => splitHeader(header)?.parameter

const matcher =
  (pattern: RegExp) =>
  (header: string): boolean =>
    pattern.test(plainWords(header))

export const isBeta = (header: string): boolean =>
  /^(beta|β)( |$)(?!.*shape)/.test(plainWords(header))
export const namesFailure = (header: string): boolean => /fail|pfd|unav/i.test(header)
export const namesUnit = matcher(/^(\S+ ){0,2}(units?|uo ?m|einheit)( of \w+)?$/)
export const namesDistribution = matcher(/\b(distribution|dist|law|verteilung)\b/)
export const namesQuantity = matcher(
  /\b(qty|quantity|quantite|anzahl|menge|stuck|stuckzahl)\b|^(n|count|pcs|(no|number) off?\b.*)$/
)
/** Likeliest first. */
export const NAME_HEADERS: ReadonlyArray<(header: string) => boolean> = [
  /^((component|part|item|event) )?name$/,
  /^(ref|reference|ref ?des|(reference )?designator|tag( no)?|component|(basic )?event)$/,
  /^((component|part|event) )?id$/,
  /^(part|bauteil|komponente|bezeichnung|equipment|device)$/,
  /^item$/
].map(matcher)
