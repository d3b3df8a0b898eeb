// The one table of factors, such as "k", "10^6" and "%", and the ways to find one in a text.

/** Each is a power of ten. */
const SHARES: ReadonlyArray<readonly [power: number, RegExp]> = [
  [-6, /(?<![a-z])d?ppm(?![a-z])|(parts )?per (million|1,000,000|10\^6|1e6)( units| parts)?/i],
  [-3, /‰|p(er|ro)[ -]?mille?|per (thousand|1[,. ]?000(?![,. ]?\d))( units| parts)?/i],
  [-2, /%|per[ _-]?cent(?!ile)(age)?|pct|prozent|pour ?cent(age)?|per 100(?![,. ]?\d)( units)?/i]
]
const MULTIPLES: ReadonlyArray<readonly [power: number, RegExp]> = [
  [2, /^hundreds?\b/i],
  [3, /^((thou(sands?)?|tausend|tsd)\b|(kilo|1?k)(?=\b|h|cyc)|000\b)/i],
  [6, /^(million(s|en)?\b|mio\b\.?|mn\b|mega(?=\b|h|cyc))/i],
  // Alone, M could be minutes, months or miles.
  [6, /^M(?= ?(h|H|cyc))/],
  [9, /^billions?\b/i]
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

/** The product of the factors with which a text starts, as a power of ten, and what follows. */
export function takeFactors(text: string): { power: number; rest: string } {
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
  for (const [power, pattern] of [...SHARES, ...MULTIPLES]) {
    const match = pattern.exec(text)
    if (match?.index === 0) return { power, length: match[0].length }
  }
  return undefined
}

/** The power of ten of a per cent, per mille or ppm anywhere in a text. */
export const shareIn = (text: string): number | undefined =>
  SHARES.find(([, pattern]) => pattern.test(text))?.[0]

export const withoutShares = (text: string): string =>
  SHARES.reduce((rest, [, pattern]) => rest.replace(pattern, ' '), text)

/** Moving the exponent is exact where multiplying is not: 99.9% is the same number as 0.999. */
export function shifted(value: number, power: number): number {
  if (power === 0) return value
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) + power}`)
}
