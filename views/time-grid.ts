/** How a grid of times is spaced, and which of its times a short table gives. */
import { formatNumber } from './number-text.ts'

const FEWEST_EVEN_ROWS = 5
const LABEL_DIGITS = 6

/** The widest step, as a share of the whole. */
function widestStep(values: readonly number[]): number {
  const widest = values
    .slice(1)
    .reduce((most, value, index) => Math.max(most, value - values[index]), 0)
  return widest / (values[values.length - 1] - values[0])
}

/** Whether the times lie more evenly on a log axis, which a mission among them does not change. */
export function isLogSpaced(times: readonly number[]): boolean {
  if (times.length < 3 || times[0] <= 0) return false
  return widestStep(times.map(Math.log)) < widestStep(times) - 1e-9
}

function isMultiple(time: number, step: number): boolean {
  const steps = time / step
  return Math.abs(steps - Math.round(steps)) < 1e-9
}

/** The positions of all multiples of a round step, if the grid has them. */
function evenRows(times: readonly number[], most: number): number[] | undefined {
  const [first, last] = [times[0], times[times.length - 1]]
  const decade = 10 ** Math.floor(Math.log10((last - first) / (most - 1)))
  for (const step of [1, 2, 2.5, 5, 10, 20].map(factor => factor * decade)) {
    const wanted = Math.floor(last / step + 1e-9) - Math.ceil(first / step - 1e-9) + 1
    const found = [...times.keys()].filter(index => isMultiple(times[index], step))
    if (found.length === wanted && wanted >= FEWEST_EVEN_ROWS && wanted <= most) return found
  }
  return undefined
}

/**
 * A rounder time scores lower: 10, then 5, 2, 3, 25 and 23. Times with more digits than are shown
 * all score the same.
 */
function roughness(time: number): number {
  const digits = Number(time.toPrecision(12))
    .toExponential()
    .replace(/\.|e.*/g, '')
  if (digits.length > LABEL_DIGITS) return Infinity
  const ending = digits === '1' ? 0 : digits.endsWith('5') ? 0.25 : digits === '2' ? 0.5 : 0.75
  return digits.length + ending
}

/** The roundest time in each of some evenly spread stretches, or else the middle one. */
function spreadRows(times: readonly number[], most: number): number[] {
  const stride = (times.length - 1) / (most - 1)
  return Array.from({ length: most - 2 }, (_, row) => {
    const middle = (row + 1) * stride
    let best = Math.round(middle)
    for (let index = Math.ceil(middle - stride / 2); index < middle + stride / 2; index++)
      if (roughness(times[index]) < roughness(times[best])) best = index
    return best
  })
}

/** About `most` positions, always with the first, the last and that of the mission. */
export function tableRows(times: readonly number[], most: number, mission?: number): number[] {
  if (times.length <= most) return [...times.keys()]
  const even = isLogSpaced(times) ? undefined : evenRows(times, most)
  const always = [0, times.length - 1, times.findIndex(time => time === mission)]
  const rows = new Set([...always, ...(even ?? spreadRows(times, most))])
  return [...rows].filter(index => index >= 0).sort((one, other) => one - other)
}

/** A time, with enough digits to tell it from the times beside it. */
export function timeLabel(times: readonly number[], index: number): string {
  const beside = times.filter(
    (time, other) => Math.abs(other - index) === 1 && time !== times[index]
  )
  for (let digits = LABEL_DIGITS; digits < 17; digits++) {
    const label = formatNumber(times[index], digits)
    if (beside.every(time => formatNumber(time, digits) !== label)) return label
  }
  return String(times[index])
}

/** 1, 2 and 5 times each power of ten that a time could be. */
export const ROUND_TIMES = Array.from({ length: 61 }, (_, power) =>
  [1, 2, 5].map(digit => Number(`${digit}e${power - 30}`))
).flat()
