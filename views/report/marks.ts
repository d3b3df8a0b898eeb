/** What the report's figures draw besides their curves. */
import type { GridReach } from '../../reliability/reach.ts'
import { type Content, html } from '../markup.ts'
import { isPast } from '../shown-curve.ts'
import { type Axis, rounded } from './plot.ts'

const MOST_DOTS = 25

/** Shades the times past each limit, and gives the key to the shades. */
export function reachZones(
  { supportedUntil, testedUntil }: GridReach,
  times: readonly number[],
  x: Axis
): [Content, Content] {
  const last = times[times.length - 1]
  const zones = [
    { name: 'extrapolated', label: 'Extrapolated', from: testedUntil, to: supportedUntil ?? last },
    { name: 'unsupported', label: 'No data', from: supportedUntil, to: last }
  ].filter(({ from, to }) => isPast(to, from))
  const shades = zones.map(({ name, from, to }) => {
    const left = from === null ? 0 : x.place(from)
    const width = (times[0] === last ? 100 : x.place(to)) - left
    return html`<rect
      class="${name}"
      x="${rounded(left)}%"
      width="${rounded(width)}%"
      height="100%"
    />`
  })
  return [shades, zones.map(({ name, label }) => html`<span class="${name}">${label}</span>`)]
}

export const missionLine = (mission: number | undefined, x: Axis): Content =>
  mission !== undefined &&
  html`<svg x="${rounded(x.place(mission))}%"><line class="mission" y2="100%" /></svg>`

/** Marks the times of a short grid, from their places. */
export const dotsAt = (places: readonly string[][]): Content =>
  places.length <= MOST_DOTS &&
  places.map(([left, top]) => html`<circle cx="${left}%" cy="${top}%" r="3.5" />`)

export const floorShade = (top: number): Content =>
  html`<rect class="floor" y="${rounded(top)}%" width="100%" height="${rounded(100 - top)}%" />`
