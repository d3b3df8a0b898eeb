/** The short table of values that the terminal and the report share. */
import { MEASURE_WORDS } from './measure-words.ts'
import { percentText } from './number-text.ts'
import type { Facts } from './outcome.ts'
import { isPast } from './shown-curve.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import { tableRows, timeLabel } from './time-grid.ts'

const MOST_ROWS = 11
const PLAIN_DECIMALS = 6

/** What is known of a curve besides its values. A component's has only a unit. */
export type Setting = Partial<
  Pick<
    Facts,
    'measure' | 'unit' | 'precision' | 'errorBound' | 'mission' | 'confidence' | 'testedUntil'
  >
>

export const isExtrapolated = (time: number, { testedUntil }: Setting): boolean =>
  testedUntil !== undefined && isPast(time, testedUntil)

/** An encrypted run computes only so many digits. */
export const survivalText = (value: number, { precision }: Setting): string =>
  value.toFixed(precision ?? PLAIN_DECIMALS)

export function failureText(value: number, { precision }: Setting): string {
  if (precision !== undefined) return value.toFixed(precision)
  return value === 0 ? '0' : value.toExponential(3)
}

/** A lower bound, less the error of encryption and rounded down. */
export function lowerText(value: number, setting: Setting): string {
  const { precision = PLAIN_DECIMALS, errorBound = 0 } = setting
  const scale = 10 ** precision
  return survivalText(Math.floor(Math.max(0, value - errorBound) * scale) / scale, setting)
}

/** The headings, and then the rows. A last column of remarks has an empty heading. */
export function valueTable(curve: BoundedCurve, setting: Setting): string[][] {
  const { times, survival, failure, bound } = curve
  const { unit, mission, confidence, measure = 'survival' } = setting
  const { up, down } = MEASURE_WORDS[measure]
  const columns: [string, (index: number) => string][] = [
    [unit === undefined ? 'time' : `time (${unit})`, index => timeLabel(times, index)],
    [up, index => survivalText(survival[index], setting)],
    [down, index => failureText(failure[index], setting)]
  ]
  if (bound !== undefined && confidence !== undefined) {
    const heading = `${up} at least (${percentText(confidence)})`
    columns.push([heading, index => lowerText(bound.survival[index], setting)])
  }
  const remarkAt = (index: number): string =>
    [times[index] === mission && 'mission', isExtrapolated(times[index], setting) && 'extrapolated']
      .filter(word => word !== false)
      .join(', ')
  const rows = tableRows(times, MOST_ROWS, mission)
  if (rows.some(index => remarkAt(index) !== '')) columns.push(['', remarkAt])
  return [
    columns.map(([heading]) => heading),
    ...rows.map(index => columns.map(([, cell]) => cell(index)))
  ]
}
