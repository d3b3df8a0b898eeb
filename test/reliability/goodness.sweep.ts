import { expect, test } from 'vitest'
import { compareFits, testFit } from '../../reliability/goodness/fit-test.ts'
import { hazardDeviance } from '../../reliability/goodness/hazard-deviance.ts'
import { plottingPositions } from '../../reliability/goodness/product-limit.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import {
  drawTest,
  PLANS,
  RIGHT_FITS,
  shareRejected,
  truthOf,
  twoPopulations
} from '../../tools/fits/study.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const unit = (time, failed, more = {}) => ({ time, failed, quantity: 1, ...more })
const found = (lastWorking, time, quantity) => unit(time, true, { lastWorking, quantity })

function meanRejected(fits, plans, tests) {
  const random = seededRandom(2)
  const shares = fits.flatMap(fit =>
    plans.flatMap(plan =>
      [10, 30, 300].map(units => shareRejected({ ...fit, plan, units }, tests, random))
    )
  )
  return shares.reduce((sum, share) => sum + share) / shares.length
}

test.each(Object.entries(RIGHT_FITS))('a right fit is seldom rejected: %s', (_, fit) => {
  expect(meanRejected([fit], ['complete', 'random withdrawals'], 40)).toBeLessThanOrEqual(0.03)
})

test('nor is it under any other plan of test', () => {
  expect(meanRejected(Object.values(RIGHT_FITS), Object.keys(PLANS), 3)).toBeLessThanOrEqual(0.03)
})

test.each([
  ['an exponential for wear-out', truthOf('weibull', 3), { method: 'exponential' }, 30],
  ['a wrong known shape', truthOf('weibull', 3), { method: 'weibull', shape: 1.2 }, 30],
  ['a Weibull for two populations', twoPopulations, { method: 'weibull' }, 100],
  ['a lognormal for two populations', twoPopulations, { method: 'lognormal' }, 100]
])('rejects %s', (_, truth, fitted, units) => {
  const share = shareRejected({ truth, fitted, plan: 'complete', units }, 100, seededRandom(3))
  expect(share).toBeGreaterThanOrEqual(0.95)
})

test.each(Object.keys(PLANS))('rejects an exponential for wear-out: %s', plan => {
  const data = drawTest(truthOf('weibull', 3), PLANS[plan], 300, seededRandom(4))
  expect(testFit({ method: 'exponential' }, data).rejected).toBe(true)
})

test('a huge test rejects a family only over a gap that matters', () => {
  const verdict = shape => {
    const data = drawTest(truthOf('weibull', shape), PLANS.complete, 50000, seededRandom(5))
    return testFit({ method: 'exponential' }, data).rejected
  }
  expect([verdict(1.02), verdict(1.15)]).toEqual([false, true])
})

test('on a common schedule, the deviance is that of the life table', () => {
  const data = tally([found(0, 1, 10), found(1, 2, 30), unit(2, false, { quantity: 60 })])
  const fitted = 40 * Math.log(1 - Math.exp(-0.2)) - 0.2 * (90 + 60)
  const lifeTable = 10 * Math.log(0.1) + 30 * Math.log(0.3) + 60 * Math.log(0.6)
  expect(hazardDeviance(data, time => 0.2 * time)).toEqual({
    deviance: expect.closeTo(2 * (lifeTable - fitted), 3),
    degreesOfFreedom: 1
  })
})

test('AICc comes from the density of the times themselves', () => {
  const times = [100, 250, 300, 700, 900]
  const fits = compareFits(tally(times.map(time => unit(time, true))))
  const aicc = Object.fromEntries(fits.map(fit => [fit.method, fit.aicc]))
  expect(aicc.exponential).toBeCloseTo(10 * (Math.log(450) + 1) + 2 + 4 / 3, 7)
  const logs = times.map(Math.log)
  const mean = logs.reduce((sum, log) => sum + log) / 5
  const variance = logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / 5
  expect(aicc.lognormal).toBeCloseTo(5 * Math.log(2 * Math.PI * variance) + 5 + 10 * mean + 10, 7)
})

test.each([
  [
    'suspensions',
    [unit(1, true), unit(2, false), unit(3, true), unit(4, false)],
    [
      [1, 7 / 8],
      [3, 9 / 16]
    ]
  ],
  [
    'late entry',
    [unit(1, true), unit(3, true), unit(4, false, { entry: 2 })],
    [
      [1, 3 / 4],
      [3, 3 / 8]
    ]
  ],
  [
    'ages that nobody saw',
    [unit(2, true, { entry: 1 }), unit(6, true, { entry: 5 }), unit(7, false, { entry: 5 })],
    [
      [2, 0.9 / 2],
      [6, 0.5 * 0.75]
    ]
  ],
  [
    'overlapping inspections',
    [found(0, 1, 1), found(0, 2, 4), found(1, 2, 3), unit(2, false, { quantity: 2 })],
    [
      [1, 0.8],
      [2, 0.2]
    ]
  ]
])('plots %s', (_, units, expected) => {
  expect(plottingPositions(tally(units), age => 1 - age / 10)).toEqual(
    expected.map(([time, survival]) => ({ time, survival: expect.closeTo(survival, 6) }))
  )
})
