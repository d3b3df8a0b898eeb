/** Says where the error bound swamps a failure probability, and which κ would not. */
import { errorBound } from '../protocol/fixed-point.ts'
import { MAX_PRECISION, type Shape } from '../protocol/planning/plan.ts'
import { canPlan } from '../protocol/planning/planner.ts'
import { type Diagnostic, warning } from '../reliability/diagnostic.ts'
import { formatNumber, formatSmall, timeText } from '../views/number-text.ts'
import type { Facts } from '../views/outcome.ts'
import { isPast } from '../views/shown-curve.ts'

/** A probability this many times the bound is known to a tenth of itself. */
const MARGIN = 10

export function precisionWarnings(
  { times: asked, failure, errorBound: bound, plain, supportedUntil }: Facts,
  shape: Shape,
  unit: string | undefined
): Diagnostic[] {
  const times = asked.filter(time => !isPast(time, supportedUntil))
  const best = plain?.failure ?? failure
  // No precision resolves a probability of 0, and nearly every curve has one at time 0.
  const low = [...times.keys()].filter(
    index => times[index] > 0 && plain?.failure[index] !== 0 && best[index] < MARGIN * bound
  )
  if (low.length === 0) return []
  const [first, last] = [times[low[0]], times[low[low.length - 1]]]
  const where =
    low.length === 1
      ? `at time ${timeText(first, unit)}`
      : `at ${low.length} of the ${times.length} times, ` +
        `from ${formatNumber(first)} to ${timeText(last, unit)}`
  const least = low.reduce((smallest, index) => Math.min(smallest, best[index]), 1)
  const problem =
    `Precision ${shape.precision} is too low ${where}: there the failure probability is ` +
    `under ${MARGIN} times the error bound of ${formatSmall(bound)}.`
  const mend = remedy(least, plain === undefined ? bound : 0, shape)
  return [warning('low-precision', `${problem} ${mend}`)]
}

/** The true value of the `least` probability is within `uncertainty` of it. */
function remedy(least: number, uncertainty: number, shape: Shape): string {
  const floorAt = (precision: number): number => MARGIN * errorBound({ ...shape, precision })
  const higher = Array.from(
    { length: MAX_PRECISION - shape.precision },
    (_, step) => shape.precision + 1 + step
  )
  const enoughFor = (probability: number): number | undefined =>
    higher.find(precision => floorAt(precision) <= probability)
  const surely = enoughFor(least - uncertainty)
  const atLeast = enoughFor(least + uncertainty)
  const finest = `resolves probabilities down to ${formatSmall(floorAt(MAX_PRECISION))}`
  const upperBounds = 'Quote those values plus the error bound, as upper limits.'
  if (atLeast === undefined) {
    return (
      `Even precision ${MAX_PRECISION}, the highest, is not enough: it ${finest}. ` + upperBounds
    )
  }
  const suggested = surely ?? atLeast
  if (!canPlan({ ...shape, precision: suggested })) {
    const needed = `precision ${suggested}${surely === undefined ? ' or more' : ''}`
    return `It would take ${needed}, which is more than this chain can carry. ${upperBounds}`
  }
  if (surely !== undefined) return `"precision: ${surely}" in the chain file would do.`
  return (
    `The smallest is at most ${formatSmall(least + uncertainty)} and may be 0, ` +
    'so this run cannot tell which precision would do. ' +
    `Try "precision: ${atLeast}" or more in the chain file; ` +
    `${MAX_PRECISION}, the highest, ${finest}.`
  )
}
