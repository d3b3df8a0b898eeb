/** For its owner: how one component's data were read, and by which method. */
import type { ComponentEntry } from '../config/components/component-entry.ts'
import type { Inspection } from '../config/components/component.ts'
import { formatNumber } from '../library/number-text.ts'
import { labelled } from './terminal.ts'

export function componentFacts(
  type: string,
  entry: ComponentEntry,
  inspection: Inspection
): string[][] {
  const { component, file, notes, totals, parameters } = inspection
  const rows = [['type', type]]
  if (file !== undefined) rows.push(['file', file])
  rows.push(...labelled('read as', notes))
  const noUnit = component.timeless === true ? 'not needed' : 'not stated'
  rows.push(['unit', component.unit ?? noUnit])
  if (totals !== undefined) {
    const { tested, failed, withdrawn } = totals
    rows.push(['tested', `${tested}: ${failed} failed, ${withdrawn} withdrawn`])
  }
  rows.push(...fieldRows(inspection))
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
  component,
  intervalFailures,
  lateEntries,
  conditionalOn
}: Inspection): string[][] {
  const rows: string[][] = []
  if (intervalFailures !== undefined) {
    const counted =
      component.smoothing === undefined ? '' : ", each counted from its interval's start"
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
    return `${entry.method}, ${fit}`
  }
  const { alpha, beta } = entry.prior
  return `nonparametric, prior Beta(${alpha}, ${beta}), smoothing ${entry.smoothing}`
}
