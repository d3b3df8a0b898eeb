/**
 * The two figures. Positions are percentages, so that a figure fits any width while its text keeps
 * its size.
 */
import { scaleLinear, scaleLog } from 'd3-scale'
import { formatNumber, formatSmall } from '../../library/number-text.ts'
import { type Content, html, type Markup } from './markup.ts'
import type { Outcome } from '../../library/outcome.ts'

interface Axis {
  readonly place: (value: number) => number
  readonly ticks: readonly number[]
  readonly label: (value: number) => string
}

const MOST_DECADE_TICKS = 7
const MOST_DECADES = 30
const MOST_DOTS = 25

const rounded = (position: number): string => position.toFixed(2)

function timeAxis(times: readonly number[]): Axis {
  const scale = scaleLinear([times[0], times[times.length - 1]], [0, 100])
  const label = (time: number): string =>
    time >= 1e6 ? Number(time.toPrecision(12)).toExponential() : formatNumber(time, 12)
  const longLabels = scale.ticks(5).some(tick => label(tick).length > 4)
  return { place: scale, ticks: scale.ticks(longLabels ? 3 : 5), label }
}

/** `y` gives NaN for a value that the axis cannot show, which is left out. */
function figure(
  title: string,
  outcome: Outcome,
  quantity: 'survival' | 'failure',
  y: Axis,
  backdrop: Content,
  key: Content
): Markup {
  const { times, plain, unit, precision } = outcome
  const x = timeAxis(times)
  const points = (values: readonly number[]): string[][] =>
    values.flatMap((value, index) => {
      const top = y.place(value)
      return Number.isNaN(top) ? [] : [[rounded(x.place(times[index])), rounded(top)]]
    })
  const main = points(outcome[quantity])
  const plainLine =
    plain !== undefined &&
    html`<polyline class="plain" points="${points(plain[quantity]).join(' ')}" />`
  const dots =
    main.length <= MOST_DOTS &&
    main.map(([left, top]) => html`<circle cx="${left}%" cy="${top}%" r="3.5" />`)
  const margin = Math.max(3, ...y.ticks.map(tick => y.label(tick).length)) + 2
  return html`<figure>
    <h2>${title}</h2>
    <div class="plot" style="margin-left:${margin}ch">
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
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          <polyline class="result" points="${main.join(' ')}" />
          ${plainLine}
        </svg>
        ${dots}
      </svg>
    </div>
    <p class="axis">${unit === undefined ? 'Time' : `Time (${unit})`}</p>
    <figcaption>
      ${precision !== undefined && html`<span class="result">Encrypted</span>`}
      ${plain !== undefined && html`<span class="plain">Unencrypted</span>`} ${key}
    </figcaption>
  </figure>`
}

export function survivalChart(outcome: Outcome): Markup {
  // A very reliable system would be a flat line on an axis from 0 to 1, but the axis must not
  // magnify noise.
  const noise = 10 * outcome.errorBound
  const drop = outcome.failure.reduce((most, value) => Math.max(most, value), noise)
  const range = drop > 0.1 || drop === 0 ? 1 : 10 ** Math.max(-9, Math.ceil(Math.log10(drop)))
  const ticks = [0, 1, 2, 3, 4, 5].map(step => 1 - (range * step) / 5)
  const y = {
    place: scaleLinear([1, 1 - range], [0, 100]),
    ticks,
    label: (value: number) => formatNumber(value, 12)
  }
  const key = range < 1 && 'The axis does not start at 0.'
  return figure('Survival probability', outcome, 'survival', y, false, key)
}

export function failureChart(outcome: Outcome): Markup {
  const { failure, errorBound } = outcome
  const resolved =
    errorBound > 0 ? [errorBound / 10, ...failure.filter(value => value > errorBound)] : failure
  const shown = resolved.filter(value => value > 0)
  if (shown.length === 0)
    return html`<figure>
      <h2>Failure probability</h2>
      <p>It is 0 at every time.</p>
    </figure>`
  const largest = shown.reduce((most, value) => Math.max(most, value), 2 * errorBound)
  const smallest = shown.reduce((least, value) => Math.min(least, value))
  const top = Math.min(0, Math.ceil(Math.log10(largest)))
  const lowestNeeded = Math.min(top - 1, Math.floor(Math.log10(smallest)))
  const bottom = Math.max(top - MOST_DECADES, -300, lowestNeeded)
  const scale = scaleLog([10 ** Math.max(top, bottom + 1), 10 ** bottom], [0, 100]).clamp(true)
  const stride = Math.max(1, Math.ceil((top - bottom) / MOST_DECADE_TICKS))
  const ticks = Array.from(
    { length: Math.floor((top - bottom) / stride) + 1 },
    (_, step) => 10 ** (top - step * stride)
  )
  // With a floor, what is under the axis is drawn along it. Without one, that would overstate it.
  const place = (value: number): number =>
    errorBound > 0 || value >= 10 ** bottom ? scale(Math.max(value, 10 ** bottom)) : NaN
  const label = (value: number): string =>
    value > 0.005 ? formatNumber(value) : formatSmall(value)
  const floor =
    errorBound > 0 &&
    html`<rect
      class="floor"
      y="${rounded(scale(errorBound))}%"
      width="100%"
      height="${rounded(100 - scale(errorBound))}%"
    />`
  const key =
    errorBound > 0
      ? html`<span class="floor">Precision floor, ${formatSmall(errorBound)}</span>`
      : failure.some(value => Number.isNaN(place(value))) &&
        `Values of 0, or under ${label(10 ** bottom)}, are left out.`
  const y = { place, ticks, label }
  return figure('Failure probability (log scale)', outcome, 'failure', y, floor, key)
}
