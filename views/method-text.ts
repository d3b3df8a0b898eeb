/** A type's method and reach in words, for the terminal and the report. */
import { timeText } from './number-text.ts'
import type { Facts } from './outcome.ts'
import { isPast } from './shown-curve.ts'
import type { TypeMethod } from '../node/job.ts'
import type { Method } from '../protocol/wire/answers.ts'

const smoothingText = (smoothing: number): string =>
  `smoothing ${smoothing} (${smoothing === 0 ? 'none' : `failures in groups of ${smoothing} or more`})`

export const methodText = ({ method, smoothing }: Method): string =>
  smoothing === undefined ? method : `${method}, ${smoothingText(smoothing)}`

/** Undefined if the type's data reach every time. */
export function shortReachText(entry: TypeMethod, { times, unit }: Facts): string | undefined {
  const { supportedUntil, testedUntil } = entry
  if (supportedUntil === undefined || testedUntil === undefined) return 'reach unknown'
  if (supportedUntil === null) return 'no data at these times'
  const parts: string[] = []
  if (isPast(supportedUntil, testedUntil))
    parts.push(
      testedUntil === null ? 'extrapolated' : `extrapolated past ${timeText(testedUntil, unit)}`
    )
  if (isPast(times[times.length - 1], supportedUntil))
    parts.push(`no data past ${timeText(supportedUntil, unit)}`)
  return parts.length === 0 ? undefined : parts.join(', ')
}
