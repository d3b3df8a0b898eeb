/** What only the finished curve can show about a study. */
import type { Curve } from '../reliability/curve.ts'
import type { Study } from './study.ts'

/** From here on, the common-cause models understate failure by about a tenth or more. */
const LARGE_FAILURE = 0.25

export function curveWarnings ({ design }: Study, { times, failure }: Curve): string[] {
  const from = failure.findIndex(value => value > LARGE_FAILURE)
  if (from < 0 || !('groups' in design) || design.groups.length === 0) return []
  return [
    `from time ${Number(times[from].toPrecision(4))} on, the curve may be optimistic: the models of common causes share out a part's probability ` +
    'of failure, which is accurate only while that is small.'
  ]
}
