/**
 * The figures that engineers quote from a survival curve, and how far its grid of times supports
 * them.
 */
import type { Curve } from './curve.ts'

/** When a given share of systems has failed. Null is for what the grid does not show. */
export interface Life {
  /** Interpolated linearly between two times of the grid. */
  readonly time: number | null
  /** The last time at which the share is surely not reached. */
  readonly after: number | null
  /** The first time at which it surely is. */
  readonly by: number | null
}

export interface MeanLife {
  /** The area under the curve from the first time to the last, by the trapezium rule. */
  readonly time: number
  readonly startsLate: boolean
  readonly endsEarly: boolean
}

export interface LifeMeasures {
  readonly b1: Life
  readonly b10: Life
  readonly median: Life
  readonly mean: MeanLife
}

const NEGLIGIBLE_SURVIVAL = 0.001

export function lifeAt({ times, failure }: Curve, share: number, errorBound = 0): Life {
  const after = times[failure.findLastIndex(value => value + errorBound < share)] ?? null
  const by = times[failure.findIndex(value => value - errorBound >= share)] ?? null
  const reached = failure.findIndex(value => value >= share)
  if (reached < 0) return { time: null, after, by }
  if (reached === 0) return { time: times[0] === 0 ? 0 : null, after, by }
  const part = (share - failure[reached - 1]) / (failure[reached] - failure[reached - 1])
  const between = times[reached - 1] + part * (times[reached] - times[reached - 1])
  return { time: Math.min(times[reached], between), after, by }
}

function meanLife({ times, survival }: Curve): MeanLife {
  let area = 0
  for (let end = 1; end < times.length; end++) {
    const width = times[end] - times[end - 1]
    area += (width * (survival[end - 1] + survival[end])) / 2
  }
  return {
    time: area,
    startsLate: times[0] > 0,
    endsEarly: survival[survival.length - 1] > NEGLIGIBLE_SURVIVAL
  }
}

export function lifeMeasures(curve: Curve, errorBound = 0): LifeMeasures {
  return {
    b1: lifeAt(curve, 0.01, errorBound),
    b10: lifeAt(curve, 0.1, errorBound),
    median: lifeAt(curve, 0.5, errorBound),
    mean: meanLife(curve)
  }
}
