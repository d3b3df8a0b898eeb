/** Smoothing, second half: the non-parametric estimator, from the summaries and nothing else. */
import { normalised } from './binomial.ts'
import { type ComponentModel, earliestFirst } from '../component.ts'
import type { BetaPrior } from './nonparametric.ts'
import type { Summaries } from './summaries.ts'
import { betaBinomial, thin } from './thinning.ts'

/** A span of time over which so many units fail, and so many are withdrawn, at steady rates. */
interface Span {
  readonly from: number
  readonly to: number
  readonly failed: number
  readonly withdrawn: number
}

/**
 * Half of a group has failed by its mean time. The last group's other half follows at the rate that
 * led up to it.
 */
function spansOf({ groups }: Summaries): Span[] {
  const spans = groups.map((group, index) => {
    const before = index === 0 ? { time: 0, failed: 0 } : groups[index - 1]
    return {
      from: before.time,
      to: group.time,
      failed: (before.failed + group.failed) / 2,
      withdrawn: group.withdrawnBefore
    }
  })
  const last = spans.at(-1)
  if (last === undefined) return []
  const failed = groups[groups.length - 1].failed / 2
  const duration = ((last.to - last.from) * failed) / last.failed
  return [...spans, { from: last.to, to: last.to + duration, failed, withdrawn: 0 }]
}

/** The estimator's beta factors (see nonparametric.ts), as fractions of units fail and leave. */
class Belief {
  readonly #prior: BetaPrior
  readonly #components: number
  #atRisk: number
  /** Failures since the last withdrawal, which make one factor. */
  #unapplied = 0
  /** After the earlier failures' factors. There are none before the first withdrawal. */
  #counts: Float64Array | undefined

  constructor(prior: BetaPrior, components: number, atRisk: number) {
    this.#prior = prior
    this.#components = components
    this.#atRisk = atRisk
  }

  copy(): Belief {
    const copy = new Belief(this.#prior, this.#components, this.#atRisk)
    copy.#unapplied = this.#unapplied
    copy.#counts = this.#counts?.slice()
    return copy
  }

  /**
   * The withdrawals count as coming halfway through the failures. Every factor then falls,
   * continuously, as `share` grows.
   */
  pass({ failed, withdrawn }: Span, share: number): this {
    this.#fail((share * failed) / 2)
    if (share * withdrawn > 0) {
      this.#counts ??= new Float64Array(this.#components + 1).fill(1, this.#components)
      if (this.#unapplied > 0)
        thin(this.#counts, this.#prior.alpha + this.#prior.beta + this.#atRisk, this.#unapplied)
      this.#unapplied = 0
      this.#atRisk -= share * withdrawn
    }
    this.#fail((share * failed) / 2)
    return this
  }

  survivors(): Float64Array {
    const alive = this.#prior.alpha + Math.max(0, this.#atRisk)
    const dead = this.#prior.beta + this.#unapplied
    if (this.#counts === undefined) return betaBinomial(this.#components, alive, dead)
    const row = this.#counts.slice()
    thin(row, alive, dead)
    return normalised(row)
  }

  #fail(units: number): void {
    this.#atRisk -= units
    this.#unapplied += units
  }
}

export function smoothedModel(summaries: Summaries, prior: BetaPrior): ComponentModel {
  const spans = spansOf(summaries)
  const tested = summaries.groups.reduce(
    (units, group) => units + group.failed + group.withdrawnBefore,
    summaries.withdrawnAfter
  )
  return {
    survivorCounts: (components, times) => {
      const rows = new Array<Float64Array>(times.length)
      const belief = new Belief(prior, components, tested)
      let passed = 0
      for (const index of earliestFirst(times)) {
        while (passed < spans.length && spans[passed].to <= times[index])
          belief.pass(spans[passed++], 1)
        const span = spans.at(passed)
        if (span === undefined) {
          rows[index] = belief.survivors()
          continue
        }
        const share = (times[index] - span.from) / (span.to - span.from)
        rows[index] = belief.copy().pass(span, share).survivors()
      }
      return rows
    }
  }
}
