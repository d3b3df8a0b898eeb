/** The text of each file that --out writes. */
import type { ReachMark } from '../config/readers/curve/reach.ts'
import type { Outcome } from './outcome.ts'
import { resultRecord } from './result-fields.ts'
import { isPast } from './shown-curve.ts'
import { csvText } from './csv.ts'
import { printable } from './printable.ts'
import { reportPage } from './report/page.ts'

export type OutputFiles = Record<'curve.csv' | 'result.json' | 'report.html', string>

function markAt(time: number, { supportedUntil, testedUntil, protocol }: Outcome): ReachMark {
  if (isPast(time, supportedUntil)) return 'unsupported'
  if (protocol === 1) return isPast(time, testedUntil) ? 'extrapolated or unsupported' : 'unknown'
  return isPast(time, testedUntil) ? 'extrapolated' : 'tested'
}

function curveCsv(outcome: Outcome): string {
  const { times, survival, failure, unit, bound, errorBound, measure } = outcome
  const columns: Record<string, readonly (number | string)[]> = { time: times, survival, failure }
  if (unit !== undefined) columns.unit = times.map(() => csvText(printable(unit)))
  if (bound !== undefined) columns.lower = bound.survival
  columns.reach = times.map(time => markAt(time, outcome))
  if (errorBound > 0) columns.errorBound = times.map(() => errorBound)
  // Without it, the file would pass for a survival curve when it is read back.
  if (measure !== 'survival') columns.measure = times.map(() => measure)
  const rows = times.map((_, index) => Object.values(columns).map(cells => cells[index]))
  return [Object.keys(columns), ...rows].map(cells => `${cells.join(',')}\n`).join('')
}

export const outputFiles = (outcome: Outcome): OutputFiles => ({
  'curve.csv': curveCsv(outcome),
  'result.json': `${JSON.stringify(resultRecord(outcome), null, 2)}\n`,
  'report.html': reportPage(outcome)
})
