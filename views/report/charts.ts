/** The report's two figures of a survival curve, which never rises. */
import { scaleLinear, scaleLog } from 'd3-scale'
import { formatNumber, formatSmall, percentText } from '../number-text.ts'
import { type Content, html, type Markup } from '../markup.ts'
import type { Outcome } from '../outcome.ts'
import { curveUntil } from '../shown-curve.ts'
import { isLogSpaced } from '../time-grid.ts'
import { dotsAt, floorShade, missionLine, reachZones } from './marks.ts'
import { type Axis, linearTimeAxis, logTimeAxis, plotFigure, rounded } from './plot.ts'

const MOST_DECADE_TICKS = 7
const MOST_DECADES = 30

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
  const [shades, shadeKey] = reachZones(outcome, times, x)
  return plotFigure({
    title,
    x,
    y,
    unit,
    backdrop: [shades, backdrop],
    lines: [boundLine, html`<polyline class="result" points="${main.join(' ')}" />`, plainLine],
    marks: [missionLine(mission, x), dotsAt(main)],
    key: html`<span class="result">${plain !== undefined ? 'Encrypted' : 'Estimate'}</span>
      ${plain !== undefined && html`<span class="plain">Unencrypted</span>`} ${boundKey}
      ${mission !== undefined && html`<span class="mission">Mission</span>`} ${shadeKey} ${key}`
  })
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
  const floor = errorBound > 0 && floorShade(scale(errorBound))
  const key =
    errorBound > 0
      ? html`<span class="floor">Precision floor, ${formatSmall(errorBound)}</span>`
      : failure.some(value => Number.isNaN(place(value))) &&
        `Values of 0, or under ${label(10 ** bottom)}, are left out.`
  const y = { place, ticks, label }
  return figure('Failure probability (log scale)', outcome, 'failure', y, floor, key)
}
