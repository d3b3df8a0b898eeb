import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { endOf, tally } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { usableTest } from '../../reliability/inference/usable-test.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { drawFieldTest, FIELD_KINDS, usableFieldTests } from '../support/life-tests.ts'
import { noReference, referencePath } from '../support/reference.ts'

const VANISHING = { alpha: 1e-10, beta: 1e-10 }
const failing = (time, quantity = 1, entry = 0) => ({ time, failed: true, quantity, entry })
const leaving = (time, quantity = 1, entry = 0) => ({ time, failed: false, quantity, entry })
const found = (lastWorking, time, quantity = 1) => ({ lastWorking, time, failed: true, quantity })
const survival = (model, times) => model.survivorCounts(1, times).map(row => row[1])
const smoothed = data => smoothedModel(summarise(data, 5), UNIFORM_PRIOR)
const both = data => [nonparametricModel(data), smoothed(data)]

/** By its definition, from single units. A failure found at an inspection counts there. */
function productLimit(units, until) {
  const times = new Set(
    units.filter(unit => unit.failed && unit.time <= until).map(unit => unit.time)
  )
  return [...times].reduce((product, time) => {
    const atRisk = units.filter(unit => unit.entry < time && time <= unit.time)
    const failed = atRisk.filter(unit => unit.failed && unit.time === time)
    return product * (1 - failed.length / atRisk.length)
  }, 1)
}

function expectProductLimit(units, times) {
  const ours = survival(nonparametricModel(tally(units), VANISHING), times)
  times.forEach((time, at) => expect(ours[at]).toBeCloseTo(productLimit(units, time), 7))
}

it.each(Object.keys(FIELD_KINDS))('tends to the product-limit estimate with %s', kind =>
  expectProductLimit(drawFieldTest(200, kind, seededRandom(3)), [0, 0.5, 1])
)

it.skipIf(noReference)('tends to it on the reference data with late entry', () => {
  const rows = readFileSync(referencePath('field-data', 'late-entry.csv'), 'utf8')
    .trim()
    .split('\n')
  const units = rows.slice(1).map(row => {
    const [entry, time, failed] = row.split(',').map(Number)
    return { entry, time, failed: failed === 1, quantity: 1 }
  })
  expectProductLimit(units, [100, 377, 500, 1000, 1500, 2000])
  expect(usableTest(tally(units)).gap).toBeUndefined()
})

describe('inspections', () => {
  it("counts an interval's failures from its start, in the curve and the bound", () => {
    const data = tally([found(0, 0.3, 10), found(0.3, 0.6, 20), leaving(0.6, 70)])
    for (const model of both(data)) {
      const times = [0, 1e-9, 0.1 + 0.2, 0.3001, 0.6]
      const expected = [101, 91, 91, 71, 71]
      survival(model, times).forEach((value, at) =>
        expect(value * 102).toBeCloseTo(expected[at], 9)
      )
      const limits = model.limits(times, 0.9)
      expect(limits[1]).toEqual(limits[2])
      expect(limits[3]).toEqual(limits[4])
    }
  })

  it('takes a test of intervals alone', () => {
    const data = tally([found(0, 10, 5), found(10, 20, 5)])
    expect(summarise(data, 5).end).toBe(20)
    for (const model of both(data)) expect(survival(model, [15])[0]).toBeCloseTo(1 / 12, 12)
  })

  it.each([
    [found(5, 15), /overlap/],
    [found(0, 20), /overlap/],
    [failing(5), /failed at a known time inside/],
    [leaving(5), /withdrawn inside/],
    [leaving(20, 1, 5), /came under observation inside/]
  ])('refuses %j beside an interval from 0 to 10', (unit, cause) => {
    const data = tally([found(0, 10, 5), leaving(20, 5), unit])
    expect(() => nonparametricModel(data)).toThrow(cause)
    expect(() => summarise(data, 5)).toThrow(cause)
  })
})

describe('late entry', () => {
  it('is no surer of survival than at the age when fewest were observed', () => {
    for (const model of both(tally([leaving(1000, 4), leaving(1000, 1000, 500)]))) {
      expect(survival(model, [900])[0]).toBeCloseTo(5 / 6, 12)
      expect(model.limits([900], 0.9)[0].working).toBeCloseTo(0.1 ** (1 / 4), 9)
    }
  })

  it('refuses data that begin well after time 0', () => {
    expect(() => nonparametricModel(tally([leaving(1000, 100, 200)]))).toThrow(/observation late/)
  })

  it('is conditional on a first entry just after time 0', () => {
    const data = tally([leaving(1000, 1, 2), leaving(1000, 97, 5)])
    expect(usableTest(data).start).toBe(5)
    for (const model of both(data)) expect(survival(model, [900])[0]).toBeCloseTo(0.99, 12)
  })

  it.each([
    ['none', [leaving(300, 20)], 300],
    ['none, as all had failed', [failing(300, 20)], 300],
    ['one', [leaving(300, 20), leaving(1000)], 500],
    ['one, beside one that left then', [leaving(500), leaving(1000)], 500],
    ['enough', [leaving(300, 20), leaving(1000, 3)], 1000],
    ['those that left just then', [leaving(500, 20)], 1000]
  ])('ends where it should if an entry finds %s', (_, units, end) => {
    const data = tally([...units, leaving(1000, 50, 500)])
    expect(endOf(usableTest(data).recorded)).toBe(end)
    expect(summarise(data, 5).end).toBe(end)
    for (const model of both(data)) expect(model.limits([end + 1], 0.9)[0].working).toBe(0)
  })

  it('gives identical numbers for two tests with the same summaries', () => {
    const testWith = (entries, lives) =>
      tally([
        ...entries.map(entry => leaving(100, 1, entry)),
        ...lives.map(life => failing(life)),
        leaving(100, 12)
      ])
    const lives = [48, 49, 50, 51, 52]
    const one = testWith([10, 11, 12, 13, 49.5], lives)
    const other = testWith([20, 25, 30, 31, 49.2], lives)
    const times = Array.from({ length: 400 }, (_, step) => step / 4)
    const numbers = model => [model.survivorCounts(3, times), model.limits(times, 0.9)]
    expect(summarise(one, 5).entries).toEqual([{ entered: 5, fewest: 17 }])
    expect(summarise(other, 5)).toEqual(summarise(one, 5))
    expect(numbers(smoothed(other))).toEqual(numbers(smoothed(one)))
    const third = testWith([10, 11, 12, 13, 50.5], lives)
    expect(numbers(nonparametricModel(third))).not.toEqual(numbers(nonparametricModel(one)))
  })
})

it.each(Object.keys(FIELD_KINDS))('covers at least 88%% of the time with %s', kind => {
  const [shape] = FIELD_KINDS[kind]
  const times = [0.05, 0.24, 0.26, 0.49, 0.5, 0.74, 0.99, 1.3]
  const trials = 200
  const misses = [0, 1].map(() => times.map(() => 0))
  let used = 0
  for (const data of usableFieldTests(kind, trials, [60], seededRandom(5))) {
    used++
    both(data).forEach((model, which) =>
      model.limits(times, 0.9).forEach(({ working }, at) => {
        expect(working).toBeGreaterThanOrEqual(0)
        if (working > Math.exp(-(times[at] ** shape))) misses[which][at]++
      })
    )
  }
  expect(used).toBeGreaterThan(trials / 2)
  expect(Math.max(...misses.flat()) / used).toBeLessThanOrEqual(0.12)
})
