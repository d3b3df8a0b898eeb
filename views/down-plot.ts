/** What the terminal and the report draw of the chance of being down, which may rise and fall. */
import type { Curve } from '../reliability/curve.ts'
import type { GridReach } from '../reliability/reach.ts'
import { formatNumber, formatSmall, timeText } from './number-text.ts'
import type { Facts } from './outcome.ts'
import { type Outline, type Point, sawtoothOf } from './sawtooth.ts'
import { curveUntil } from './shown-curve.ts'
import { isLogSpaced } from './time-grid.ts'

const MOST_STEPS = 6
const LEAST_TOP = 1e-30

export interface DownPlot extends Outline, GridReach {
  /** The ends of the axis of time. */
  readonly from: number
  readonly to: number
  readonly isLog: boolean
  /** From 0 to the top of the other axis. */
  readonly ticks: readonly number[]
  readonly label: (value: number) => string
  /** The two ends of its line, if there is one. */
  readonly average: readonly Point[]
  /** It holds at each time by itself, so its points are never joined. */
  readonly bound: readonly Point[]
  readonly notes: readonly string[]
}

export const needsDownPlot = ({ measure, detail }: Facts): boolean =>
  measure !== 'survival' || detail !== undefined

/** Only a known average says whether its nodes past the supported times are extrapolated. */
export function plottedCurve(facts: Facts): Curve {
  const { detail, average, supportedUntil } = facts
  return detail && average ? detail : curveUntil(detail ?? facts, supportedUntil)
}

/** The nodes of the average may lie past the last time, or between it and the end of the data. */
export function plottedReach(facts: Facts): GridReach {
  const { supportedUntil, testedUntil, isAverageExtrapolated } = facts
  const end = plottedCurve(facts).times.at(-1) ?? null
  const isAllTested = testedUntil === supportedUntil && isAverageExtrapolated !== true
  return { supportedUntil: end, testedUntil: isAllTested ? end : testedUntil }
}

const pointsOf = ({ times, failure }: Curve): Point[] =>
  times.map((time, index) => ({ time, value: failure[index] }))

/** The axis must not magnify the noise of encryption. */
function ticksOver(points: readonly Point[], errorBound: number): number[] {
  const highest = points.reduce((most, { value }) => Math.max(most, value), 10 * errorBound)
  const needed = highest === 0 ? 1 : Math.min(1, Math.max(LEAST_TOP, highest))
  const decade = 10 ** Math.floor(Math.log10(needed / MOST_STEPS))
  const step = decade * ([1, 2, 5].find(digit => digit * decade * MOST_STEPS >= needed) ?? 10)
  return Array.from({ length: Math.ceil(needed / step - 1e-9) + 1 }, (_, index) => index * step)
}

function notesOn({ hasBand }: Outline, facts: Facts): string[] {
  const { isProofTested, average, times, unit } = facts
  const notes = hasBand ? ['A filled band spans teeth too close to draw apart.'] : []
  if (!isProofTested) return notes
  const missed = 'between the times are missed'
  if (average === undefined)
    notes.push(`Peaks ${missed}. With "average" in the chain file they are drawn.`)
  else if (average !== null && average.until < times[times.length - 1])
    notes.push(`Past ${timeText(average.until, unit, 6)}, teeth ${missed}.`)
  return notes
}

/** The plot has room for `mostTeeth` across its width. The data must reach one of the times. */
export function downPlot(facts: Facts, mostTeeth: number): DownPlot {
  const { times, average, errorBound, isProofTested } = facts
  // Tests come at even intervals, which a log axis would crowd together.
  const isLog = !isProofTested && isLogSpaced(times)
  const curve = plottedCurve(facts)
  const from = average && !isLog ? 0 : times[0]
  const to = Math.max(times[times.length - 1], curve.times.at(-1) ?? 0, average?.until ?? 0)
  const points = pointsOf(curve).filter(({ time }) => time >= from)
  const outline = isProofTested
    ? sawtoothOf(points, 2 * errorBound + Number.EPSILON, (to - from) / mostTeeth)
    : { upper: points, lower: points, hasBand: false }
  const { bound } = curveUntil(facts, facts.supportedUntil)
  const boundPoints = bound === undefined ? [] : pointsOf(bound)
  const averageLine =
    average && average.until > from
      ? [from, average.until].map(time => ({ time, value: average.failure }))
      : []
  const ticks = ticksOver([...points, ...boundPoints, ...averageLine], errorBound)
  const { supportedUntil, testedUntil } = plottedReach(facts)
  // The last node of a known average stops just short of the end that the data reach.
  const widened = (limit: number | null): number | null =>
    average && limit === supportedUntil ? Math.max(limit ?? 0, average.until) : limit
  return {
    ...outline,
    supportedUntil: widened(supportedUntil),
    testedUntil: widened(testedUntil),
    from,
    to,
    isLog,
    ticks,
    label: ticks[1] < 0.01 ? formatSmall : formatNumber,
    average: averageLine,
    bound: boundPoints,
    notes: notesOn(outline, facts)
  }
}
