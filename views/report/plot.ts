/**
 * A figure's frame and axes. Positions are percentages, so that a figure fits any width while its
 * text keeps its size.
 */
import { scaleLinear, scaleLog } from 'd3-scale'
import { type Content, html, type Markup } from '../markup.ts'
import { formatNumber } from '../number-text.ts'

export interface Axis {
  readonly place: (value: number) => number
  readonly ticks: readonly number[]
  readonly label: (value: number) => string
  readonly isLog?: true
}

const MOST_TIME_STEPS = 5
/** In characters. */
const WIDEST_MARGIN = 16

/** Room for the labels of each length. The node's own page allows no style attribute. */
export const MARGIN_STYLE: Markup = {
  source: Array.from(
    { length: WIDEST_MARGIN + 1 },
    (_, margin) => `.plot.margin-${margin}{margin-left:${margin}ch}`
  ).join('')
}

export const rounded = (position: number): string => position.toFixed(2)

function timeTick(time: number): string {
  const isLong = time >= 1e6 || (time > 0 && time < 1e-3)
  return isLong ? Number(time.toPrecision(12)).toExponential() : formatNumber(time, 12)
}

export function linearTimeAxis(ends: readonly number[]): Axis {
  const scale = scaleLinear(ends, [0, 100])
  const longLabels = scale.ticks(5).some(tick => timeTick(tick).length > 4)
  return { place: scale, ticks: scale.ticks(longLabels ? 3 : 5), label: timeTick }
}

export function logTimeAxis(ends: readonly number[]): Axis {
  const [low, high] = [Math.ceil(Math.log10(ends[0])), Math.floor(Math.log10(ends[1]))]
  const stride = Math.max(1, Math.ceil((high - low) / MOST_TIME_STEPS))
  const count = Math.floor((high - low) / stride) + 1
  const decades = Array.from({ length: count }, (_, step) => 10 ** (low + step * stride))
  const ticks = count >= 2 ? decades : linearTimeAxis(ends).ticks
  return { place: scaleLog(ends, [0, 100]), ticks, label: timeTick, isLog: true }
}

interface Plot {
  readonly title: string
  readonly x: Axis
  readonly y: Axis
  readonly unit?: string
  readonly backdrop: Content
  /** Polylines, in a box of 100 by 100. */
  readonly lines: Content
  /** Drawn over the lines, and never stretched. */
  readonly marks: Content
  readonly key: Content
}

export function plotFigure({ title, x, y, unit, backdrop, lines, marks, key }: Plot): Markup {
  const axisName = [unit, x.isLog && 'log scale'].filter(part => part !== undefined).join(', ')
  const margin = Math.max(3, ...y.ticks.map(tick => y.label(tick).length)) + 2
  return html`<figure>
    <h2>${title}</h2>
    <div class="plot margin-${Math.min(margin, WIDEST_MARGIN)}">
      <svg role="img" aria-label="${title}, against time">
        ${backdrop}
        ${y.ticks.map(
          tick =>
            html`<svg y="${rounded(y.place(tick))}%">
              <line x2="100%" />
              <text x="-7" y="4" text-anchor="end">${y.label(tick)}</text>
            </svg>`
        )}
        ${x.ticks.map(
          tick =>
            html`<svg x="${rounded(x.place(tick))}%">
              <line y2="100%" />
              <text y="100%" dy="18" text-anchor="middle">${x.label(tick)}</text>
            </svg>`
        )}
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">${lines}</svg>
        ${marks}
      </svg>
    </div>
    <p class="axis">${axisName === '' ? 'Time' : `Time (${axisName})`}</p>
    <figcaption>${key}</figcaption>
  </figure>`
}
