/**
 * The two figures. Positions are percentages, so that a figure fits any width while its text keeps
 * its size.
 */
import { scaleLinear, scaleLog } from 'd3-scale'
import { formatNumber, formatSmall, percentText } from '../../library/number-text.ts'
import { type Content, html, type Markup } from './markup.ts'
import type { Outcome } from '../../library/outcome.ts'
import { curveUntil, isPast } from '../../library/shown-curve.ts'
import { isLogSpaced } from './time-grid.ts'

interface Axis {
  readonly place: (value: number) => number
  readonly ticks: readonly number[]
  readonly label: (value: number) => string
}

const MOST_DECADE_TICKS = 7
const MOST_DECADES = 30
const MOST_TIME_STEPS = 5
const MOST_DOTS = 25

const rounded = (position: number): string => position.toFixed(2)

function timeTick(time: number): string {
  const isLong = time >= 1e6 || (time > 0 && time < 1e-3)
  return isLong ? Number(time.toPrecision(12)).toExponential() : formatNumber(time, 12)
}

function linearTimeAxis(ends: readonly number[]): Axis {
  const scale = scaleLinear(ends, [0, 100])
  const longLabels = scale.ticks(5).some(tick => timeTick(tick).length > 4)
  return { place: scale, ticks: scale.ticks(longLabels ? 3 : 5), label: timeTick }
}

function logTimeAxis(ends: readonly number[]): Axis {
  const [low, high] = [Math.ceil(Math.log10(ends[0])), Math.floor(Math.log10(ends[1]))]
  const stride = Math.max(1, Math.ceil((high - low) / MOST_TIME_STEPS))
  const count = Math.floor((high - low) / stride) + 1
  const decades = Array.from({ length: count }, (_, step) => 10 ** (low + step * stride))
  const ticks = count >= 2 ? decades : linearTimeAxis(ends).ticks
  return { place: scaleLog(ends, [0, 100]), ticks, label: timeTick }
}

/** Shades the times past each limit, and gives the key to the shades. */
function reachZones({ times, supportedUntil, testedUntil }: Outcome, x: Axis): [Content, Content] {
  const last = times[times.length - 1]
  const zones = [
    { name: 'extrapolated', label: 'Extrapolated', from: testedUntil, to: supportedUntil ?? last },
    { name: 'unsupported', label: 'No data', from: supportedUntil, to: last }
  ].filter(({ from, to }) => isPast(to, from))
  const shades = zones.map(({ name, from, to }) => {
    const left = from === null ? 0 : x.place(from)
    const width = (times.length === 1 ? 100 : x.place(to)) - left
    return html`<rect
      class="${name}"
      x="${rounded(left)}%"
      width="${rounded(width)}%"
      height="100%"
    />`
  })
  return [shades, zones.map(({ name, label }) => html`<span class="${name}">${label}</span>`)]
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
  const { times, plain, unit, mission, confidence, supportedUntil } = outcome
  const shown = curveUntil(outcome, supportedUntil)
  const isLog = isLogSpaced(times)
  const x = (isLog ? logTimeAxis : linearTimeAxis)([times[0], times[times.length - 1]])
  const point = (time: number, value: number): string[][] =>
    Number.isNaN(y.place(value)) ? [] : [[rounded(x.place(time)), rounded(y.place(value))]]
  const points = (values: readonly number[]): string[][] =>
    shown.times.flatMap((time, index) => point(time, values[index]))
  const main = points(shown[quantity])
  const plainLine =
    plain !== undefined &&
    html`<polyline class="plain" points="${points(plain[quantity]).join(' ')}" />`
  // Between two times, a bound is only as good as its later value.
  const steps = shown.bound?.[quantity].flatMap((value, index) => [
    ...point(times[Math.max(0, index - 1)], value),
    ...point(times[index], value)
  ])
  const boundLine =
    steps !== undefined && html`<polyline class="bound" points="${steps.join(' ')}" />`
  const boundKey =
    confidence !== undefined &&
    html`<span class="bound"
      >${percentText(confidence)} ${quantity === 'survival' ? 'lower' : 'upper'} bound</span
    >`
  const missionLine =
    mission !== undefined &&
    html`<svg x="${rounded(x.place(mission))}%"><line class="mission" y2="100%" /></svg>`
  const [shades, shadeKey] = reachZones(outcome, x)
  const axisName = [unit, isLog ? 'log scale' : undefined]
    .filter(part => part !== undefined)
    .join(', ')
  const dots =
    main.length <= MOST_DOTS &&
    main.map(([left, top]) => html`<circle cx="${left}%" cy="${top}%" r="3.5" />`)
  const margin = Math.max(3, ...y.ticks.map(tick => y.label(tick).length)) + 2
  return html`<figure>
    <h2>${title}</h2>
    <div class="plot" style="margin-left:${margin}ch">
      <svg role="img" aria-label="${title}, against time">
        ${shades}${backdrop}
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
        ${missionLine}
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          ${boundLine}
          <polyline class="result" points="${main.join(' ')}" />
          ${plainLine}
        </svg>
        ${dots}
      </svg>
    </div>
    <p class="axis">${axisName === '' ? 'Time' : `Time (${axisName})`}</p>
    <figcaption>
      <span class="result">${plain !== undefined ? 'Encrypted' : 'Estimate'}</span>
      ${plain !== undefined && html`<span class="plain">Unencrypted</span>`} ${boundKey}
      ${mission !== undefined && html`<span class="mission">Mission</span>`} ${shadeKey} ${key}
    </figcaption>
  </figure>`
}

export function survivalChart(outcome: Outcome): Markup {
  // A very reliable system would be a flat line on an axis from 0 to 1, but the axis must not
  // magnify noise.
  const noise = 10 * outcome.errorBound
  const shown = curveUntil(outcome, outcome.supportedUntil)
  const drop = (shown.bound ?? shown).failure.reduce((most, value) => Math.max(most, value), noise)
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
  const { errorBound } = outcome
  const curve = curveUntil(outcome, outcome.supportedUntil)
  const failure = [...curve.failure, ...(curve.bound?.failure ?? [])]
  const resolved =
    errorBound > 0 ? [errorBound / 10, ...failure.filter(value => value > errorBound)] : failure
  const shown = resolved.filter(value => value > 0)
  if (shown.length === 0)
    return html`<figure>
      <h2>Failure probability</h2>
      <p>It is 0 at every time shown.</p>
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
