// What is printed after a number or in a header: "FIT", "per 10^6 h", "million cycles", "%".
import { knownUnit, sameUnit } from '../units.ts'
import { plainSymbols, shifted, takeFactors } from './factors.ts'

export interface Measure {
  /** The number is to be multiplied by 10 to this power, and divided by `divisor`. */
  readonly power: number
  readonly divisor: number
  /** Whether it is so many in each `unit`. */
  readonly isRate: boolean
  readonly unit?: string
}

export const NO_MEASURE: Measure = { power: 0, divisor: 1, isRate: false }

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
  // "per 10^-6 h" is often written for its opposite.
  if (top.rest !== '' || unit === undefined || bottom.power < 0) return undefined
  return { power: top.power - bottom.power, divisor: Number(count || 1), isRate: true, unit }
}

function unitCalled(words: string, ownUnit: string | undefined): string | undefined {
  if (sameUnit(words, ownUnit)) return ownUnit
  return knownUnit(words.replace(/^(operating|device)[ -]|\.$/gi, ''))
}

/** A number in its measure's unit. */
export const scaled = (value: number, { power, divisor }: Measure): number =>
  shifted(value, power) / divisor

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
