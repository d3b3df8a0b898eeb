/** A curve for a person at a terminal: a small plot and a short table. */
import type { BoundedCurve } from '../reliability/bound.ts'
import { type DownPlot, downPlot, needsDownPlot, plottedCurve } from '../views/down-plot.ts'
import { capitalised, MEASURE_WORDS } from '../views/measure-words.ts'
import { formatNumber, percentText, timeText } from '../views/number-text.ts'
import type { Facts } from '../views/outcome.ts'
import type { Point } from '../views/sawtooth.ts'
import { curveUntil } from '../views/shown-curve.ts'
import { isLogSpaced } from '../views/time-grid.ts'
import { isExtrapolated, type Setting, valueTable } from '../views/value-table.ts'
import { formatTable } from './terminal.ts'

const COLUMNS = 60
const ROWS = 11
const LOWEST_DOT = 4 * ROWS - 1
const LAST_DOT = 2 * COLUMNS - 1
const BOUND_DOT_EVERY = 3
const MOST_TEETH = 25

/** A Braille character is two dots wide and four high. Its bit for each dot, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80]
]

const braille = (dots: number): string => (dots === 0 ? ' ' : String.fromCodePoint(0x2800 + dots))

/** For each column of dots, the rows that are inked, counted from the top. */
type Ink = Set<number>[]

interface Frame {
  readonly from: number
  readonly to: number
  readonly isLog: boolean
  /** The axis is solid as far as this. */
  readonly testedUntil: number | null
  readonly unit: string | undefined
  /** Is given a share of the way down the axis. */
  readonly label: (depth: number) => string
  readonly key: readonly string[]
}

const blankInk = (): Ink => Array.from({ length: LAST_DOT + 1 }, () => new Set())

const rowAt = (depth: number): number =>
  Math.min(LOWEST_DOT, Math.max(0, Math.round(depth * LOWEST_DOT)))

/** In dots from the left. */
function placeOf(time: number, { from, to, isLog }: Pick<Frame, 'from' | 'to' | 'isLog'>): number {
  const scaled = isLog ? Math.log : (value: number): number => value
  return (LAST_DOT * (scaled(time) - scaled(from))) / (scaled(to) - scaled(from))
}

function keyOf({ isLog, testedUntil, unit, key }: Frame, isPartlyExtrapolated: boolean): string[] {
  const where = testedUntil === null ? 'throughout' : `past ${timeText(testedUntil, unit)}`
  return [
    ...(isLog ? ['Time is on a log scale.'] : []),
    ...key,
    ...(isPartlyExtrapolated ? [`Extrapolated (┄) ${where}.`] : [])
  ]
}

function framed(ink: Ink, frame: Frame): string {
  const { from, to, testedUntil, unit } = frame
  const cells = Array.from({ length: ROWS }, () => new Array<number>(COLUMNS).fill(0))
  for (const [x, rows] of ink.entries())
    for (const y of rows) cells[y >> 2][x >> 1] |= DOTS[x & 1][y & 3]
  const labels = cells.map((_, row) => (row % 5 === 0 ? frame.label(row / (ROWS - 1)) : ''))
  const margin = Math.max(...labels.map(label => label.length))
  const lines = cells.map((row, index) => {
    const label = labels[index]
    const axis = label === '' ? '│' : '┤'
    return `${label.padStart(margin)} ${axis}${row.map(braille).join('')}`.trimEnd()
  })
  const lastTested = testedUntil === null ? 0 : placeOf(Math.min(to, testedUntil), frame)
  const start = formatNumber(from)
  const end = timeText(to, unit)
  const indent = ' '.repeat(margin + 2)
  return [
    ...lines,
    `${' '.repeat(margin)} └${'─'.repeat(Math.round(lastTested / 2 + 0.25)).padEnd(COLUMNS, '┄')}`,
    `${indent}${start} ${end.padStart(COLUMNS - start.length - 1)}`,
    ...keyOf(frame, isExtrapolated(to, frame)).map(line => `${indent}${line}`)
  ].join('\n')
}

/** `places` are those of the times. The axis goes down by `range` from 1. */
function survivalInk({ survival, bound }: BoundedCurve, places: number[], range: number): Ink {
  const ink = blankInk()
  for (let x = 0, after = 1; x <= LAST_DOT; x++) {
    while (after < places.length - 1 && places[after] < x) after++
    const share = (x - places[after - 1]) / (places[after] - places[after - 1])
    const value = survival[after - 1] + share * (survival[after] - survival[after - 1])
    ink[x].add(rowAt((1 - value) / range))
    if (bound !== undefined && x % BOUND_DOT_EVERY === 0)
      ink[x].add(rowAt((1 - bound.survival[after]) / range))
  }
  return ink
}

/** A survival curve, which never rises. */
export function plotText(
  curve: BoundedCurve,
  unit: string | undefined,
  { confidence, testedUntil = Infinity }: Setting = {}
): string {
  const { times, survival, bound } = curve
  const axis = { from: times[0], to: times[times.length - 1], isLog: isLogSpaced(times) }
  const places = times.map(time => placeOf(time, axis))
  // A very reliable system would be a flat line on an axis from 0 to 1.
  const drop = 1 - Math.min(...(bound?.survival ?? survival))
  const range = drop > 0.1 || drop === 0 ? 1 : 10 ** Math.max(-12, Math.ceil(Math.log10(drop)))
  const label = (depth: number): string => formatNumber(1 - range * depth, 14)
  const key = bound && confidence ? [`Dotted: the ${percentText(confidence)} lower bound.`] : []
  return framed(survivalInk(curve, places, range), { ...axis, testedUntil, unit, label, key })
}

/** Inks all that the curve passes through in each column, so that no tooth falls between two. */
function downInk(plot: DownPlot, top: number): Ink {
  const dotOf = ({ time, value }: Point): { x: number; y: number } => ({
    x: Math.round(placeOf(time, plot)),
    y: rowAt(1 - value / top)
  })
  const ink = blankInk()
  for (const edge of [plot.upper.map(dotOf), plot.lower.map(dotOf)]) {
    for (const [index, end] of edge.entries()) {
      const start = edge[Math.max(0, index - 1)]
      const steps = Math.max(1, end.x - start.x, Math.abs(end.y - start.y))
      for (let step = 0; step <= steps; step++) {
        const along = (key: 'x' | 'y'): number =>
          Math.round(start[key] + ((end[key] - start[key]) * step) / steps)
        ink[along('x')].add(along('y'))
      }
    }
  }
  for (const rows of ink) {
    const [highest, lowest] = [Math.min(...rows), Math.max(...rows)]
    for (let y = highest; y < lowest; y++) rows.add(y)
  }
  const average = plot.average.map(dotOf).at(-1)
  for (let x = 0; average !== undefined && x <= average.x; x++) {
    // In a band, the line is a gap.
    const isInBand = plot.hasBand && ink[x].has(average.y)
    if (isInBand) ink[x].delete(average.y)
    else if (x % 4 < 2) ink[x].add(average.y)
  }
  for (const { x, y } of plot.bound.map(dotOf)) ink[x].add(y)
  return ink
}

function downPlotText(facts: Facts): string {
  const { measure, unit, confidence = 0 } = facts
  const plot = downPlot(facts, MOST_TEETH)
  const top = plot.ticks[plot.ticks.length - 1]
  const key = [
    plot.average.length > 0 && 'The level line is the mean.',
    plot.bound.length > 0 && `Dots: the ${percentText(confidence)} upper bound at each time.`,
    ...plot.notes
  ].filter(line => line !== false)
  const label = (depth: number): string => plot.label(top * (1 - depth))
  const to = plot.supportedUntil ?? plot.to
  const picture = framed(downInk({ ...plot, to }, top), { ...plot, to, unit, label, key })
  return `${capitalised(MEASURE_WORDS[measure].chanceOfDown)}\n${picture}`
}

export function curveText(facts: Facts): string {
  const curve = curveUntil(facts, facts.supportedUntil)
  if (curve.times.length === 0)
    return 'There is no curve to show: the data reach none of the times.'
  const table = formatTable(valueTable(curve, facts), 0)
  if (plottedCurve(facts).times.length < 2) return table
  const plot = needsDownPlot(facts) ? downPlotText(facts) : plotText(curve, facts.unit, facts)
  return `${plot}\n\n${table}`
}
