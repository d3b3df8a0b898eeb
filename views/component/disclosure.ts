/** For a manufacturer: the most that any designer could learn of one component. */
import type { ComponentSummary } from './summary.ts'
import { formatNumber } from '../number-text.ts'
import { JUST_AFTER_ZERO } from '../../reliability/inference/inspections.ts'
import { type Summaries, unitsTested } from '../../reliability/inference/summaries.ts'

/** --json lists them all. */
const MOST_GROUPS = 200
const LEAD = 'At worst, a designer could learn'
const GROUP_KEY =
  'Each row pools several failures. "At risk" is about how many units were on test as they happened, and "outlasting" how many were left after them.'

/** Sentences that belong together, or a table whose first row has its headings. */
export type Passage = string | string[][]

export function disclosurePassages(summary: ComponentSummary): Passage[] {
  return [...estimatePassages(summary), boundText(summary)]
}

/** Failures of an interval from 0 are put at a time that is too small to print. */
const timeText = (time: number, digits: number): string =>
  time > 0 && time < 2 * JUST_AFTER_ZERO ? 'just after 0' : formatNumber(time, digits)

function estimatePassages(summary: ComponentSummary): Passage[] {
  const { smoothing, summaries, smoothingShift, totals, intervalFailures, lateEntries } = summary
  if (totals === undefined) return [`${LEAD} this curve.`]
  if (smoothing === 0)
    return [
      `${LEAD} the number tested, and when each unit failed or was withdrawn, ` +
        'as finely as the times that it asks for.' +
        (intervalFailures === undefined ? '' : ' That shows when units were inspected.') +
        (lateEntries === undefined
          ? ''
          : ' The units at risk of each failure show how many had entered.')
    ]
  if (summaries === undefined)
    return [
      `${LEAD} this curve, and so the fit and how sure it is. ` +
        'With few failures, that says much about each.'
    ]
  const lines: string[] = []
  if (intervalFailures !== undefined)
    lines.push("An interval's failures have the time of its start, so a tie shows an inspection.")
  if (smoothingShift !== undefined) {
    const size = formatNumber(smoothingShift.size, 3)
    const time = timeText(smoothingShift.time, 6)
    lines.push(`Smoothing moves this curve by at most ${size}, at time ${time}.`)
  }
  const remarks = lines.length === 0 ? [] : [lines.join('\n')]
  return [...summariesPassages(summaries, summary.unit), ...remarks]
}

function summariesPassages(summaries: Summaries, unit: string | undefined): Passage[] {
  const { groups, withdrawals, entries = [], end } = summaries
  const test = `${unitsTested(summaries)} units were tested until ${formatNumber(end, 8)}${unit ? ` ${unit}` : ''}`
  const meanTime = unit ? `mean time (${unit})` : 'mean time'
  const facts = groups.length === 0 ? `${test} and none failed` : test
  if (groups.length + withdrawals.length + entries.length === 0)
    return [`${LEAD} that ${facts}, and nothing else.`]
  const failures = groups.map(group => [
    timeText(group.time, 8),
    String(group.failed),
    String(group.atRisk),
    String(group.outlasting),
    group.halfBy === undefined ? tieRemark(group.early) : `half by ${formatNumber(group.halfBy, 3)}`
  ])
  const withdrawn = withdrawals.map(group => [
    formatNumber(group.time, 8),
    String(group.withdrawn),
    group.time === 0 ? 'counted from the start' : tieRemark(group.early)
  ])
  const entered = entries.map(group => [String(group.entered), String(group.fewest), ''])
  return [
    `${LEAD} these groups, that ${facts}, and nothing else:`,
    ...groupTable([meanTime, 'failures', 'at risk', 'outlasting'], failures),
    ...(failures.length === 0 ? [] : [GROUP_KEY]),
    ...groupTable([meanTime, 'withdrawn'], withdrawn),
    ...groupTable(['entered late', 'fewest at risk as they came'], entered)
  ]
}

function tieRemark(early: number | undefined): string {
  if (early === undefined) return ''
  return early === 0 ? 'tied at this time' : `tied at this time, but for ${early} before it`
}

function groupTable(headings: string[], rows: string[][]): Passage[] {
  if (rows.length === 0) return []
  const table = [[...headings, ''], ...rows.slice(0, MOST_GROUPS)]
  const more = rows.length - MOST_GROUPS
  return more > 0
    ? [table, `There are ${more} more groups, which "survseal component --json" lists.`]
    : [table]
}

function boundText(summary: ComponentSummary): string {
  if (!summary.isUncertain)
    return 'This entry brings no uncertainty to a confidence bound, which shows nothing more of it.'
  return [
    'If you allow it ("bounds: true" in your policy), a designer can also ask for a lower confidence bound.',
    boundReveals(summary),
    "The designer then has two curves of its system, which makes yours easier to tell from the other manufacturers'."
  ].join('\n')
}

function boundReveals({ smoothing, summaries }: ComponentSummary): string {
  if (summaries !== undefined)
    return "That comes from the same groups. It drops at each group's time, which makes them easier to work out."
  if (smoothing === 0) return 'That comes from the same counts, and shows them again.'
  return 'That shows how sure the fit is, and so roughly how many units were tested and failed.'
}
