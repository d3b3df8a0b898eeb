/** A curve for a person at a terminal: a small plot and a short table. */
import { formatNumber, percentText, timeText } from '../library/number-text.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import { isLogSpaced } from './report/time-grid.ts'
import { isExtrapolated, type Setting, valueTable } from './report/value-table.ts'
import { formatTable } from './terminal.ts'

const COLUMNS = 60
const ROWS = 11
const LOWEST_DOT = 4 * ROWS - 1
const LAST_DOT = 2 * COLUMNS - 1
const BOUND_DOT_EVERY = 3

/** A Braille character is two dots wide and four high. Its bit for each dot, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80]
]

const braille = (dots: number): string => (dots === 0 ? ' ' : String.fromCodePoint(0x2800 + dots))

/** `places` are those of the times, in dots from the left. The axis goes down by `range` from 1. */
function plotRows(
  { survival, bound }: BoundedCurve,
  places: readonly number[],
  range: number
): string[] {
  const cells = Array.from({ length: ROWS }, () => new Array<number>(COLUMNS).fill(0))
  const draw = (x: number, value: number): void => {
    const depth = Math.round(((1 - value) / range) * LOWEST_DOT)
    const y = Math.min(LOWEST_DOT, Math.max(0, depth))
    cells[y >> 2][x >> 1] |= DOTS[x & 1][y & 3]
  }
  for (let x = 0, after = 1; x <= LAST_DOT; x++) {
    while (after < places.length - 1 && places[after] < x) after++
    const share = (x - places[after - 1]) / (places[after] - places[after - 1])
    draw(x, survival[after - 1] + share * (survival[after] - survival[after - 1]))
    if (bound !== undefined && x % BOUND_DOT_EVERY === 0) draw(x, bound.survival[after])
  }
  return cells.map(row => row.map(braille).join(''))
}

function plotKey({ times, bound }: BoundedCurve, setting: Setting): string[] {
  const { confidence, testedUntil, unit } = setting
  const key = isLogSpaced(times) ? ['Time is on a log scale.'] : []
  if (bound !== undefined && confidence !== undefined)
    key.push(`Dotted: the ${percentText(confidence)} lower bound.`)
  if (isExtrapolated(times[times.length - 1], setting)) {
    const where =
      typeof testedUntil === 'number' ? `past ${timeText(testedUntil, unit)}` : 'throughout'
    key.push(`Extrapolated (┄) ${where}.`)
  }
  return key
}

export function plotText(
  curve: BoundedCurve,
  unit: string | undefined,
  setting: Setting = {}
): string {
  const { times, survival, bound } = curve
  const [first, last] = [times[0], times[times.length - 1]]
  const scaled = isLogSpaced(times) ? Math.log : (time: number): number => time
  const places = times.map(
    time => (LAST_DOT * (scaled(time) - scaled(first))) / (scaled(last) - scaled(first))
  )
  // A very reliable system would be a flat line on an axis from 0 to 1.
  const drop = 1 - Math.min(...(bound?.survival ?? survival))
  const range = drop > 0.1 || drop === 0 ? 1 : 10 ** Math.max(-12, Math.ceil(Math.log10(drop)))
  const rows = plotRows(curve, places, range)
  const labels = rows.map((_, row) =>
    row % 5 === 0 ? formatNumber(1 - (range * row) / (ROWS - 1), 14) : ''
  )
  const margin = Math.max(...labels.map(label => label.length))
  const lines = rows.map((row, index) => {
    const label = labels[index]
    const axis = label === '' ? '│' : '┤'
    return `${label.padStart(margin)} ${axis}${row}`.trimEnd()
  })
  const lastTested = places.findLast((_, index) => !isExtrapolated(times[index], setting)) ?? 0
  const start = formatNumber(first)
  const end = timeText(last, unit)
  const indent = ' '.repeat(margin + 2)
  return [
    ...lines,
    `${' '.repeat(margin)} └${'─'.repeat(Math.round(lastTested / 2 + 0.25)).padEnd(COLUMNS, '┄')}`,
    `${indent}${start} ${end.padStart(COLUMNS - start.length - 1)}`,
    ...plotKey(curve, setting).map(line => `${indent}${line}`)
  ].join('\n')
}

export function curveText(curve: BoundedCurve, setting: Setting): string {
  if (curve.times.length === 0)
    return 'There is no curve to show: the data reach none of the times.'
  const table = formatTable(valueTable(curve, setting), 0)
  return curve.times.length < 2 ? table : `${plotText(curve, setting.unit, setting)}\n\n${table}`
}
