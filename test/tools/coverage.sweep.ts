import { expect, test } from 'vitest'
import { LEAST_COVERAGE, worstCoverage } from '../../tools/coverage/measures.ts'
import { systemScenario } from '../../tools/coverage/scenarios.ts'
import { runTrials } from '../../tools/coverage/trials.ts'
import { expectCovered, QUICK } from './coverage.ts'

const withEstimateAsBound = trials => ({
  ...trials,
  batches: trials.batches.map(batch => batch.map(trial => ({ ...trial, bound: trial.estimate })))
})

test.each([
  ['weibull', 30, 'stopped early', 'weibull'],
  ['lognormal', 10, 'no failure', 'lognormal'],
  ['weibull', 10, 'no failure', 'smoothed'],
  ['lognormal', 30, 'random withdrawals', 'smoothed']
])('the bound covers a %s truth: %i units, %s, %s', expectCovered)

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
