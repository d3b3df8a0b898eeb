/** Whether a daemon's memory has stayed flat. */
import { timeText } from './calendar.ts'

const MB = 1e6
/** About 2 kB for each check between a month's two weighings. */
const MOST_LIVE_GROWTH = 2 * MB
/** It takes in the worker threads, and whatever the allocator has yet to give back. */
const MOST_RESIDENT_GROWTH = 20 * MB

/** In bytes, after a full collection. */
export interface Weight {
  readonly at: number
  readonly live: number
  readonly resident: number
}

export function isFlat(early: Weight, late: Weight): boolean {
  return (
    late.live - early.live <= MOST_LIVE_GROWTH &&
    late.resident - early.resident <= MOST_RESIDENT_GROWTH
  )
}

export function growthText(early: Weight, late: Weight): string {
  const change = (kind: 'live' | 'resident', most: number): string =>
    `${kind} ${(early[kind] / MB).toFixed(1)} to ${(late[kind] / MB).toFixed(1)} MB ` +
    `(may grow by ${most / MB})`
  const changes = [change('live', MOST_LIVE_GROWTH), change('resident', MOST_RESIDENT_GROWTH)]
  return `from ${timeText(early.at)} to ${timeText(late.at)}, ${changes.join(', ')}`
}
