// coverage.sweep.ts has the other truths, tests and methods.
import { expect, test } from 'vitest'
import { worstCoverage } from '../../tools/coverage/measures.ts'
import { FEW_FAILED, oneTypeScenario, truthLike } from '../../tools/coverage/scenarios.ts'
import { runTrials } from '../../tools/coverage/trials.ts'
import { expectCovered, QUICK } from './coverage.ts'

test('the bound covers a weibull truth: 30 units, stopped early, smoothed', () =>
  expectCovered('weibull', 30, 'stopped early', 'smoothed'))

test('the study sees the bound of a wrong family fail', async () => {
  const scenario = oneTypeScenario(truthLike({ shape: 2, scale: 1 }, 'weibull'), 100, FEW_FAILED)
  const [trials] = await runTrials(scenario, 'exponential', { ...QUICK, tests: 1, systems: 1 })
  expect(worstCoverage(trials, 'extrapolated').share).toBeLessThan(0.5)
})
