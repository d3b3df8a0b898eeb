import { expect, it } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { beamSearch } from '../../simulations/disclosure/beam-search.ts'
import { Experiment } from '../../simulations/disclosure/experiment.ts'
import { shareRecovered } from '../../simulations/disclosure/view.ts'
import { exampleChain } from '../../simulations/examples.ts'

it("the attack that reads the counts off the paper's estimator fails on the smoothed one", async () => {
  const study = await loadStudy(exampleChain('braking'))
  const recovered = smoothing => {
    const experiment = new Experiment(study, 20, smoothing, 1)
    return shareRecovered(beamSearch(experiment.run(), 300, 1e-7), experiment.truth)
  }
  expect(recovered(0)).toBeGreaterThan(0.9)
  expect(recovered(5)).toBeLessThan(0.5)
})
