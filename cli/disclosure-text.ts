/** For a manufacturer: the most that any designer could learn of one component. */
import type { Inspection } from '../config/components/component.ts'
import { formatNumber } from '../library/number-text.ts'
import { formatTable } from './terminal.ts'

/** --json lists them all. */
const MOST_GROUPS = 200

export function disclosureText({
  component,
  summaries,
  smoothingShift,
  totals
}: Inspection): string {
  const lead = 'At worst, a designer could learn'
  if (summaries === undefined) {
    if (totals === undefined) return `${lead} this curve.`
    if (component.smoothing === 0)
      return `${lead} the number tested, and when each unit failed or was withdrawn, as finely as the times that it asks for.`
    return `${lead} this curve, and so the fit and how sure it is. With few failures, that says much about each.`
  }
  const { groups, withdrawnAfter } = summaries
  const rows = groups
    .slice(0, MOST_GROUPS)
    .map(group => [
      formatNumber(group.time, 8),
      String(group.failed),
      String(group.withdrawnBefore)
    ])
  const shift = smoothingShift?.()
  return [
    groups.length === 0
      ? `${lead} that ${withdrawnAfter} units were tested and none failed, and nothing else.`
      : `${lead} these groups, and nothing else:\n`,
    ...(groups.length === 0
      ? []
      : [
          formatTable([['mean time', 'failures', 'withdrawn before it'], ...rows], 0),
          `\nWithdrawn after the last group: ${withdrawnAfter}.`
        ]),
    ...(groups.length > MOST_GROUPS
      ? [`There are ${groups.length - MOST_GROUPS} more groups, which --json lists.`]
      : []),
    ...(shift === undefined
      ? []
      : [
          `Smoothing moves this curve by at most ${formatNumber(shift.size, 3)}, at time ${formatNumber(shift.time, 6)}.`
        ])
  ].join('\n')
}
