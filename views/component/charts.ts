/** One component's two figures: its data on probability paper, and its curve over its data. */
import { scaleLinear } from 'd3-scale'
import type { FamilyFit } from '../../reliability/goodness/fit-test.ts'
import type { PlottingPosition } from '../../reliability/goodness/product-limit.ts'
import { familyOf } from '../../reliability/inference/families.ts'
import { crossingAnywhere } from '../../reliability/inference/maximise.ts'
import { type Content, html, type Markup } from '../markup.ts'
import { formatNumber, percentText } from '../number-text.ts'
import { capitalised } from '../measure-words.ts'
import { type Axis, linearTimeAxis, logTimeAxis, plotFigure, rounded } from '../report/plot.ts'
import { ROUND_TIMES } from '../time-grid.ts'

export interface PlottedTest {
  /** The fit whose paper is used. */
  readonly fit: FamilyFit
  readonly positions: readonly PlottingPosition[]
  readonly suspensions: Float64Array
}

export interface PlottedCurve {
  readonly times: readonly number[]
  readonly failure: readonly number[]
  /** The upper confidence limit, where there is one. */
  readonly mostFailure?: readonly number[]
}

/** The shares failed that paper may have a line for, the most wanted first. */
const PAPER_SHARES = [
  0.1, 0.5, 0.9, 0.01, 0.99, 1e-3, 0.999, 1e-4, 1e-5, 1e-6, 1e-7, 0.05, 0.2, 0.02, 0.7, 0.3, 5e-3,
  2e-3, 5e-4, 2e-4
]
/** In percent of an axis. Closer marks would hide each other, and only make the page large. */
const LEAST_MARK_GAP = 1.2
const LEAST_TICK_GAP = 7
const MOST_TIME_TICKS = 7
/** What is left above a step that takes the last unit. Paper has no place for it. */
const NONE_LEFT = 1e-8

/** Of positions in order of time, those that stand apart from the one before. */
function apart(
  positions: readonly PlottingPosition[],
  x: Axis,
  topOf: (survival: number) => number
): Markup[] {
  const circles: Markup[] = []
  let last = [-Infinity, -Infinity]
  for (const { time, survival } of positions) {
    const [left, top] = [x.place(time), topOf(survival)]
    if (!(left <= 100) || Math.hypot(left - last[0], top - last[1]) < LEAST_MARK_GAP) continue
    circles.push(html`<circle class="data" cx="${rounded(left)}%" cy="${rounded(top)}%" r="3" />`)
    last = [left, top]
  }
  return circles
}

function suspensionMarks(times: Float64Array, x: Axis): Markup[] {
  const lefts = new Set(times.map(time => Math.round(2 * x.place(time)) / 2))
  return [...lefts]
    .filter(left => left >= 0 && left <= 100)
    .map(left => html`<line class="suspension" x1="${left}%" x2="${left}%" y1="97%" y2="100%" />`)
}

const dataKey = ({ positions, suspensions }: PlottedTest): Content => [
  positions.length > 0 && '○ Failures ',
  suspensions.length > 0 && ' ╵ Suspensions'
]

/** Paper has thousands of distinct heights at most, and finding each one takes a search. */
function heightsOnPaper({ method, shape, estimate }: FamilyFit): (survival: number) => number {
  if (method === 'exponential') return survival => -Math.log(survival)
  const family = familyOf(method, shape)
  const { logSurvival } = family.standard(estimate?.spread ?? family.fixedSpread ?? 1)
  const heights = new Map<number, number>()
  return survival => {
    const level = Math.round(500 * Math.log(-Math.log(survival))) / 500
    const height =
      heights.get(level) ?? crossingAnywhere(z => Math.log(Math.abs(logSurvival(z))) - level, 1e-6)
    heights.set(level, height)
    return height
  }
}

/** Over a few powers of ten, paper also has lines at 2 and 5 times each. */
function paperTimeAxis([first, last]: readonly number[]): Axis {
  const axis = logTimeAxis([first, last])
  const ticks = ROUND_TIMES.filter(time => time >= first && time <= last)
  return ticks.length >= 3 && ticks.length <= MOST_TIME_TICKS ? { ...axis, ticks } : axis
}

/** A family is a straight line on its own paper. The exponential's has plain time, and the others' its log. */
export function probabilityPlot(test: PlottedTest, unit: string | undefined): Markup {
  const { method, estimate } = test.fit
  const title = `${capitalised(method)} probability plot: share failed`
  const isLinear = method === 'exponential'
  const positions = test.positions.filter(
    ({ time, survival }) => (time > 0 || isLinear) && survival > NONE_LEFT && survival < 1
  )
  if (positions.length === 0)
    return html`<figure>
      <h2>Probability plot</h2>
      <p>There is no failure that it could show.</p>
    </figure>`

  const heightOf = heightsOnPaper(test.fit)
  const last = Math.max(positions[positions.length - 1].time, test.suspensions.at(-1) ?? 0) || 1
  const ends = isLinear ? [0, 1.05 * last] : [positions[0].time / 1.3, 1.3 * last]
  const x = isLinear ? linearTimeAxis(ends) : paperTimeAxis(ends)
  const most = positions.reduce((high, { survival }) => Math.max(high, survival), 0)
  const least = positions.reduce((low, { survival }) => Math.min(low, survival), 1)
  const bottom = isLinear ? 0 : heightOf(most ** 0.5)
  const top = heightOf(least ** (isLinear ? 1.2 : 1.8))
  const scale = scaleLinear([top, bottom], [0, 100])
  const place = (share: number): number => scale(heightOf(1 - share))
  const ticks: number[] = []
  for (const share of PAPER_SHARES) {
    const isClear = ticks.every(tick => Math.abs(place(tick) - place(share)) > LEAST_TICK_GAP)
    if (isClear && place(share) >= 0 && place(share) <= 100) ticks.push(share)
  }

  let line: Content = false
  if (estimate !== undefined) {
    const { location, spread } = estimate
    const heightAt = (time: number): number =>
      isLinear ? time / Math.exp(location) : (Math.log(time) - location) / spread
    const points = ends.map(time => [rounded(x.place(time)), rounded(scale(heightAt(time)))])
    line = html`<svg width="100" height="100" class="clipped">
      <polyline class="result" points="${points.join(' ')}" />
    </svg>`
  }
  return plotFigure({
    title,
    x,
    y: { place, ticks, label: percentText },
    unit,
    backdrop: false,
    lines: line,
    marks: [
      apart(positions, x, survival => scale(heightOf(survival))),
      suspensionMarks(test.suspensions, x)
    ],
    key: [line !== false && html`<span class="result">Maximum likelihood</span> `, dataKey(test)]
  })
}

export function contributionChart(
  { times, failure, mostFailure }: PlottedCurve,
  test: PlottedTest | undefined,
  unit: string | undefined,
  confidence: number
): Markup {
  const x = linearTimeAxis([times[0], times[times.length - 1]])
  const positions = test?.positions ?? []
  const ofCurve = Math.max(1e-9, ...(mostFailure ?? failure))
  const drop = positions.reduce((most, { survival }) => Math.max(most, 1 - survival), ofCurve)
  const scale = scaleLinear([1, 1 - Math.min(1, drop)], [0, 100]).nice(5)
  const y = { place: scale, ticks: scale.ticks(5), label: (tick: number) => formatNumber(tick, 12) }
  const line = (name: string, values: readonly number[]): Markup => {
    const points = times.map((time, index) =>
      [x.place(time), scale(1 - values[index])].map(rounded)
    )
    return html`<polyline class="${name}" points="${points.join(' ')}" />`
  }
  return plotFigure({
    title: 'What this type contributes: survival',
    x,
    y,
    unit,
    backdrop: false,
    lines: [mostFailure !== undefined && line('bound', mostFailure), line('result', failure)],
    marks: test !== undefined && [apart(positions, x, scale), suspensionMarks(test.suspensions, x)],
    key: [
      html`<span class="result">Contribution</span> `,
      mostFailure !== undefined &&
        html`<span class="bound">${percentText(confidence)} lower bound</span> `,
      test !== undefined && dataKey(test)
    ]
  })
}
