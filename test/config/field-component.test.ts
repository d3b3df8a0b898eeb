import { expect, it, vi } from 'vitest'
import { disclosureText } from '../../cli/disclosure-text.ts'
import { summariseComponent } from '../../library/component-summary.ts'
import { readLifeData } from '../../config/readers/life-data/reader.ts'
import { fromTest } from '../../config/components/tested-component.ts'
import { tally } from '../../reliability/inference/life-data.ts'

vi.mock('../../config/readers/life-data/reader.ts', () => ({ readLifeData: vi.fn() }))

const failing = (time, quantity, entry = 0) => ({ time, failed: true, quantity, entry })
const leaving = (time, quantity, entry = 0) => ({ time, failed: false, quantity, entry })
const found = (lastWorking, time, quantity) => ({ lastWorking, time, failed: true, quantity })
const prior = { alpha: 1, beta: 1 }
const SMOOTHED = { prior, smoothing: 5 }
const UNSMOOTHED = { prior, smoothing: 0 }
const FITTED = { method: 'weibull' }

function inspect(units, method) {
  vi.mocked(readLifeData).mockResolvedValue({
    data: tally(units),
    notes: [],
    reading: {},
    allColumns: [],
    warnings: []
  })
  return fromTest({ data: 'a.csv', ...method })
}

it.each([SMOOTHED, UNSMOOTHED, FITTED])(
  'sets no limit if all were found failed: %j',
  async method => {
    const inspection = await inspect([found(0, 10, 5), found(10, 20, 8), found(20, 30, 5)], method)
    expect(inspection.component.reach).toEqual({ supported: Infinity, tested: Infinity })
    expect(inspection).toMatchObject({ span: [0, 30], intervalFailures: 18 })
  }
)

it.each([
  [SMOOTHED, { supported: 100, tested: 100 }],
  [UNSMOOTHED, { supported: 100, tested: 100 }],
  [FITTED, { supported: Infinity, tested: 900 }]
])('keeps a limit if all failed, but with a gap: %j', async (method, reach) => {
  const { component } = await inspect([failing(100, 10), failing(900, 50, 500)], method)
  expect(component.reach).toEqual(reach)
  expect(component.warnings.map(({ code }) => code)).toContain('unobserved-ages')
})

it('warns that the curve is conditional, and keeps the age out of the warning', async () => {
  const { component, conditionalOn, lateEntries } = await inspect([leaving(900, 50, 7)], SMOOTHED)
  expect([conditionalOn, lateEntries, component.reach.supported]).toEqual([7, 50, 900])
  expect(component.warnings).toMatchObject([
    { code: 'unseen-start', message: expect.stringMatching(/^\D*$/) }
  ])
})

it('changes the hash with any part of an interval or an entry', async () => {
  const hashes = new Set()
  const extras = [
    [],
    [found(0, 10, 5)],
    [found(1, 10, 5)],
    [found(0, 11, 5)],
    [found(0, 10, 6)],
    [leaving(90, 2)],
    [leaving(90, 2, 3)],
    [leaving(90, 2, 4)],
    [leaving(90, 1, 4), leaving(90, 1)]
  ]
  for (const extra of extras) {
    const { component } = await inspect([leaving(90, 20), ...extra], SMOOTHED)
    hashes.add(String(component.hash))
  }
  expect(hashes.size).toBe(extras.length)
})

it('shows the owner the groups of inspected failures and of entries', async () => {
  const units = [found(0, 10, 5), leaving(20, 12), leaving(20, 6, 10)]
  const text = disclosureText(summariseComponent(await inspect(units, SMOOTHED)))
  expect(text).toMatch(/just after 0 +5 +17 +12/)
  expect(text).toMatch(/entered late +fewest at risk as they came\s+6 +12/)
})
