/** A curve for a person at a terminal: a small plot and a short table. */
import type { Curve } from '../reliability/curve.ts'
import { formatNumber } from '../library/number-text.ts'
import { formatTable } from './terminal.ts'

const COLUMNS = 60
const ROWS = 11
const TABLE_ROWS = 11

/** A Braille character is two dots wide and four high. Its bit for each dot, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80]
]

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
    const y = Math.min(
      4 * ROWS - 1,
      Math.max(0, Math.round(((1 - value) / range) * (4 * ROWS - 1)))
    )
    cells[y >> 2][x >> 1] |= DOTS[x & 1][y & 3]
  }
  const labels = cells.map((_, row) =>
    row % 5 === 0 ? formatNumber(1 - (range * row) / (ROWS - 1), 14) : ''
  )
  const margin = Math.max(...labels.map(label => label.length))
  const lines = cells.map((row, index) =>
    `${labels[index].padStart(margin)} ${labels[index] === '' ? '│' : '┤'}${row.map(dots => (dots === 0 ? ' ' : String.fromCodePoint(0x2800 + dots))).join('')}`.trimEnd()
  )
  const start = formatNumber(first)
  const end = `${formatNumber(last)}${unit === undefined ? '' : ` ${unit}`}`
  return [
    ...lines,
    `${' '.repeat(margin)} └${'─'.repeat(COLUMNS)}`,
    `${' '.repeat(margin + 2)}${start} ${end.padStart(COLUMNS - start.length - 1)}`
  ].join('\n')
}

/** With `decimals`, only the digits that an encrypted run computes. Without, small failure probabilities keep theirs. */
export function tableText(
  { times, survival, failure }: Curve,
  unit: string | undefined,
  decimals?: number,
  mostRows = TABLE_ROWS
): string {
  const shown = Math.min(mostRows, times.length)
  const rows = Array.from({ length: shown }, (_, row) =>
    Math.round((row * (times.length - 1)) / Math.max(1, shown - 1))
  ).map(time => [
    formatNumber(times[time], 6),
    survival[time].toFixed(decimals ?? 6),
    decimals === undefined
      ? failure[time] === 0
        ? '0'
        : failure[time].toExponential(3)
      : failure[time].toFixed(decimals)
  ])
  return formatTable(
    [[unit === undefined ? 'time' : `time (${unit})`, 'survival', 'failure'], ...rows],
    0
  )
}

export function curveText(curve: Curve, unit: string | undefined, decimals?: number): string {
  const table = tableText(curve, unit, decimals)
  return curve.times.length < 2 ? table : `${plotText(curve, unit)}\n\n${table}`
}
