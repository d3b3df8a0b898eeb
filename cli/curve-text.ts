/** A curve for a person at a terminal: a small plot and a short table. */
import type { Curve } from '../reliability/curve.ts'
import { formatNumber, timeText } from '../library/number-text.ts'
import { formatTable } from './terminal.ts'

const COLUMNS = 60
const ROWS = 11
const LOWEST_DOT = 4 * ROWS - 1
const TABLE_ROWS = 11

/** A Braille character is two dots wide and four high. Its bit for each dot, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80]
]

const braille = (dots: number): string => (dots === 0 ? ' ' : String.fromCodePoint(0x2800 + dots))

export function plotText({ times, survival }: Curve, unit: string | undefined): string {
  const [first, last] = [times[0], times[times.length - 1]]
  // A very reliable system would be a flat line on an axis from 0 to 1.
  const drop = 1 - Math.min(...survival)
  const range = drop > 0.1 || drop === 0 ? 1 : 10 ** Math.max(-12, Math.ceil(Math.log10(drop)))
  const cells = Array.from({ length: ROWS }, () => new Array<number>(COLUMNS).fill(0))
  for (let x = 0, after = 1; x < 2 * COLUMNS; x++) {
    const time = first + ((last - first) * x) / (2 * COLUMNS - 1)
    while (after < times.length - 1 && times[after] < time) after++
    const share = (time - times[after - 1]) / (times[after] - times[after - 1])
    const value = survival[after - 1] + share * (survival[after] - survival[after - 1])
    const depth = Math.round(((1 - value) / range) * LOWEST_DOT)
    const y = Math.min(LOWEST_DOT, Math.max(0, depth))
    cells[y >> 2][x >> 1] |= DOTS[x & 1][y & 3]
  }
  const labels = cells.map((_, row) =>
    row % 5 === 0 ? formatNumber(1 - (range * row) / (ROWS - 1), 14) : ''
  )
  const margin = Math.max(...labels.map(label => label.length))
  const lines = cells.map((row, index) => {
    const label = labels[index]
    const axis = label === '' ? '│' : '┤'
    return `${label.padStart(margin)} ${axis}${row.map(braille).join('')}`.trimEnd()
  })
  const start = formatNumber(first)
  const end = timeText(last, unit)
  return [
    ...lines,
    `${' '.repeat(margin)} └${'─'.repeat(COLUMNS)}`,
    `${' '.repeat(margin + 2)}${start} ${end.padStart(COLUMNS - start.length - 1)}`
  ].join('\n')
}

/**
 * With `decimals`, only the digits that an encrypted run computes. Without, small failure
 * probabilities keep theirs.
 */
export function tableText(
  { times, survival, failure }: Curve,
  unit: string | undefined,
  decimals?: number,
  mostRows = TABLE_ROWS
): string {
  const shown = Math.min(mostRows, times.length)
  const indices = Array.from({ length: shown }, (_, row) =>
    Math.round((row * (times.length - 1)) / Math.max(1, shown - 1))
  )
  const failureText = (value: number): string => {
    if (decimals !== undefined) return value.toFixed(decimals)
    return value === 0 ? '0' : value.toExponential(3)
  }
  const headings = [unit === undefined ? 'time' : `time (${unit})`, 'survival', 'failure']
  const rows = indices.map(index => [
    formatNumber(times[index], 6),
    survival[index].toFixed(decimals ?? 6),
    failureText(failure[index])
  ])
  return formatTable([headings, ...rows], 0)
}

export function curveText(curve: Curve, unit: string | undefined, decimals?: number): string {
  const table = tableText(curve, unit, decimals)
  return curve.times.length < 2 ? table : `${plotText(curve, unit)}\n\n${table}`
}
