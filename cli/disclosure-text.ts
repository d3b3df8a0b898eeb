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
      return (
        `${lead} the number tested, and when each unit failed or was withdrawn, ` +
        'as finely as the times that it asks for.'
      )
    return (
      `${lead} this curve, and so the fit and how sure it is. ` +
      'With few failures, that says much about each.'
    )
  }
  const { groups, withdrawnAfter } = summaries
  const lines: string[] = []
  if (groups.length === 0) {
    lines.push(
      `${lead} that ${withdrawnAfter} units were tested and none failed, and nothing else.`
    )
  } else {
    const shown = groups.slice(0, MOST_GROUPS)
    const rows = shown.map(group => [
      formatNumber(group.time, 8),
      String(group.failed),
      String(group.withdrawnBefore)
    ])
    lines.push(
      `${lead} these groups, and nothing else:\n`,
      formatTable([['mean time', 'failures', 'withdrawn before it'], ...rows], 0),
      `\nWithdrawn after the last group: ${withdrawnAfter}.`
    )
  }
  if (groups.length > MOST_GROUPS)
    lines.push(`There are ${groups.length - MOST_GROUPS} more groups, which --json lists.`)
  const shift = smoothingShift?.()
  if (shift !== undefined) {
    const size = formatNumber(shift.size, 3)
    const time = formatNumber(shift.time, 6)
    lines.push(`Smoothing moves this curve by at most ${size}, at time ${time}.`)
  }
  return lines.join('\n')
}
