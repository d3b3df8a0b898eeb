import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { loadComponent } from '../../config/components/component.ts'
import { loadDesign } from '../../config/designs/design-table.ts'
import { largestGap, systemCurve } from '../../reliability/curve.ts'
import { tally, totals } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'

const unit = (time, failed = true, quantity = 1) => ({ time, failed, quantity })
const smoothed = (units, least = 5) => smoothedModel(summarise(tally(units), least), UNIFORM_PRIOR)
const load = (data, smoothing) =>
  loadComponent({ data, smoothing, prior: UNIFORM_PRIOR, place: { file: 'node.yaml' } })

it('keeps ties together, joins the remainder to the last group, and counts withdrawals between means', () => {
  const data = tally([
    unit(1),
    unit(2, false, 4),
    unit(4, true, 3),
    unit(5, false),
    unit(6),
    unit(7),
    unit(8),
    unit(11),
    unit(8, false, 2)
  ])
  expect(summarise(data, 3)).toEqual({
    groups: [
      { time: 4, failed: 4, early: 1, atRisk: 11, outlasting: 7, withdrawnBefore: 4 },
      { time: 8, failed: 4, atRisk: 4, outlasting: 0, withdrawnBefore: 1 }
    ],
    withdrawnAfter: 2,
    withdrawals: [
      { time: 2, withdrawn: 4, early: 0 },
      { time: 7, withdrawn: 3 }
    ],
    end: 11
  })
})

it.each([
  ['a withdrawal', [unit(1234.5, false)], 1234.5],
  ["one unit's failure", [unit(1299.5)], 1200],
  ['one failure, soon after a withdrawal', [unit(1250, false), unit(1299.5)], 1250],
  ['tied failures', [unit(1299.5, true, 2)], 1299.5]
])('states the end of a test that ends in %s', (_, last, end) => {
  expect(summarise(tally([unit(1, true, 3), unit(2, true, 3), ...last]), 5).end).toBe(end)
})

it('counts half a group as failed at its mean', () => {
  const rows = smoothed([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map(time => unit(time))).survivorCounts(
    1,
    [0, 1.5, 3, 8, 10, 99]
  )
  rows.forEach((row, index) =>
    expect(row[1]).toBeCloseTo((1 + [10, 8.75, 7.5, 2.5, 0, 0][index]) / 12, 14)
  )
})

it('is flat with no failure, and tells the owner its choices with too few', () => {
  for (const row of smoothed([unit(5, false, 8)]).survivorCounts(1, [0, 5, 9]))
    expect(row[1]).toBeCloseTo(0.9, 14)
  expect(() => smoothed([unit(1, true, 4), unit(5, false, 8)])).toThrow(
    expect.objectContaining({ hint: expect.stringContaining('lower "smoothing"') })
  )
})

it('makes two different tests with the same summaries contribute identical numbers', async () => {
  const offsets = fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { minLength: 2, maxLength: 2 })
  const group = fc.record({
    one: offsets,
    other: offsets,
    withdraws: fc.boolean()
  })
  await fc.assert(
    fc.asyncProperty(
      fc.array(group, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 1, max: 6 }),
      async (groups, components) => {
        const csv = side =>
          `time,state\n${groups
            .flatMap((group, index) => [
              ...[0, ...group[side], ...group[side].map(offset => -offset)].map(
                offset => `${100 * (index + 1) + offset},F`
              ),
              ...[0, ...group[side], ...group[side].map(offset => -offset)]
                .filter(() => group.withdraws)
                .map(offset => `${100 * index + 50 + offset / 8},S`)
            ])
            .join('\n')}\n700,S\n`
        fc.pre(groups.some(({ one, other }) => one.some(offset => !other.includes(offset))))
        const folder = scratch({ 'one.csv': csv('one'), 'other.csv': csv('other') })
        const times = Array.from({ length: 800 }, (_, time) => time)
        const contribution = async (file, smoothing) =>
          JSON.stringify(
            (await load(`${folder}/${file}`, smoothing)).model.survivorCounts(components, times)
          )
        expect((await contribution('one.csv', 5)) === (await contribution('other.csv', 5))).toBe(
          true
        )
        expect((await contribution('one.csv', 0)) === (await contribution('other.csv', 0))).toBe(
          false
        )
      }
    ),
    { seed: 1, numRuns: 40 }
  )
})

it('steps only at a tie and never rises, with censored, tied and grouped data', () => {
  const tests = fc.array(
    fc.record({
      time: fc.integer({ min: 0, max: 12 }),
      failed: fc.boolean(),
      quantity: fc.integer({ min: 1, max: 9 })
    }),
    { minLength: 1, maxLength: 20 }
  )
  fc.assert(
    fc.property(tests, fc.integer({ min: 1, max: 6 }), (units, least) => {
      fc.pre(totals(tally(units)).failed >= least)
      const { groups, withdrawals, end } = summarise(tally(units), least)
      const ties = [...groups, ...withdrawals].filter(group => group.early !== undefined)
      const steps = [end, ...ties.map(tie => tie.time)]
      expect(groups.every(group => group.failed >= least)).toBe(true)
      const times = [
        ...Array.from({ length: 60 }, (_, step) => step / 2),
        ...groups.map(group => group.time)
      ].sort((one, other) => one - other)
      const atLeast = row =>
        [...row.keys()].map(count => row.slice(count).reduce((sum, value) => sum + value))
      const [at, justBefore] = [0, 1e-9].map(step =>
        smoothed(units, least)
          .survivorCounts(
            3,
            times.map(time => Math.max(0, time - step))
          )
          .map(atLeast)
      )
      expect(
        at.every((tail, index) =>
          tail.every(
            (value, count) =>
              (steps.includes(times[index]) || Math.abs(value - justBefore[index][count]) < 1e-6) &&
              value <= (at[index - 1]?.[count] ?? 1) + 1e-12 &&
              Math.abs(tail[0] - 1) < 1e-9
          )
        )
      ).toBe(true)
    }),
    { seed: 2, numRuns: 300 }
  )
})

it('stays close to the unsmoothed curve of a large, heavily censored test', () => {
  const random = seededRandom(3)
  const units = Array.from({ length: 5000 }, () => [-Math.log(random()), 1.5 * random()]).map(
    ([life, end]) => unit(Math.min(life, end), life < end)
  )
  expect(
    largestGap(
      smoothed(units),
      nonparametricModel(tally(units)),
      Array.from({ length: 120 }, (_, step) => step / 100)
    ).size
  ).toBeLessThan(0.004)
})

it('warns the owner of smoothing 0', async () => {
  const file = `${scratch({ 'a.csv': '1\n2\n3\n4\n5\n' })}/a.csv`
  expect([(await load(file, 0)).warnings, (await load(file, 5)).warnings]).toMatchObject([
    [{ message: expect.stringContaining('a designer can work out'), affectsCurve: false }],
    []
  ])
})

it.skipIf(noReference)('moves the reference braking curve by at most 0.035', async () => {
  const file = name => referencePath('systems', 'braking', name)
  const { signature } = await loadDesign(file('design.yaml'))
  const rows = readFileSync(file('curve.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map(line => line.split(',').map(Number))
  const times = rows.map(([time]) => time)
  const types = await Promise.all(
    signature.types.map(async (type, index) =>
      (await load(file(`${type}.csv`), 5)).model.survivorCounts(signature.counts[index], times)
    )
  )
  const shift = Math.max(
    ...systemCurve(signature, types, times).survival.map((value, index) =>
      Math.abs(value - rows[index][1])
    )
  )
  expect(shift).toBeLessThanOrEqual(0.035)
})
