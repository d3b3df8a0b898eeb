import { expect, test } from 'vitest'
import { LEAST_COVERAGE, worstCoverage } from '../../simulations/coverage/measures.ts'
import {
  FEW_FAILED,
  oneTypeScenario,
  systemScenario,
  truthLike
} from '../../simulations/coverage/scenarios.ts'
import { runTrials } from '../../simulations/coverage/trials.ts'

const QUICK = { seed: 1, batches: 4, tests: 4, systems: 20 }
const withEstimateAsBound = trials => ({
  ...trials,
  batches: trials.batches.map(batch => batch.map(trial => ({ ...trial, bound: trial.estimate })))
})

test.each([
  ['weibull', 30, 'stopped early', 'weibull'],
  ['lognormal', 10, 'no failure', 'lognormal'],
  ['weibull', 10, 'no failure', 'smoothed'],
  ['weibull', 30, 'stopped early', 'smoothed'],
  ['lognormal', 30, 'random withdrawals', 'smoothed']
])('the bound covers a %s truth: %i units, %s, %s', async (family, units, kind, method) => {
  for (const trials of await runTrials(await systemScenario(family, units, kind), method, QUICK)) {
    expect(worstCoverage(trials, 'tested').share).toBeGreaterThanOrEqual(LEAST_COVERAGE)
    if (method !== 'smoothed')
      expect(worstCoverage(trials, 'extrapolated').share).toBeGreaterThanOrEqual(LEAST_COVERAGE)
  }
})

test.each(['smoothed', 'weibull'])(
  'the bound covers where the %s estimate does not',
  async method => {
    const [braking] = await runTrials(
      await systemScenario('weibull', 100, 'stopped early'),
      method,
      QUICK
    )
    expect(worstCoverage(braking, 'tested').share).toBeGreaterThanOrEqual(LEAST_COVERAGE)
    expect(worstCoverage(withEstimateAsBound(braking), 'tested').share).toBeLessThan(LEAST_COVERAGE)
  }
)

test('the study sees the bound of a wrong family fail', async () => {
  const scenario = oneTypeScenario(truthLike({ shape: 2, scale: 1 }, 'weibull'), 100, FEW_FAILED)
  const [trials] = await runTrials(scenario, 'exponential', { ...QUICK, tests: 1, systems: 1 })
  expect(worstCoverage(trials, 'extrapolated').share).toBeLessThan(0.5)
})
