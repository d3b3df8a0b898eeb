import { expect, it } from 'vitest'
import { tally, totals, unitsAtRisk } from '../../reliability/inference/life-data.ts'
import { nonparametricModel, UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { usableTest } from '../../reliability/inference/usable-test.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { drawTest, FIELD_KINDS, KINDS, usableFieldTests } from '../support/life-tests.ts'

const failing = (time, quantity = 1) => ({ time, failed: true, quantity })
const leaving = (time, quantity = 1) => ({ time, failed: false, quantity })
const survival = (model, times) => model.survivorCounts(1, times).map(row => row[1])
const smoothed = data => smoothedModel(summarise(data, 5), UNIFORM_PRIOR)

it.each([
  ['units withdrawn early', [leaving(10, 200), leaving(1000, 3)], 1000, 0.8],
  ['the same units, while they ran', [leaving(10, 200), leaving(1000, 3)], 10, 204 / 205],
  ['too few withdrawals for a group', [leaving(1, 4), leaving(1000)], 2, 2 / 3],
  ['failures at the last inspection', [failing(500, 20), leaving(500, 80)], 500, 81 / 102],
  ['the same, after a change of unit', [failing(0.3, 20), leaving(0.3, 80)], 0.7 - 0.4, 81 / 102],
  ['the same, before it', [failing(500, 20), leaving(500, 80)], 499, 101 / 102],
  ['a few failures before a tie', [failing(1, 2), failing(9, 8), leaving(9, 10)], 5, 19 / 22],
  ['failures just before the end', [failing(98, 3), failing(99, 2), leaving(100, 5)], 100, 0.5],
  ['a burst, then quiet', [failing(1, 3), failing(2, 2), failing(900, 5)], 3, 0.5]
])('counts %s', (_, units, time, expected) => {
  expect(survival(smoothed(tally(units)), [time])[0]).toBeCloseTo(expected, 12)
})

it('keeps the weight of a late failure among few, in a group of early ones among many', () => {
  const data = tally([failing(750, 4), leaving(900, 194), failing(990), leaving(1000)])
  const [unsmoothed] = survival(nonparametricModel(data), [1000])
  expect(survival(smoothed(data), [1000])[0]).toBeLessThanOrEqual(unsmoothed)
  expect(survival(smoothed(data), [1000])[0]).toBeGreaterThan(unsmoothed - 0.02)
})

it('does not let one late failure hide the early ones of its group', () => {
  const data = tally([failing(1, 4), failing(2, 4), failing(9000), leaving(9000)])
  expect(survival(smoothed(data), [4])[0]).toBeLessThan(6.6 / 12)
})

it.each(Object.keys(KINDS))('lags by under a group, and not at the end, with %s', kind => {
  const random = seededRandom(12)
  for (let trial = 0; trial < 150; trial++) {
    const data = drawTest([10, 30, 100][trial % 3], () => KINDS[kind](random))
    if (totals(data).failed > 0 && totals(data).failed < 5) continue
    const { groups, end } = summarise(data, 5)
    // The unsmoothed curve is at its lowest against the smoothed one just after each step.
    const times = [
      ...[...data.times].map(time => time * (1 + 1e-9)).filter(time => time < end),
      end
    ]
    const [ours, theirs] = [smoothed(data), nonparametricModel(data)].map(model =>
      survival(model, times)
    )
    const atRisk = unitsAtRisk(data)
    const lagsInUnits = times
      .slice(0, -1)
      .map((_, at) => (ours[at] / theirs[at] - 1) * (atRisk[at + 1] + 1))
    const untied = groups.filter(group => group.early === undefined).map(group => group.failed)
    expect(Math.max(...lagsInUnits)).toBeLessThan(Math.max(5, ...untied))
    expect(ours.at(-1)).toBeLessThanOrEqual(theirs.at(-1) + 1e-9)
  }
})

it.each(Object.keys(FIELD_KINDS))('flatters neither the curve nor the bound with %s', kind => {
  for (const test of usableFieldTests(kind, 90, [15, 40, 100], seededRandom(13))) {
    const { data, start } = usableTest(test)
    const { groups, end } = summarise(test, 5)
    // Just after each step, but before the failures of an interval that starts there.
    const steps = [...data.times].map(time => time * (1 + 5e-12)).filter(time => time < end)
    const times = [...steps, end]
    const models = [smoothed(test), nonparametricModel(test)]
    const [ours, theirs] = models.map(model => survival(model, times))
    const atRisk = unitsAtRisk(data)
    const largest = Math.max(5, ...groups.map(group => group.early ?? group.failed))
    let fewest = Infinity
    steps.forEach((_, at) => {
      fewest = Math.min(fewest, atRisk[at] - data.failed[at])
      // A group's failures each take this share, at most, off the unsmoothed curve.
      expect(ours[at] / theirs[at]).toBeLessThan((1 + 1 / (fewest + 1)) ** largest)
      expect(ours[at + 1]).toBeLessThanOrEqual(ours[at] + 1e-12)
    })
    expect(ours.at(-1)).toBeLessThanOrEqual(theirs.at(-1) + 1e-9)
    // A conditional bound makes no promise about failures before its start.
    if (data.times.some((time, at) => time <= start && data.failed[at] > 0)) continue
    const [ourLimits, theirLimits] = models.map(model => model.limits(times, 0.9))
    ourLimits.forEach(({ working }, at) =>
      expect(working).toBeLessThanOrEqual(theirLimits[at].working + 1e-9)
    )
  }
})
