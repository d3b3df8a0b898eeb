/** Parts what was computed into the times that the chain asks for, and the average over the rest. */
import type { Study } from '../config/study.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import type { Curve } from '../reliability/curve.ts'
import { asNote, type Diagnostic, warning } from '../reliability/diagnostic.ts'
import { commonReach, type GridReach } from '../reliability/reach.ts'
import { averageOver, nodesIn, type Panel } from '../reliability/service/average.ts'
import { RENEWAL_ERROR } from '../reliability/service/renewal.ts'
import type { Facts, Result } from '../views/outcome.ts'
import { curveUntil, isPast } from '../views/shown-curve.ts'

export interface Averaging {
  readonly until: number
  readonly panels: readonly Panel[]
  /** Whether anything has repair or spares, which may be solved on a grid. */
  readonly isSolved: boolean
}

export function shownCurve(curve: BoundedCurve, times: readonly number[]): BoundedCurve {
  if (curve.times.length === times.length) return curve
  const asked = new Set(times)
  const isShown = (_: number, index: number): boolean => asked.has(curve.times[index])
  const shown = ({ survival, failure }: Curve): Curve => ({
    times,
    survival: survival.filter(isShown),
    failure: failure.filter(isShown)
  })
  return { ...shown(curve), ...(curve.bound && { bound: shown(curve.bound) }) }
}

/** A reach may end at a node, and is then given as the last of the chain's times before that. */
export function onShownTimes<Reached extends Partial<GridReach>>(
  reached: Reached,
  times: readonly number[]
): Reached {
  const { supportedUntil, testedUntil } = reached
  if (supportedUntil === undefined || testedUntil === undefined) return reached
  const lastBy = (limit: number | null): number | null =>
    times.findLast(time => !isPast(time, limit)) ?? null
  return { ...reached, supportedUntil: lastBy(supportedUntil), testedUntil: lastBy(testedUntil) }
}

export function averageFacts(
  { until, panels, isSolved }: Averaging,
  result: Result,
  reaches: readonly Partial<GridReach>[]
): Pick<Facts, 'average' | 'isAverageExtrapolated' | 'detail'> {
  const { supportedUntil, testedUntil } = commonReach(result.times, reaches)
  const { times, survival, failure } = curveUntil(result, supportedUntil)
  const detail = { times, survival, failure }
  const lastNode = Math.max(...nodesIn(panels[panels.length - 1]))
  if (isPast(lastNode, supportedUntil)) return { average: null, detail }
  const failureAt = new Map(times.map((time, index) => [time, failure[index]]))
  const mean = averageOver(panels, until, node => failureAt.get(node) ?? NaN)
  const ofSolving = isSolved ? (RENEWAL_ERROR.relative / 4) * mean.failure : 0
  return {
    average: { ...mean, error: mean.error + ofSolving + result.errorBound },
    isAverageExtrapolated: isPast(lastNode, testedUntil),
    detail
  }
}

export function averageNotes({ chain, columns, restorations }: Study): Diagnostic[] {
  if (chain.average === undefined) return []
  const added = columns.times.length - chain.times.length
  const shown =
    restorations.length === 0
      ? ''
      : ' They lie between the tests, so they show every manufacturer the test schedules of all the parts, your own too, and roughly the quickest repair.'
  const message = `"average" adds ${added} times to the terms, which count towards each manufacturer's "maxTimes".${shown}`
  return [asNote(warning('average-adds-times', message, chain.average.place))]
}
