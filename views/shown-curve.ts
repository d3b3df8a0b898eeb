/** The part of a result that its tests support, which is all that a person is shown. */
import type { BoundedCurve } from '../reliability/bound.ts'
import type { Curve } from '../reliability/curve.ts'
import { timesWithin } from '../reliability/reach.ts'

export const isPast = (time: number, limit: number | null): boolean =>
  limit === null || time > limit

const firstOf = ({ times, survival, failure }: Curve, count: number): Curve => ({
  times: times.slice(0, count),
  survival: survival.slice(0, count),
  failure: failure.slice(0, count)
})

/** The curve up to `limit`. A limit of null leaves no times. */
export function curveUntil(curve: BoundedCurve, limit: number | null): BoundedCurve {
  const count = limit === null ? 0 : timesWithin(curve.times, limit)
  return { ...firstOf(curve, count), bound: curve.bound && firstOf(curve.bound, count) }
}
