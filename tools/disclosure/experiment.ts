/** A real encrypted run of the braking system on simulated tests, and the truth behind it. */
import { mkdtempDisposableSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { shapeOf, type TableStudy } from '../../config/study.ts'
import { toProbabilities } from '../../protocol/fixed-point.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { type Columns, countsByColumn } from '../../reliability/bound.ts'
import type { ComponentModel, SurvivorCounts } from '../../reliability/component.ts'
import { type Curve, systemCurve } from '../../reliability/curve.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { UNLIMITED } from '../../reliability/reach.ts'
import { BRAKING_DISTRIBUTIONS, simulateBrakingTests } from '../example-data/braking-lifetimes.ts'
import { loadTableStudy, writePaperBraking } from '../workloads.ts'
import { seededRandom } from '../seeded-random.ts'
import { runAllSteps } from '../steps.ts'
import { CONFIDENCE, type Counts, type View } from './view.ts'

/** At the paper's times and precision, with a bound. */
export async function loadBraking(): Promise<TableStudy> {
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'survseal-'))
  const study = await loadTableStudy(writePaperBraking(scratch.path))
  return { ...study, columns: { ...study.columns, confidence: CONFIDENCE } }
}

export class Experiment {
  readonly truth: Counts
  readonly models: readonly ComponentModel[]
  readonly #study: TableStudy
  readonly #units: number

  constructor(study: TableStudy, units: number, smoothing: number, seed: number) {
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
    const { times } = this.#study.chain
    return systemCurve(this.#study.table.signatures[0], this.#survivors({ times }), times)
  }

  /** Takes every party's steps, and gives what the designer then has. */
  run(): View {
    const [signature] = this.#study.table.signatures
    const { times, precision } = this.#study.chain
    // Protocol 1 drowns the curve once, not once for each manufacturer, which favours the attacker.
    const plan = planRun(shapeOf(this.#study, 1))
    const table = { signature: signature.working, inHouse: [] }
    const byManufacturer = this.#survivors(this.#study.columns).map(type => [type])
    const integers = runAllSteps(plan, table, byManufacturer)
    const columns = toProbabilities(plan.shape, integers).survival
    return {
      signature,
      times,
      precision,
      curve: columns.slice(0, times.length),
      bound: columns.slice(times.length),
      units: this.#units,
      distributions: signature.types.map(type => BRAKING_DISTRIBUTIONS[type])
    }
  }

  /**
   * Every unit of these tests fails, so the reach that a designer is told is always the last time.
   */
  #survivors(columns: Columns): SurvivorCounts[] {
    return this.models.map((model, type) =>
      countsByColumn(model, UNLIMITED, this.#study.table.signatures[0].counts[type], columns)
    )
  }
}
