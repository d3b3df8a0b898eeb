import { describe, expect, it } from 'vitest'
import { lowerBetaQuantile } from '../../reliability/inference/beta-quantile.ts'
import { binomial } from '../../reliability/inference/binomial.ts'
import { tally, totals } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { drawTest, KINDS, weibull } from '../support/life-tests.ts'

const smoothed = data => smoothedModel(summarise(data, 5), UNIFORM_PRIOR)
const canSmooth = data => totals(data).failed === 0 || totals(data).failed >= 5

/** Clopper and Pearson's definition: the chance of so few failures, at the limit. */
const chanceOfAtMost = (failed, units, { working, failing }) =>
  binomial(units, failing / working)
    .slice(0, failed + 1)
    .reduce((sum, chance) => sum + chance)

it('finds beta quantiles that meet the binomial tail', () => {
  for (const units of [1, 10, 1000, 100_000])
    for (const failed of [0, Math.floor(units / 3), units - 1])
      for (const confidence of [0.1, 0.5, 0.9, 0.999999]) {
        const limit = lowerBetaQuantile(units - failed, failed + 1, confidence)
        expect(chanceOfAtMost(failed, units, limit) / (1 - confidence)).toBeCloseTo(1, 6)
      }
})

it('keeps the digits of a small limit', () => {
  const data = tally([{ time: 1, failed: false, quantity: 1e9 }])
  for (const model of [smoothed(data), nonparametricModel(data)])
    expect(model.limits([1], 0.9)[0].failing / -Math.expm1(Math.log(0.1) / 1e9)).toBeCloseTo(1, 4)
})

it('is the Clopper–Pearson limit of the most failures that may have happened', () => {
  const failures = Array.from({ length: 10 }, (_, unit) => ({
    time: unit + 1,
    failed: true,
    quantity: 1
  }))
  const data = tally([...failures, { time: 20, failed: false, quantity: 20 }])
  const expectCounts = (model, counts) => {
    const limits = model.limits([20, 1, 3, 8, 21], 0.9)
    counts.forEach((failed, at) =>
      expect(chanceOfAtMost(failed, 30, limits[at])).toBeCloseTo(0.1, 9)
    )
    expect(limits[4].failing).toBe(1)
  }
  expectCounts(nonparametricModel(data), [10, 1, 3, 8])
  expectCounts(smoothed(data), [10, 4, 9, 10])
})

it.each(Object.keys(KINDS))('never falls, and is no lower for smoothing, with %s', kind => {
  const random = seededRandom(4)
  for (let trial = 0; trial < 30; trial++) {
    const data = drawTest([10, 30, 100][trial % 3], () => KINDS[kind](random))
    if (!canSmooth(data)) continue
    const times = [0, ...[...data.times].flatMap(time => [time, time * (1 + 1e-9)])]
    const [ours, theirs] = [smoothed(data), nonparametricModel(data)].map(model =>
      model.limits(times, 0.9).map(limit => limit.failing)
    )
    expect(ours).toEqual(ours.toSorted((one, other) => one - other))
    expect(ours.filter((limit, at) => !(limit >= theirs[at] - 1e-9))).toEqual([])
  }
})

describe.each([10, 30, 100])('a limit at 0.9 from %i units', units => {
  const TRIALS = 1000
  const times = [0.02, 0.1, 0.3, 0.5, 0.7, 1, 1.4, 2]
  it.each([
    ['complete', () => Infinity],
    ['stopped early', () => 0.7],
    ['with random withdrawals', random => 2.5 * random()],
    ['mostly with no failure', () => 0.02]
  ])('covers at least 0.88, %s', (_, endOf) => {
    const random = seededRandom(units)
    const misses = [times.map(() => 0), times.map(() => 0)]
    const trials = [0, 0]
    for (let trial = 0; trial < TRIALS; trial++) {
      const data = drawTest(units, () => [weibull(random, 1.5), endOf(random)])
      const models = [nonparametricModel(data), ...(canSmooth(data) ? [smoothed(data)] : [])]
      models.forEach((model, which) => {
        trials[which]++
        model.limits(times, 0.9).forEach(({ working }, at) => {
          if (working > Math.exp(-(times[at] ** 1.5))) misses[which][at]++
        })
      })
    }
    const coverage = misses.map((missed, which) => 1 - Math.max(...missed) / trials[which])
    expect(Math.min(...coverage)).toBeGreaterThanOrEqual(0.88)
  })
})
