import { expect, it } from 'vitest'
import { beamSearch } from '../../simulations/disclosure/beam-search.ts'
import { meansFromBound } from '../../simulations/disclosure/bound-search.ts'
import { Experiment, loadBraking } from '../../simulations/disclosure/experiment.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { simulateBrakingTests } from '../../simulations/braking-lifetimes.ts'
import { seededRandom } from '../../simulations/seeded-random.ts'
import { shareRecovered } from '../../simulations/disclosure/view.ts'

it("the attack that reads the counts off the paper's estimator fails on the smoothed one", async () => {
  const study = await loadBraking()
  const recovered = smoothing => {
    const experiment = new Experiment(study, 20, smoothing, 1)
    return shareRecovered(beamSearch(experiment.run(), 300, 1e-7), experiment.truth)
  }
  expect(recovered(0)).toBeGreaterThan(0.9)
  expect(recovered(5)).toBeLessThan(0.5)
})

it("the bound's steps place each type's first groups within a step of the grid", async () => {
  const view = new Experiment(await loadBraking(), 100, 5, 1).run()
  const tests = simulateBrakingTests(100, seededRandom(1))
  meansFromBound(view, 5).forEach((found, type) => {
    const lifetimes = tests.get(view.signature.types[type])
    const { groups } = summarise(
      tally(lifetimes.map(time => ({ time, failed: true, quantity: 1 }))),
      5
    )
    for (const group of [0, 1, 2])
      expect(Math.abs(found[group] - groups[group].time)).toBeLessThan(view.times[1] / 2)
  })
})
