/**
 * The figures that engineers quote from a survival curve, and how far its grid of times supports
 * them.
 */
import type { BoundedCurve } from './bound.ts'
import type { Curve } from './curve.ts'

/** When a given share of systems has failed. Null is for what the grid does not show. */
export interface Life {
  /** Interpolated on Weibull axes, where `after` and `by` are close enough to pin it down. */
  readonly time: number | null
  /** The last time at which the share is surely not reached. */
  readonly after: number | null
  /** The first time at which it surely is. */
  readonly by: number | null
  /** With a bound: the last time up to which the bound is surely short of the share. */
  readonly lower?: number | null
}

export interface MeanLife {
  /** The area under the curve from the first time to the last, by the trapezium rule. */
  readonly time: number
  readonly startsLate: boolean
  readonly endsEarly: boolean
  /** The mean life itself, if the grid covers it. */
  readonly estimate: number | null
  /** With a bound: the least that the area under it can be. */
  readonly lower?: number | null
}

export interface LifeMeasures {
  readonly b1: Life
  readonly b10: Life
  readonly median: Life
  readonly mean: MeanLife
}

const NEGLIGIBLE_SURVIVAL = 0.001
/** The largest ratio of two times between which a life is interpolated. It admits 1, 2, 5, 10. */
const WIDEST_STEP = 2.5 + 1e-9
/** The most that a curve's course between the times may be able to move a mean, as a share of it. */
const MOST_MEAN_ERROR = 0.15
/** The most that the last time, times its survival, may be as a share of a mean. */
const MOST_TAIL = 0.02

/** The height on Weibull paper, log(−log S), from whichever probability has the digits. */
function weibullHeight(failure: number, survival: number): number {
  const hazard = failure < 0.5 ? -Math.log1p(-failure) : -Math.log(survival || Number.EPSILON)
  return Math.log(hazard)
}

/** Between the time at `end` and the one before it, which is above 0. */
function interpolate(
  { times, survival, failure }: Curve,
  end: number,
  share: number,
  errorBound: number
): number {
  const start = end - 1
  // Weibull paper has no place for 0. Most curves bend up as they leave it, so a line errs early.
  if (failure[start] <= errorBound) {
    const part = (share - failure[start]) / (failure[end] - failure[start])
    return Math.min(times[end], times[start] + part * (times[end] - times[start]))
  }
  const low = weibullHeight(failure[start], survival[start])
  const high = weibullHeight(failure[end], survival[end])
  const part = high > low ? (weibullHeight(share, 1 - share) - low) / (high - low) : 0
  return Math.min(times[end], times[start] * (times[end] / times[start]) ** part)
}

/** Not interpolated: between two times, a bound is known only to be above its later value. */
function lowerLife({ times, failure }: Curve, share: number, errorBound: number): number | null {
  const reached = failure.findIndex(value => value + errorBound >= share)
  const last = (reached === -1 ? times.length : reached) - 1
  return last >= 0 && times[last] > 0 ? times[last] : null
}

export function lifeAt(curve: BoundedCurve, share: number, errorBound = 0): Life {
  const { times, failure, bound } = curve
  const timeAt = (index: number): number | null => (index === -1 ? null : times[index])
  const after = timeAt(failure.findLastIndex(value => value + errorBound < share))
  const by = timeAt(failure.findIndex(value => value - errorBound >= share))
  const limits = { after, by, ...(bound && { lower: lowerLife(bound, share, errorBound) }) }
  if (by === 0) return { time: 0, ...limits }
  if (after === null || by === null || by > WIDEST_STEP * after) return { time: null, ...limits }
  const reached = failure.findIndex((value, index) => value >= share && times[index] > after)
  return { time: reached === -1 ? null : interpolate(curve, reached, share, errorBound), ...limits }
}

/** The least and the most that the area from time 0 to the last can be, as survival never rises. */
function areaLimits({ times, survival }: Curve, errorBound: number): [number, number] {
  let [least, most] = [0, 0]
  times.forEach((time, index) => {
    const width = time - (times[index - 1] ?? 0)
    least += width * Math.max(0, survival[index] - errorBound)
    most += width * Math.min(1, (survival[index - 1] ?? 1) + errorBound)
  })
  return [least, most]
}

function meanLife(curve: BoundedCurve, errorBound: number): MeanLife {
  const { times, survival, bound } = curve
  let area = 0
  for (let end = 1; end < times.length; end++) {
    const width = times[end] - times[end - 1]
    area += (width * (survival[end - 1] + survival[end])) / 2
  }
  const first = times.at(0) ?? 0
  const left = survival.at(-1) ?? 1
  const endsEarly = left > NEGLIGIBLE_SURVIVAL
  const whole = area + first * (survival.at(0) ?? 0)
  const [least, most] = areaLimits(curve, errorBound)
  const isFine = Math.max(whole - least, most - whole) <= MOST_MEAN_ERROR * whole
  const hasLongTail = left * (times.at(-1) ?? 0) > MOST_TAIL * whole
  const estimate = isFine && !endsEarly && !hasLongTail ? whole : null
  const lower = bound && { lower: areaLimits(bound, errorBound)[0] || null }
  return { time: area, startsLate: first > 0, endsEarly, estimate, ...lower }
}

/** Give it only the times that the tests support. There may be none. */
export function lifeMeasures(curve: BoundedCurve, errorBound = 0): LifeMeasures {
  return {
    b1: lifeAt(curve, 0.01, errorBound),
    b10: lifeAt(curve, 0.1, errorBound),
    median: lifeAt(curve, 0.5, errorBound),
    mean: meanLife(curve, errorBound)
  }
}
