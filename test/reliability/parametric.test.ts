import fc from 'fast-check'
import { expect, test } from 'vitest'
import { curveTableModel } from '../../reliability/inference/curve-table.ts'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { likelihoodOf } from '../../reliability/inference/likelihood.ts'
import { distributionModel, maximumLikelihood } from '../../reliability/inference/parametric.ts'
import { logNormalSurvival } from '../../reliability/inference/special-functions.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const expectDigits = (actual, expected, tolerance = 1e-9) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance)
const sheet = (name, parameters) =>
  distributionModel(FAMILIES[name], FAMILIES[name].fromParameters(parameters))
const estimate = (name, observations) =>
  FAMILIES[name].toParameters(maximumLikelihood(FAMILIES[name], tally(observations)))
const sum = (values, term) => values.reduce((total, value) => total + term(value), 0)

test('a data sheet gives binomial counts, with the digits of both tails', () => {
  const [start, early, middle, late] = sheet('weibull', { shape: 2, scale: 3 }).survivorCounts(
    2,
    [0, 3e-6, 3, 18]
  )
  expect([...start]).toEqual([0, 0, 1])
  expectDigits(early[0], 1e-24)
  expectDigits(middle[1], 2 * Math.exp(-1) * (1 - Math.exp(-1)))
  expectDigits(late[2], Math.exp(-72))
  for (const parameters of [{ rate: 0.25 }, { mttf: 4 }])
    expectDigits(
      sheet('exponential', parameters).survivorCounts(1000, [2])[0][1000],
      Math.exp(-500)
    )
  expectDigits(
    sheet('lognormal', { meanlog: 1, sdlog: 0.5 }).survivorCounts(1, [Math.exp(-2)])[0][0],
    9.865876450376946e-10
  )
})

test('the normal tail is the integral of its density', () => {
  for (const z of [0, 0.5, 2.9, 3.1, 7, 30]) {
    let integral = 0
    for (let step = 0, width = 1e-3 / (1 + z); step <= 40000; step++)
      integral +=
        (((step === 0 ? 1 : step % 2 === 1 ? 4 : 2) * width) / 3) *
        Math.exp(-((z + step * width) ** 2) / 2)
    expectDigits(Math.exp(logNormalSurvival(z)), integral / Math.sqrt(2 * Math.PI))
    expectDigits(-Math.expm1(logNormalSurvival(-z)), integral / Math.sqrt(2 * Math.PI))
  }
})

test('a gamma of whole shape has the tails of a Poisson count', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(1, 2, 14, 15, 90, 499, 501, 4000, 1e5),
      fc.integer({ min: -90, max: 90 }),
      (shape, tenths) => {
        const mean = shape * Math.exp(tenths / 10 / Math.sqrt(shape + 4))
        const tails = [0, 0]
        const mode = Math.floor(mean)
        for (let k = mode, term = 1; term > 1e-200; term *= mean / ++k)
          tails[k >= shape ? 0 : 1] += term
        for (let k = mode - 1, term = mode / mean; term > 1e-200; term *= k-- / mean)
          tails[k >= shape ? 0 : 1] += term
        sheet('gamma', { shape, scale: 2 })
          .survivorCounts(1, [2 * mean])[0]
          .forEach((p, l) => expectDigits(p, tails[l] / (tails[0] + tails[1])))
      }
    ),
    { seed: 1, numRuns: 300 }
  )
})

const lifeTests = fc
  .array(
    fc.record({
      time: fc.integer({ min: 1, max: 999 }),
      failed: fc.boolean(),
      quantity: fc.constantFrom(1, 2, 50, 1e5)
    }),
    { maxLength: 40 }
  )
  .map(rows => [
    ...rows,
    { time: 200, failed: true, quantity: 1 },
    { time: 700, failed: true, quantity: 1 }
  ])

test('the Weibull and exponential estimates solve their likelihood equations', () => {
  fc.assert(
    fc.property(lifeTests, rows => {
      const failures = rows.filter(({ failed }) => failed)
      const failed = sum(failures, row => row.quantity)
      expectDigits(
        estimate('exponential', rows).rate,
        failed / sum(rows, row => row.time * row.quantity),
        1e-8
      )
      const exposure = (shape, factor = () => 1) =>
        sum(rows, ({ time, quantity }) => quantity * (time / last) ** shape * factor(time))
      const last = Math.max(...rows.map(({ time }) => time))
      let [low, high] = [1e-3, 1e6]
      for (let step = 0; step < 80; step++) {
        const shape = Math.sqrt(low * high)
        if (
          1 / shape + sum(failures, row => row.quantity * Math.log(row.time)) / failed >
          exposure(shape, Math.log) / exposure(shape)
        )
          low = shape
        else high = shape
      }
      const { shape, scale } = estimate('weibull', rows)
      expectDigits(shape, low, 1e-7)
      expectDigits(scale, last * (exposure(low) / failed) ** (1 / low), 1e-6)
    }),
    { seed: 2 }
  )
})

test('complete data give the closed-form lognormal and gamma estimates', () => {
  const random = seededRandom(3)
  const rows = Array.from({ length: 5000 }, () => ({
    time: -1e4 * Math.log(random() * random()),
    failed: true,
    quantity: 1
  }))
  const mean = term => sum(rows, ({ time }) => term(time)) / rows.length
  const { meanlog, sdlog } = estimate('lognormal', rows)
  expectDigits(meanlog, mean(Math.log), 1e-8)
  expectDigits(
    sdlog ** 2,
    mean(time => (Math.log(time) - meanlog) ** 2),
    1e-7
  )
  const digamma = x =>
    x < 100 ? digamma(x + 1) - 1 / x : Math.log(x) - 1 / (2 * x) - 1 / (12 * x * x)
  const { shape, scale } = estimate('gamma', rows)
  expectDigits(
    shape * scale,
    mean(time => time),
    1e-7
  )
  expectDigits(digamma(shape) + Math.log(scale), mean(Math.log), 1e-7)
})

test.each(['weibull', 'lognormal', 'gamma'])(
  'the condensed %s likelihood is the sum over every unit',
  name => {
    const random = seededRandom(4)
    const rows = Array.from({ length: 4000 }, () => ({
      time: 1 + random() ** 3,
      failed: random() < 0.3,
      quantity: 2
    })).map(row => (row.failed ? row : { ...row, time: row.time * random() }))
    const likelihood = likelihoodOf(FAMILIES[name], tally(rows))
    for (const spread of [0.05, 0.3, 1, 6]) {
      const { logDensity, logSurvival } = FAMILIES[name].standard(spread)
      const z = time => 1 + Math.log(time / likelihood.reference) / spread
      expectDigits(
        likelihood.atSpread(spread)(1),
        sum(
          rows,
          ({ time, failed }) =>
            2 * (failed ? logDensity(z(time)) - Math.log(spread) : logSurvival(z(time)))
        )
      )
    }
  }
)

test.each([
  ['exponential', [[5, false]], /no unit failed/],
  [
    'weibull',
    [
      [2, false],
      [5, true],
      [5, true],
      [5, false]
    ],
    /every failure is at one time/
  ],
  [
    'lognormal',
    [
      [5, true],
      [5 + 1e-9, true]
    ],
    /almost the same time/
  ],
  [
    'gamma',
    [
      [0, true],
      [5, true]
    ],
    /time 0/
  ],
  ['exponential', [[0, true]], /no unit was on test/]
])('says why there is no %s estimate for %j', (name, rows, pattern) => {
  expect(() =>
    estimate(
      name,
      rows.map(([time, failed]) => ({ time, failed, quantity: 1 }))
    )
  ).toThrow(pattern)
})

test('a curve table is joined by straight lines, and answers outside itself only where that is certain', () => {
  const open = curveTableModel({
    times: [1, 3],
    survival: [1 - 1e-11, 1 - 3e-11],
    failure: [1e-11, 3e-11]
  })
  expectDigits(open.survivorCounts(1, [1.5])[0][0], 1.5e-11)
  expectDigits(open.survivorCounts(1, [3 + 1e-15])[0][0], 3e-11)
  expect(() => open.survivorCounts(1, [0.5])).toThrow(/before/)
  expect(() => open.survivorCounts(1, [3.001])).toThrow(/after/)
  const closed = curveTableModel({ times: [1, 3], survival: [1, 0], failure: [0, 1] })
  expect(closed.survivorCounts(2, [0, 1, 2, 3, 9]).map(row => [...row])).toEqual([
    [0, 0, 1],
    [0, 0, 1],
    [0.25, 0.5, 0.25],
    [1, 0, 0],
    [1, 0, 0]
  ])
})
