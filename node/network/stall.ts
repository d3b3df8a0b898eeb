import type { Link } from './link.ts'

const TICK_MS = 1000

/** Calls `onStall` once nothing but heartbeats has passed on any of a run's links for so long. */
export function watchForStall(
  links: () => readonly (Link | undefined)[],
  minutes: number,
  onStall: () => void
): Disposable {
  let seen = -1
  let idleMs = 0
  return setInterval(() => {
    const moves = links().reduce((sum, link) => sum + (link?.moves ?? 0), 0)
    idleMs = moves === seen ? idleMs + TICK_MS : 0
    seen = moves
    if (idleMs >= 60_000 * minutes) onStall()
  }, TICK_MS)
}
