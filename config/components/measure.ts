// What is printed after a number or in a header: "FIT", "per 10^6 h", "million cycles", "%".
import { knownUnit, sameUnit } from '../units.ts'

export interface Measure {
  /** The number is to be multiplied by 10 to this power, and divided by `divisor`. */
  readonly power: number
  readonly divisor: number
  /** Whether it is so many in each `unit`. */
  readonly isRate: boolean
  readonly unit?: string
}

export const NO_MEASURE: Measure = { power: 0, divisor: 1, isRate: false }

const POWERS: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(%|per ?cent\b|pct\b)/i, -2],
  [/^‰/, -3],
  [/^ppm\b/i, -6],
  [/^hundreds?\b/i, 2],
  [/^(thousands?\b|tausend\b|k(?=\b|h|cyc))/i, 3],
  [/^(million(s|en)?\b|mio\b\.?)/i, 6],
  // Alone, M could be months or miles.
  [/^M(?= ?(h|H|cyc))/, 6],
  [/^billions?\b/i, 9]
]
const TEN_TO_THE = /^(?:10\^|1(?:\.0+)?e|e)([+-]?\d{1,2})(?!\d)/i
const ONE_AND_ZEROS = /^1(?:0{0,2}(?:[,.' ]000)+|0*)(?![\d.,])/

/** One spelling for powers, signs and spaces. Unicode's own would turn 10⁶ into 106. */
export function plainSymbols(text: string): string {
  return text
    .slice(0, 200)
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, raised => `^${raised}`)
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/\s*(?:\^|\*\*)\s*(?:[({]([+-]?\d+)[)}])?/g, '^$1')
    .replace(/\s+/g, ' ')
    .trim()
}

/** Undefined unless every word is understood. `ownUnit` counts as a unit, whatever it is. */
export function parseMeasure(printed: string, ownUnit?: string): Measure | undefined {
  if (sameUnit(printed, ownUnit)) return { ...NO_MEASURE, unit: ownUnit }
  const text = plainSymbols(printed)
    .replace(/\b(failures?|faults?|ausfälle|f(?= ?\/))(?!\p{L})/giu, '')
    .replace(/\bfits?\b/i, '/1e9 h')
    .replace(/\bfpmh\b/i, '/1e6 h')
    .replace(/\bp\.a\.?$|\bper annum$/i, '/year')
    .replace(/\b(per(?! ?cent)|pro|je)\b/gi, '/')
    .replace(/(\p{L}+)\^?-1$/u, '/$1')
  const [above, below, ...more] = text.split('/')
  if (more.length > 0) return undefined
  const top = takeFactors(above)
  if (below === undefined) {
    if (top.rest === '') return { ...NO_MEASURE, power: top.power }
    const unit = unitCalled(top.rest, ownUnit)
    return unit === undefined ? undefined : { ...NO_MEASURE, power: top.power, unit }
  }
  const bottom = takeFactors(below)
  // 106 is what is left of 10⁶ when it is copied from a PDF.
  const [count = ''] = /^(?!10[1-9]\b)[1-9]\d*/.exec(bottom.power === 0 ? bottom.rest : '') ?? []
  const unit = unitCalled(bottom.rest.slice(count.length).trim(), ownUnit)
  // "per 10^-6 h" is a common slip for its opposite.
  if (top.rest !== '' || unit === undefined || bottom.power < 0) return undefined
  return { power: top.power - bottom.power, divisor: Number(count || 1), isRate: true, unit }
}

function takeFactors(text: string): { power: number; rest: string } {
  const rest = text.trim()
  const factor = rest.replace(/^[x×*·] ?/i, '')
  const first = leadingFactor(factor)
  if (first === undefined) return { power: 0, rest }
  const others = takeFactors(factor.slice(first.length).replace(/^ of /i, ''))
  return { power: first.power + others.power, rest: others.rest }
}

function leadingFactor(text: string): { power: number; length: number } | undefined {
  const raised = TEN_TO_THE.exec(text)
  if (raised !== null) return { power: Number(raised[1]), length: raised[0].length }
  const [digits] = ONE_AND_ZEROS.exec(text) ?? []
  if (digits !== undefined) return { power: digits.split('0').length - 1, length: digits.length }
  for (const [pattern, power] of POWERS) {
    const [word] = pattern.exec(text) ?? []
    if (word !== undefined) return { power, length: word.length }
  }
  return undefined
}

function unitCalled(words: string, ownUnit: string | undefined): string | undefined {
  if (sameUnit(words, ownUnit)) return ownUnit
  return knownUnit(words.replace(/^(operating|device)[ -]|\.$/gi, ''))
}

/** A number in its measure's unit. Moving the exponent is exact where multiplying is not. */
export function scaled(value: number, { power, divisor }: Measure): number {
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) + power}`) / divisor
}

export function sameMeasure(one: Measure, other: Measure): boolean {
  return (
    one.isRate === other.isRate &&
    scaled(1, one) === scaled(1, other) &&
    sameUnit(one.unit, other.unit)
  )
}

const LEADING_NUMBER = /^[+-]?[.,]?\d(?:[\d.,'’]| (?=\d{3}(?!\d)))*(?:e[+-]?\d+)?/i

/** "2.5 × 10⁻⁶/h" as "2.5e-6" and "/h". Undefined if it does not start with a number. */
export function splitNumber(printed: string): { digits: string; rest: string } | undefined {
  const text = plainSymbols(printed)
    .replace(/^10\^(?=[+-]?\d)/, '1e')
    .replace(/^([\d.,]+) ?(?:[x×*·] ?10\^|e)(?=[+-]?\d)/i, '$1e')
  const [digits] = LEADING_NUMBER.exec(text) ?? []
  return digits === undefined ? undefined : { digits, rest: text.slice(digits.length).trim() }
}

export type Dimension = 'time' | 'rate' | 'probability' | 'number'

/** Whether a value of that dimension can have the measure. */
export function suits(measure: Measure, dimension: Dimension): boolean {
  const { power, divisor, isRate, unit } = measure
  switch (dimension) {
    case 'time':
      return !isRate && power >= 0
    case 'rate':
      return isRate || sameMeasure(measure, NO_MEASURE)
    case 'number':
      return sameMeasure(measure, NO_MEASURE)
    case 'probability':
      return power <= 0 && divisor === 1 && (isRate ? unit === 'demands' : unit === undefined)
  }
}

export const EXAMPLES: Readonly<Record<Dimension, string>> = {
  time: '50000, "50000 h" or "2 million cycles"',
  rate: '2.5e-6, "50 FIT", "2.5 per million hours" or "0.02 per year"',
  probability: '0.003 or "0.3%"',
  number: '1.5'
}
