/** Smoothing, second half: the non-parametric estimator, from the summaries and nothing else. */
import { normalised } from './binomial.ts'
import { type ComponentModel, earliestFirst } from '../component.ts'
import { fewestWatched } from './late-entry.ts'
import type { BetaPrior } from './nonparametric.ts'
import { failuresBy, withdrawalsBefore } from './smoothed-counts.ts'
import { smoothedLimits } from './smoothed-limits.ts'
import { type Summaries, unitsTested } from './summaries.ts'
import { betaBinomial, thin } from './thinning.ts'

/** The estimator's beta factors (see nonparametric.ts), as fractions of units fail. */
class Belief {
  readonly #prior: BetaPrior
  readonly #components: number
  /** Failures with no withdrawal between them, which make one factor, and the units that they left. */
  #failed = 0
  #left = 0
  /** After the earlier factors, if there are any. */
  #counts: Float64Array | undefined

  constructor(prior: BetaPrior, components: number) {
    this.#prior = prior
    this.#components = components
  }

  copy(): Belief {
    const copy = new Belief(this.#prior, this.#components)
    copy.#failed = this.#failed
    copy.#left = this.#left
    copy.#counts = this.#counts?.slice()
    return copy
  }

  fail(units: number, atRisk: number): void {
    if (units === 0) return
    this.#setAtRisk(atRisk)
    this.#failed += units
    this.#left -= units
  }

  /** Ends the product with the factor for the units known to outlive the time. */
  survivors(outliving: number): Float64Array {
    this.#setAtRisk(outliving)
    const alive = this.#prior.alpha + outliving
    const dead = this.#prior.beta + this.#failed
    if (this.#counts === undefined) return betaBinomial(this.#components, alive, dead)
    thin(this.#counts, alive, dead)
    return normalised(this.#counts)
  }

  #setAtRisk(atRisk: number): void {
    if (this.#failed > 0 && Math.abs(atRisk - this.#left) > 1e-9) {
      this.#counts ??= new Float64Array(this.#components + 1).fill(1, this.#components)
      thin(this.#counts, this.#prior.alpha + this.#prior.beta + this.#left, this.#failed)
      this.#failed = 0
    }
    this.#left = atRisk
  }
}

export function smoothedModel(summaries: Summaries, prior: BetaPrior): ComponentModel {
  const { groups } = summaries
  const tested = unitsTested(summaries)
  const failedBy = failuresBy(summaries)
  const withdrawnBefore = withdrawalsBefore(summaries)
  const fewestOf = fewestWatched(summaries.entries ?? [])
  return {
    survivorCounts: (components, times) => {
      const rows = new Array<Float64Array>(times.length)
      const settled = new Belief(prior, components)
      let passed = 0
      let counted = 0
      for (const index of earliestFirst(times)) {
        const failed = failedBy(times[index])
        while (passed < groups.length && counted + groups[passed].failed <= failed) {
          settled.fail(groups[passed].failed, groups[passed].atRisk)
          counted += groups[passed++].failed
        }
        const belief = settled.copy()
        if (passed < groups.length) belief.fail(failed - counted, groups[passed].atRisk)
        rows[index] = belief.survivors(fewestOf(tested - failed - withdrawnBefore(times[index])))
      }
      return rows
    },
    limits: (times, confidence) => smoothedLimits(summaries, times, confidence)
  }
}
