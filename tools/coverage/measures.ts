/** How often a bound holds, and how wide it is. */
import type { Curve } from '../../reliability/curve.ts'
import type { Trial, Trials } from './trials.ts'

/** The least that a 90% bound must cover. */
export const LEAST_COVERAGE = 0.88

export interface Coverage {
  readonly share: number
  /** One standard error, from the scatter of the batches. */
  readonly error: number
  readonly time: number
}

export type Span = 'tested' | 'extrapolated'

const isIn = (span: Span, { tested, supported }: Trial, time: number): boolean =>
  time < supported && time < tested === (span === 'tested')

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0)

/**
 * The few tests that reach a late time are the lucky ones, on which any bound is too high. Where fewer
 * than this share of the trials have a time in the span, misses count against all the trials.
 */
const FEWEST_TO_STAND_ALONE = 0.25

/** At the worst time, among the trials that have it in the span. Undefined if none has any. */
export function worstCoverage({ truth, batches }: Trials, span: Span): Coverage | undefined {
  const sizes = batches.map(batch => batch.length)
  const coverages = truth.times.flatMap((time, index) => {
    const inSpan = batches.map(batch => batch.filter(trial => isIn(span, trial, index)))
    const counts = inSpan.map(batch => batch.length)
    if (sumOf(counts) === 0) return []
    // The smaller of the two probabilities has the more digits.
    const isMiss = ({ bound }: Trial): boolean =>
      truth.failure[index] < 0.5
        ? bound.failure[index] < truth.failure[index]
        : bound.survival[index] > truth.survival[index]
    const misses = inSpan.map(batch => batch.filter(isMiss).length)
    const standsAlone = sumOf(counts) >= FEWEST_TO_STAND_ALONE * sumOf(sizes)
    return [{ time, ...shareCovered(misses, standsAlone ? counts : sizes) }]
  })
  return coverages.sort((one, other) => one.share - other.share).at(0)
}

function shareCovered(
  misses: readonly number[],
  trials: readonly number[]
): Omit<Coverage, 'time'> {
  const missed = sumOf(misses) / sumOf(trials)
  const squares = sumOf(misses.map((count, batch) => (count - missed * trials[batch]) ** 2))
  const error = Math.sqrt((squares * misses.length) / (misses.length - 1)) / sumOf(trials)
  return { share: 1 - missed, error }
}

/** Read off Weibull paper, on which these curves are nearly straight. 0 if it is before the grid. */
function b10Of({ times, failure }: Curve): number {
  const next = failure.findIndex(value => value >= 0.1)
  if (next === -1) return times[times.length - 1]
  if (next === 0) return 0
  const [before, at, after] = [failure[next - 1], 0.1, failure[next]].map(share =>
    Math.log(-Math.log1p(-share))
  )
  return times[next - 1] * (times[next] / times[next - 1]) ** ((at - before) / (after - before))
}

/** The median bound on B10, as a share of the true B10. */
export function medianB10Share({ truth, batches }: Trials): number {
  const lives = batches.flat().map(trial => b10Of(trial.bound))
  return lives.sort((one, other) => one - other)[lives.length >> 1] / b10Of(truth)
}
