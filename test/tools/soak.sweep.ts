import { expect, it } from 'vitest'
import { SOURCE } from '../../tools/programs.ts'
import { HOUR, MONTH } from '../../tools/soak/calendar.ts'
import { isFlat } from '../../tools/soak/memory.ts'
import { soak } from '../../tools/soak/soak.ts'

// With libp2p's own renewals, a node is out of reach within 4 hours on any of these clocks.
it('keeps relayed nodes in reach for 8 hours, with wrong clocks and a killed relay', async () => {
  const findings = await soak(SOURCE, {
    length: 8 * HOUR,
    skews: MONTH.skews,
    entries: [
      { kind: 'restart', at: HOUR, party: 0, signal: 'SIGKILL' },
      { kind: 'run', at: 7 * HOUR }
    ]
  })
  expect(findings.failures).toEqual([])
  expect(findings.lasted).toBeGreaterThanOrEqual(8 * HOUR)
  expect(findings.checks).toBeGreaterThanOrEqual(16)
  expect(findings.rejoins).toHaveLength(1)
  expect(findings.runs).toBe(1)
})

it('takes growth of either the live heap or the resident size for a leak', () => {
  const early = { at: 0, live: 30e6, resident: 200e6 }
  expect(isFlat(early, { ...early, live: 30.5e6, resident: 205e6 })).toBe(true)
  expect(isFlat(early, { ...early, live: 33e6 })).toBe(false)
  expect(isFlat(early, { ...early, resident: 238e6 })).toBe(false)
})
