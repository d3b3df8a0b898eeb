/** For its owner: how one component's data were read, and by which method. */
import { type ComponentEntry, shapeKeyOf } from '../../config/components/component-entry.ts'
import type { ComponentSummary } from './summary.ts'
import { formatNumber } from '../number-text.ts'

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
    const fit = entry.fit === 'mle' ? 'maximum likelihood' : 'posterior predictive'
    const known =
      entry.shape === undefined ? '' : ` of known ${shapeKeyOf(entry.method)} ${entry.shape}`
    return `${entry.method}${known}, ${fit}`
  }
  const { alpha, beta } = entry.prior
  return `nonparametric, prior Beta(${alpha}, ${beta}), smoothing ${entry.smoothing}`
}
