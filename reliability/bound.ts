/**
 * A lower confidence bound on survival takes a second column for each time, in which every type is
 * at the upper limit of its failure. The system is monotone, so the sum is at its lower limit.
 */
import { checkedCounts, type ComponentModel, type SurvivorCounts } from './component.ts'
import type { Curve } from './curve.ts'
import { binomial } from './inference/binomial.ts'
import { type Reach, timesWithin } from './reach.ts'
import { servedModel } from './service/served-model.ts'
import type { Service } from './service/service.ts'

export const MIN_CONFIDENCE = 0.5
export const MAX_CONFIDENCE = 0.999

export interface BoundedCurve extends Curve {
  /** With a confidence: the curve whose survival is the lower bound. */
  readonly bound?: Curve
}

export interface Columns {
  readonly times: readonly number[]
  readonly confidence?: number
  /** In the unit of the times. */
  readonly service?: Service
}

export const columnCount = ({ times, confidence }: Columns): number =>
  confidence === undefined ? times.length : 2 * times.length

/**
 * A type's counts at each time, and then those of the bound. Past its support, it counts as failed
 * in those.
 */
export function countsByColumn(
  unserved: ComponentModel,
  reach: Reach,
  components: number,
  { times, confidence, service }: Columns
): SurvivorCounts {
  const model = servedModel(unserved, service)
  const estimates = checkedCounts(model, components, times)
  if (confidence === undefined) return estimates
  const supported = times.slice(0, timesWithin(times, reach.supported, service))
  const limits = model.limits?.(supported, confidence)
  if (
    limits?.some(
      ({ working, failing }) =>
        !(working >= 0 && failing >= 0 && Math.abs(working + failing - 1) < 1e-8)
    )
  ) {
    throw new Error("a component's model gave a limit that is not a probability")
  }
  const atLimits =
    limits?.map(({ working, failing }) => binomial(components, working / failing)) ??
    estimates.slice(0, supported.length)
  const allFailed = new Array<Float64Array>(times.length - supported.length).fill(
    binomial(components, 0)
  )
  return [...estimates, ...atLimits, ...allFailed]
}

/**
 * From a value for each column. A prior can put the estimate under the bound, which is then lowered
 * to it.
 */
export function curveOfColumns(
  times: readonly number[],
  { survival, failure }: Omit<Curve, 'times'>
): BoundedCurve {
  const estimate = {
    times,
    survival: survival.slice(0, times.length),
    failure: failure.slice(0, times.length)
  }
  if (survival.length === times.length) return estimate
  const bound = {
    times,
    survival: survival.slice(times.length).map((value, time) => Math.min(value, survival[time])),
    failure: failure.slice(times.length).map((value, time) => Math.max(value, failure[time]))
  }
  return { ...estimate, bound }
}
