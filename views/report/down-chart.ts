/** The report's figure of the chance of being down, with its average. */
import { scaleLinear } from 'd3-scale'
import { downPlot } from '../down-plot.ts'
import { html, type Markup } from '../markup.ts'
import { capitalised, MEASURE_WORDS } from '../measure-words.ts'
import { formatSmall, percentText } from '../number-text.ts'
import type { Facts } from '../outcome.ts'
import type { Point } from '../sawtooth.ts'
import { curveUntil } from '../shown-curve.ts'
import { dotsAt, floorShade, missionLine, reachZones } from './marks.ts'
import { linearTimeAxis, logTimeAxis, plotFigure, rounded } from './plot.ts'

const MOST_TEETH = 100
/** A floor under this share of the axis would be hidden by the axis itself. */
const VISIBLE_FLOOR = 0.005

/** Such a report has any number of headlines, where others have four. */
export const DOWN_STYLE = html`<style>
  .measures {
    display: flex;
    flex-wrap: wrap;
  }
  .measures .life {
    flex: 1 1 12rem;
  }
  .measures .mission {
    flex-basis: 100%;
  }
  .down {
    vector-effect: non-scaling-stroke;
    stroke-linejoin: round;
  }
  polygon.down {
    fill: var(--result);
    fill-opacity: 0.25;
    stroke: var(--result);
    stroke-width: 2;
  }
  path.down {
    stroke: var(--bound);
    stroke-width: 5;
    stroke-linecap: round;
  }
  polyline.average {
    stroke: var(--plain);
    stroke-width: 2.5;
  }
  span.average::before {
    border-top: 3px solid var(--plain);
  }
  span.pointwise::before {
    border-top: 4px dotted var(--bound);
  }
</style>`

export function downChart(facts: Facts): Markup {
  const { measure, unit, mission, confidence, errorBound } = facts
  const plot = downPlot(facts, MOST_TEETH)
  const { upper, lower, average, bound, ticks, label } = plot
  const top = ticks[ticks.length - 1]
  const x = (plot.isLog ? logTimeAxis : linearTimeAxis)([plot.from, plot.to])
  const y = { place: scaleLinear([top, 0], [0, 100]).clamp(true), ticks, label }
  const placed = (points: readonly Point[]): string[][] =>
    points.map(({ time, value }) => [rounded(x.place(time)), rounded(y.place(value))])
  const outline = placed([...upper, ...lower.toReversed()]).join(' ')
  const boundDots = placed(bound).map(point => `M${point.join()}h0`)
  const { times, failure } = curveUntil(facts, facts.supportedUntil)
  const asked = placed(times.map((time, index) => ({ time, value: failure[index] })))
  const [shades, shadeKey] = reachZones(plot, [plot.from, plot.to], x)
  const hasFloor = errorBound > VISIBLE_FLOOR * top
  const { chanceOfDown } = MEASURE_WORDS[measure]
  const keys = [
    ['result', 'Estimate'],
    average.length > 0 && ['average', `Mean ${chanceOfDown}`],
    bound.length > 0 && ['pointwise', `${percentText(confidence ?? 0)} upper bound at each time`],
    mission !== undefined && ['mission', 'Mission'],
    hasFloor && ['floor', `Precision floor, ${formatSmall(errorBound)}`]
  ].filter(key => key !== false)
  return plotFigure({
    title: capitalised(chanceOfDown),
    x,
    y,
    unit,
    backdrop: [shades, hasFloor && floorShade(y.place(errorBound))],
    lines: [
      html`<polygon class="down" points="${outline}" />`,
      bound.length > 0 && html`<path class="down" d="${boundDots}" />`,
      average.length > 0 && html`<polyline class="average" points="${placed(average).join(' ')}" />`
    ],
    marks: [missionLine(mission, x), facts.detail === undefined && dotsAt(asked)],
    key: [
      keys.map(([name, text]) => html`<span class="${name}">${text}</span> `),
      shadeKey,
      plot.notes.map(note => html`<p class="note">${note}</p>`)
    ]
  })
}
