import { refusal } from '../reliability/diagnostic.ts'
import { quote } from './formats/wording.ts'

const DAY = 86_400_000
/** The Julian year. A month is a twelfth of it. */
const YEAR = 365.25 * DAY

/**
 * Each unit's name, its other spellings (singular), and its length in milliseconds if it is a time.
 */
const UNITS: ReadonlyArray<readonly [name: string, spellings: string, milliseconds?: number]> = [
  ['milliseconds', 'ms msec', 1],
  ['seconds', 's sec sekunde sekunden seconde segundo', 1000],
  ['minutes', 'min minuten minuto', 60_000],
  ['hours', 'h hr std stunde stunden betriebsstunden heure hora', 3_600_000],
  ['days', 'd tage jour dia', DAY],
  ['weeks', 'w wk woche wochen semaine semana', 7 * DAY],
  ['months', 'mo mon mth monat monate mois meses', YEAR / 12],
  ['years', 'y yr a jahr jahre ans annee anos', YEAR],
  ['cycles', 'cyc zyklen zyklus ciclo lastwechsel'],
  ['km', 'kilometre kilometer'],
  ['miles', 'mi'],
  ['metres', 'meter'],
  ['revolutions', 'rev umdrehungen'],
  ['operations', 'ops'],
  ['actuations', ''],
  ['demands', ''],
  ['landings', '']
]
const NAMES = new Map<string, string>()
for (const [name, spellings] of UNITS) {
  const singular = name.replace(/s$/, '')
  const others = spellings.match(/\S+/g) ?? []
  for (const spelling of [name, singular, ...others]) NAMES.set(spelling, name)
}
const LENGTHS = new Map(UNITS.map(([name, , milliseconds]) => [name, milliseconds]))

/** The usual name of a unit that is known here, from one word in any case. */
export function knownUnit(word: string): string | undefined {
  const plain = word.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '')
  return NAMES.get(plain) ?? (plain.length > 2 ? NAMES.get(plain.replace(/s$/, '')) : undefined)
}

function normalise(unit: string): string {
  const words = unit
    .normalize('NFKC')
    .replace(/(?<=\p{L})\(s\)|\.(?!\d)/giu, '')
    .split(/[\s_-]+/)
    .filter(word => word !== '')
  const singular = (word: string): string => word.replace(/(?<=ch|sh|ss|x)es$|(?<=.[^s])s$/, '')
  return words.map(word => knownUnit(word) ?? singular(word.toLowerCase())).join(' ')
}

/**
 * Whether two units differ in spelling at most. A unit that is not stated equals only another that
 * is not.
 */
export function sameUnit(one: string | undefined, other: string | undefined): boolean {
  return one === undefined || other === undefined
    ? one === other
    : normalise(one) === normalise(other)
}

export const CONVERTIBLE_UNITS =
  'Milliseconds, seconds, minutes, hours, days, weeks, months ' +
  'and years are converted. Any other unit must be the same on both sides.'

/** Undefined if the one unit cannot be converted to the other. */
export function convertTime(time: number, fromUnit: string, toUnit: string): number | undefined {
  const names = [fromUnit, toUnit].map(normalise)
  if (names[0] === names[1]) return time
  const [from, to] = names.map(name => LENGTHS.get(name))
  if (from === undefined || to === undefined) return undefined
  return withoutRoundingError(from > to ? time * (from / to) : time / (to / from))
}

export function convertRate(rate: number, fromUnit: string, toUnit: string): number | undefined {
  return convertTime(rate, toUnit, fromUnit)
}

/**
 * The chain's times in the unit of some data. A refusal has no place, and calls the two sides what
 * `sides` calls them.
 */
export function convertTimes(
  times: readonly number[],
  chainUnit: string | undefined,
  dataUnit: string | undefined,
  sides = { times: 'the chain', data: 'the component' }
): readonly number[] {
  if (chainUnit === undefined) {
    if (dataUnit === undefined) return times
    const problem = `${sides.data} is in ${quote(dataUnit)}, but ${sides.times} states no unit`
    const hint = `Add "unit:" to ${sides.times}, with the unit of its times.`
    throw refusal('no-chain-unit', problem, hint)
  }
  const timesAreIn = `${sides.times}'s times are in ${quote(chainUnit)}`
  if (dataUnit === undefined) {
    const hint = `Add "unit:" to ${sides.data}, with the unit of its own data.`
    throw refusal('no-unit', `${timesAreIn}, but ${sides.data} states no unit`, hint)
  }
  const names = [chainUnit, dataUnit].map(normalise)
  if (names.includes('m')) {
    const problem = 'the unit "m" could be minutes, months, metres or miles'
    throw refusal('ambiguous-unit', problem, 'Write the unit in full.')
  }
  if (names[0] === names[1]) return times
  if (convertTime(1, chainUnit, dataUnit) === undefined) {
    const units = `${timesAreIn} and ${sides.data}'s in ${quote(dataUnit)}`
    throw refusal('units-differ', `${units}, which cannot be converted`, CONVERTIBLE_UNITS)
  }
  const converted = times.map(time => convertTime(time, chainUnit, dataUnit) ?? NaN)
  if (converted.every(Number.isFinite)) return converted
  const problem = `${sides.times}'s times are too large to convert to ${quote(dataUnit)}`
  throw refusal('out-of-range', problem, 'Use earlier times.')
}

/**
 * A lifetime equal to t has failed by t, so a product that misses a short decimal by its last bits
 * must be that decimal.
 */
function withoutRoundingError(time: number): number {
  const short = Number(time.toPrecision(14))
  return Math.abs(short - time) <= 4 * Number.EPSILON * time ? short : time
}
