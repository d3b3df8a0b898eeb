import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { RoundClock, tickFor } from '../../node/designer/round-clock.ts'
import { resultDiagnostics } from '../../library/result-diagnostics.ts'
import { outcomeOf } from '../support/outcome.ts'

test('a tick leaves a margin, and shows the costliest layer only roughly', () => {
  const costs = Array.from({ length: 900 }, (_, step) => 100 + step)
  expect(costs.every(cost => tickFor(cost) > 1.25 * cost)).toBe(true)
  expect(new Set(costs.map(tickFor)).size).toBeLessThanOrEqual(15)
})

test('quick work waits for its tick, and an overrun waits for the next and is counted', async () => {
  const clock = new RoundClock(200)
  const waitFor = async (workMs, since = performance.now()) => {
    await clock.onTheTick(since, sleep(workMs))
    return performance.now() - since
  }
  expect(await waitFor(0)).toBeGreaterThan(198)
  const before = clock.overruns
  expect(await waitFor(210)).toBeGreaterThan(398)
  expect(clock.overruns).toBe(before + 1)
})

test('an overrun is warned of', () => {
  const codesWith = overruns =>
    resultDiagnostics({ ...outcomeOf([1], [0.1]), clock: { tickMs: 200, overruns } }).map(
      ({ code }) => code
    )
  expect(codesWith(1)).toContain('late-rounds')
  expect(codesWith(0)).not.toContain('late-rounds')
})
