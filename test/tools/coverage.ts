import { expect } from 'vitest'
import { LEAST_COVERAGE, worstCoverage } from '../../tools/coverage/measures.ts'
import { systemScenario } from '../../tools/coverage/scenarios.ts'
import { runTrials } from '../../tools/coverage/trials.ts'

export const QUICK = { seed: 1, batches: 4, tests: 4, systems: 20 }

export async function expectCovered(family, units, kind, method) {
  for (const trials of await runTrials(await systemScenario(family, units, kind), method, QUICK)) {
    expect(worstCoverage(trials, 'tested').share).toBeGreaterThanOrEqual(LEAST_COVERAGE)
    if (method !== 'smoothed')
      expect(worstCoverage(trials, 'extrapolated').share).toBeGreaterThanOrEqual(LEAST_COVERAGE)
  }
}
