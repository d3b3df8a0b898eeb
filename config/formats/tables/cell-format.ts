// What a workbook's number format makes of a stored number (ECMA-376, 18.8.30 and 18.8.31).
import { divisorOfFormat, wordsOfFormat } from './format-words.ts'

type Kind = 'number' | 'percent' | 'percentSign' | 'date' | 'clock' | 'duration'
export interface CellFormat {
  readonly kind: Kind
  readonly words: string
  readonly divisor: number
}

const DAY_MS = 86_400_000
const HOUR_MS = 3_600_000
/** Right from March 1900 on: Excel counts a 29 February in that year. */
const ZERO_1900 = Date.UTC(1899, 11, 30)
const ZERO_1904 = Date.UTC(1904, 0, 1)
/** Ranges of the built-in formats, which a file gives by number alone. The first match counts. */
const BUILT_IN: ReadonlyArray<[first: number, last: number, Kind]> = [
  [9, 10, 'percent'],
  [46, 46, 'duration'],
  [18, 21, 'clock'],
  [32, 33, 'clock'],
  [45, 47, 'clock'],
  [14, 22, 'date'],
  [27, 36, 'date'],
  [50, 58, 'date']
]

export function cellFormat(id: number, code: string | undefined): CellFormat {
  if (code === undefined) {
    const kind = BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number'
    return { kind, words: '', divisor: 1 }
  }
  const kind = kindOf(code)
  const words = wordsOfFormat(code)
  if (kind === 'number' && words === '%') return { kind: 'percentSign', words: '', divisor: 1 }
  if (kind !== 'number' && kind !== 'percent') return { kind, words: '', divisor: 1 }
  return { kind, words, divisor: divisorOfFormat(code) }
}

function kindOf(code: string): Kind {
  // Quoted text, escaped characters and [colours] say nothing of the value; [h] does.
  const symbols = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '')
  if (/\[[hms]+\]/i.test(symbols)) return 'duration'
  if (/[yd]/i.test(symbols)) return 'date'
  if (/[hs]/i.test(symbols)) return 'clock'
  if (/m/i.test(symbols)) return 'date'
  return symbols.includes('%') ? 'percent' : 'number'
}

/** The number as text, with all its digits. */
export function numberText(value: number, kind: Kind, countsFrom1904: boolean): string {
  if (kind === 'number') return String(value)
  if (kind === 'percentSign') return `${value}%`
  if (kind === 'percent') return `${Number((100 * value).toPrecision(15))}%`
  // A clock hides whole days, so only the owner knows whether they count.
  if (kind === 'duration' || (kind === 'clock' && value < 1)) return durationText(value)
  const zero = countsFrom1904 ? ZERO_1904 : ZERO_1900 + (value < 60 ? DAY_MS : 0)
  return dateText(zero + Math.round(value * DAY_MS))
}

/** 2024-06-30, or 2024-06-30T14:30:00. */
function dateText(milliseconds: number): string {
  const iso: string | null = new Date(milliseconds).toJSON()
  return iso?.replace(/(T00:00:00)?\.000Z$|Z$/, '') ?? '#NUM!'
}

/** 1234:30:00, whichever parts the format shows. */
function durationText(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * DAY_MS)
  if (!Number.isSafeInteger(milliseconds)) return '#NUM!'
  const hours = Math.floor(milliseconds / HOUR_MS)
  const rest = new Date(milliseconds % HOUR_MS).toISOString().slice('1970-01-01T00'.length, -1)
  return `${days < 0 ? '-' : ''}${hours}${rest.replace('.000', '')}`
}
