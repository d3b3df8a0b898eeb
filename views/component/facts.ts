/** For its owner: how one component's data were read, and by which method. */
import { type ComponentEntry, shapeKeyOf } from '../../config/components/component-entry.ts'
import { plural } from '../../config/formats/wording.ts'
import type { ComponentSummary } from './summary.ts'
import type { GridReach } from '../../reliability/reach.ts'
import { formatNumber, timeText } from '../number-text.ts'

export function componentFacts(
  type: string,
  entry: ComponentEntry,
  summary: ComponentSummary
): string[][] {
  const { unit, timeless, file, notes, totals, parameters } = summary
  const rows = [['type', type]]
  if (file !== undefined) rows.push(['file', file])
  rows.push(...notes.map((note, index) => [index === 0 ? 'read as' : '', note]))
  const noUnit = timeless === true ? 'not needed' : 'not stated'
  rows.push(['unit', unit ?? noUnit])
  if (totals !== undefined) {
    const { tested, failed, withdrawn } = totals
    rows.push(['tested', `${tested}: ${failed} failed, ${withdrawn} withdrawn`])
  }
  rows.push(...fieldRows(summary))
  rows.push(['method', methodText(entry)])
  if (parameters !== undefined) {
    const label = 'method' in entry && entry.fit === undefined ? 'most probable' : 'parameters'
    const values = Object.entries(parameters).map(
      ([name, value]) => `${name} ${formatNumber(value, 6)}`
    )
    rows.push([label, values.join(', ')])
  }
  return rows
}

function fieldRows({
  smoothing,
  intervalFailures,
  lateEntries,
  conditionalOn
}: ComponentSummary): string[][] {
  const rows: string[][] = []
  if (intervalFailures !== undefined) {
    const counted = smoothing === undefined ? '' : ", each counted from its interval's start"
    rows.push(['interval failures', `${intervalFailures}${counted}`])
  }
  if (lateEntries !== undefined) rows.push(['late entries', String(lateEntries)])
  if (conditionalOn !== undefined)
    rows.push(['conditional on', `reaching age ${formatNumber(conditionalOn, 8)}`])
  return rows
}

function methodText(entry: ComponentEntry): string {
  if ('curve' in entry) return 'curve, with straight lines between its rows'
  if ('probability' in entry) return 'a probability of failing, the same at every time'
  if ('distribution' in entry) return `${entry.distribution}, from a data sheet`
  if ('method' in entry) {
    const fit =
      entry.fit === 'mle'
        ? 'maximum likelihood'
        : 'posterior predictive (the mean over all plausible fits)'
    const known =
      entry.shape === undefined ? '' : ` of known ${shapeKeyOf(entry.method)} ${entry.shape}`
    return `${entry.method}${known}, ${fit}`
  }
  const { alpha, beta } = entry.prior
  const grouping =
    entry.smoothing === 0
      ? 'each failure at its own time'
      : `failures pooled in groups of at least ${entry.smoothing}`
  const imagined = `${plural(alpha, 'survivor')} and ${plural(beta, 'failure')}`
  return (
    `nonparametric, which assumes no distribution; smoothing ${entry.smoothing}, with ${grouping}; ` +
    `for caution, ${imagined} are imagined beside those tested`
  )
}

/** How much of the times that a designer asks for a type's test covers. */
export function reachText(
  reach: GridReach,
  { times, unit }: { times: readonly number[]; unit?: string }
): string {
  const { supportedUntil, testedUntil } = reach
  if (testedUntil === times.at(-1)) return 'all of the times'
  const reached =
    testedUntil === null ? 'none of the times' : `the times until ${timeText(testedUntil, unit)}`
  const beyond = supportedUntil === testedUntil ? 'there is no estimate' : 'the fit is extrapolated'
  return `${reached}, as the designer will be told; past the test ${beyond}`
}
