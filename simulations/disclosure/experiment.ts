/** A real encrypted run of the braking system on simulated tests, and the truth behind it. */
import type { Study } from '../../config/study.ts'
import { shapeOf } from '../../node/job.ts'
import { toProbabilities } from '../../protocol/fixed-point.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import {
  checkedCounts,
  type ComponentModel,
  type SurvivorCounts
} from '../../reliability/component.ts'
import { type Curve, systemCurve } from '../../reliability/curve.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { BRAKING_DISTRIBUTIONS, simulateBrakingTests } from '../braking-lifetimes.ts'
import { seededRandom } from '../seeded-random.ts'
import { runAllSteps } from '../steps.ts'
import type { Counts, View } from './view.ts'

export class Experiment {
  readonly truth: Counts
  readonly models: readonly ComponentModel[]
  readonly #study: Study
  readonly #units: number

  constructor(study: Study, units: number, smoothing: number, seed: number) {
    const tests = simulateBrakingTests(units, seededRandom(seed))
    const lifetimes = study.table.signatures[0].types.map(type => tests.get(type) ?? [])
    this.#study = study
    this.#units = units
    this.truth = lifetimes.map(test =>
      study.chain.times.map(time => test.filter(lifetime => lifetime > time).length)
    )
    this.models = lifetimes
      .map(test => tally(test.map(time => ({ time, failed: true, quantity: 1 }))))
      .map(data =>
        smoothing === 0
          ? nonparametricModel(data)
          : smoothedModel(summarise(data, smoothing), UNIFORM_PRIOR)
      )
  }

  plain(): Curve {
    return systemCurve(this.#study.table.signatures[0], this.#survivors(), this.#study.chain.times)
  }

  /** Takes every party's steps, and gives what the designer then has. */
  run(): View {
    const [signature] = this.#study.table.signatures
    const { times, precision } = this.#study.chain
    const plan = planRun(shapeOf(this.#study))
    const table = { signature: signature.working, inHouse: [] }
    const byManufacturer = this.#survivors().map(type => [type])
    const integers = runAllSteps(plan, table, byManufacturer)
    const curve = toProbabilities(plan.shape, integers).survival
    return {
      signature,
      times,
      precision,
      curve,
      units: this.#units,
      distributions: signature.types.map(type => BRAKING_DISTRIBUTIONS[type])
    }
  }

  #survivors(): SurvivorCounts[] {
    return this.models.map((model, type) =>
      checkedCounts(model, this.#study.table.signatures[0].counts[type], this.#study.chain.times)
    )
  }
}
