/** When a share of one type's components has failed. */
import { ROUND_TIMES } from '../views/time-grid.ts'

const STEPS = 32
const REFINEMENTS = 3

/** The last time before `share` is reached, or `first` if it is by then. Undefined if not by `last`. */
export function lifeWithin(
  failureAt: (times: readonly number[]) => number[],
  share: number,
  [first, last]: readonly [number, number]
): number | undefined {
  const between = ROUND_TIMES.filter(time => time > first && time < last)
  let times = [first, ...between, ...(last === Infinity ? [] : [last])]
  for (let round = 0; ; round++) {
    const reached = failureAt(times).findIndex(failure => failure >= share)
    if (reached === -1) return round === 0 ? undefined : times[STEPS]
    if (reached === 0) return times[0]
    const [from, to] = [times[reached - 1], times[reached]]
    if (round === REFINEMENTS) return from
    times = Array.from({ length: STEPS + 1 }, (_, step) =>
      Math.min(to, from + ((to - from) * step) / STEPS)
    )
  }
}
