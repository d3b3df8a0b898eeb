/** The text of each file that --out writes. */
import type { ReachMark } from '../../config/components/curve-reach.ts'
import type { Outcome } from '../../library/outcome.ts'
import { resultRecord } from '../../library/result-fields.ts'
import { isPast } from '../../library/shown-curve.ts'
import { csvText } from '../csv.ts'
import { printable } from '../terminal.ts'
import type { OutputFiles } from './output-folder.ts'
import { reportPage } from './page.ts'

function markAt(time: number, { supportedUntil, testedUntil, protocol }: Outcome): ReachMark {
  if (isPast(time, supportedUntil)) return 'unsupported'
  if (protocol === 1) return isPast(time, testedUntil) ? 'extrapolated or unsupported' : 'unknown'
  return isPast(time, testedUntil) ? 'extrapolated' : 'tested'
}

function curveCsv(outcome: Outcome): string {
  const { times, survival, failure, unit, bound, errorBound } = outcome
  const columns: Record<string, readonly (number | string)[]> = { time: times, survival, failure }
  if (unit !== undefined) columns.unit = times.map(() => csvText(printable(unit)))
  if (bound !== undefined) columns.lower = bound.survival
  columns.reach = times.map(time => markAt(time, outcome))
  if (errorBound > 0) columns.errorBound = times.map(() => errorBound)
  const rows = times.map((_, index) => Object.values(columns).map(cells => cells[index]))
  return [Object.keys(columns), ...rows].map(cells => `${cells.join(',')}\n`).join('')
}

export const outputFiles = (outcome: Outcome): OutputFiles => ({
  'curve.csv': curveCsv(outcome),
  'result.json': `${JSON.stringify(resultRecord(outcome), null, 2)}\n`,
  'report.html': reportPage(outcome)
})
