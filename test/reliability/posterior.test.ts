import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { distributionModel, maximumLikelihood } from '../../reliability/inference/parametric.ts'
import { posteriorOf } from '../../reliability/inference/posterior.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const NAMES = Object.keys(FAMILIES)
const dataOf = rows =>
  tally(rows.map(([time, failed, quantity = 1]) => ({ time, failed, quantity })))
const predictive = (name, rows) => posteriorOf(FAMILIES[name], dataOf(rows)).model
const expectDigits = (actual, expected, tolerance = 1e-7) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance)

test('the exponential has the closed form of a gamma posterior', () => {
  const power = (low, high) =>
    fc.integer({ min: 10 * low, max: 10 * high }).map(tenths => 10 ** (tenths / 10))
  fc.assert(
    fc.property(
      fc.constantFrom(0, 1, 7, 1e6),
      power(-12, 0),
      fc.constantFrom(1, 5, 1000),
      (failed, share, m) => {
        const exposure = 3 * failed + 8 * 20
        const time = (share * exposure) / (failed + 1) / m
        const [row] = predictive('exponential', [
          [3, true, failed],
          [8, false, 20]
        ]).survivorCounts(m, [time])
        const logAllAlive = -(failed + 0.5) * Math.log1p((m * time) / exposure)
        expectDigits(row[m], Math.exp(logAllAlive))
        expectDigits(
          row.subarray(0, m).reduce((sum, p) => sum + p),
          -Math.expm1(logAllAlive),
          1e-6
        )
      }
    ),
    { seed: 1 }
  )
})

test.each(NAMES)('with no failure, %s survival at the end of the test is √(n / (n + 1))', name => {
  expectDigits(predictive(name, [[40, false, 9]]).survivorCounts(1, [40])[0][1], Math.sqrt(0.9))
})

/** Density and survival in the usual parameters, written apart from the code under test. */
function textbook(name, spread, scale) {
  if (name === 'weibull' || name === 'exponential') {
    const survival = t => Math.exp(-((t / scale) ** (1 / spread)))
    return { survival, density: t => ((t / scale) ** (1 / spread) / (spread * t)) * survival(t) }
  }
  const lowerGamma = (a, x) => {
    if (x > a + 12 * Math.sqrt(a) + 40) return 1
    let sum = 0
    for (let n = 1, term = 1; term > 1e-15 * sum; term *= x / (a + n++)) sum += term
    return sum * Math.exp(a * Math.log(x) - x - logGamma(a + 1))
  }
  if (name === 'lognormal') {
    const z = t => Math.log(t / scale) / spread
    return {
      survival: t => (1 - Math.sign(z(t)) * lowerGamma(0.5, z(t) ** 2 / 2)) / 2,
      density: t => Math.exp(-(z(t) ** 2) / 2) / (spread * t * Math.sqrt(2 * Math.PI))
    }
  }
  const shape = 1 / spread + 1 / spread ** 2
  return {
    survival: t => 1 - lowerGamma(shape, (shape * t) / scale),
    density: t =>
      Math.exp(shape * Math.log((shape * t) / scale) - (shape * t) / scale - logGamma(shape)) / t
  }
}
const logGamma = x =>
  x < 12
    ? logGamma(x + 1) - Math.log(x)
    : (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + 1 / (12 * x) - 1 / (360 * x ** 3)

/** Importance sampling: the spread from its prior, the scale from a wide logistic, and new lifetimes by coin tosses. */
function monteCarlo(name, rows, m, times) {
  const random = seededRandom(5)
  const last = Math.max(...rows.map(([time]) => time))
  const draws = []
  while (draws.length < 40000) {
    const spread = name === 'exponential' ? 1 : 3 * (random() ** (-1 / 3) - 1)
    if (spread < 0.001 || spread > 20) continue
    const u = random()
    const { survival, density } = textbook(
      name,
      spread,
      last * Math.exp(spread * (1 + 2 * Math.log(u / (1 - u))))
    )
    const prior = density(last) / survival(last) / Math.sqrt(-Math.log(survival(last)))
    const weight = rows.reduce(
      (all, [time, failed, quantity = 1]) =>
        all * (failed ? density(time) : survival(time)) ** quantity,
      (prior * spread) / (u * (1 - u))
    )
    if (!(weight > 0 && weight < Infinity)) draws.push({ weight: 0, alive: [] })
    else
      draws.push({
        weight,
        alive: times
          .map(survival)
          .map(chance => Array.from({ length: m }, random).filter(toss => toss < chance).length)
      })
  }
  const total = draws.reduce((sum, { weight }) => sum + weight, 0)
  return (time, count) => {
    const mean =
      draws.reduce((sum, { weight, alive }) => sum + weight * (alive[time] === count), 0) / total
    return {
      mean,
      error:
        Math.sqrt(
          draws.reduce(
            (sum, { weight, alive }) => sum + (weight * ((alive[time] === count) - mean)) ** 2,
            0
          )
        ) / total
    }
  }
}

const TESTS = {
  'no failure': [
    [4, false, 2],
    [10, false, 3]
  ],
  'one failure': [
    [6, true],
    [10, false, 4]
  ],
  'mixed data': [
    [2, true],
    [3, false],
    [5, true, 2],
    [8, true],
    [10, false, 2]
  ]
}

test.each(NAMES.flatMap(name => Object.keys(TESTS).map(kind => [name, kind])))(
  '%s with %s agrees with Monte Carlo',
  (name, kind) => {
    const times = [7, 25]
    const sampled = monteCarlo(name, TESTS[kind], 3, times)
    predictive(name, TESTS[kind])
      .survivorCounts(3, times)
      .forEach((row, time) =>
        row.forEach((p, count) => {
          const { mean, error } = sampled(time, count)
          expect(error).toBeLessThan(0.012)
          expect(Math.abs(p - mean)).toBeLessThan(4 * error)
        })
      )
  }
)

test('any test gives distributions that fall with time, agree across counts and ignore the unit', () => {
  const rows = fc.array(
    fc.tuple(fc.constantFrom(1e-3, 1, 1.0001, 2, 7, 500), fc.boolean(), fc.constantFrom(1, 3, 1e6)),
    { minLength: 1, maxLength: 5 }
  )
  fc.assert(
    fc.property(fc.constantFrom(...NAMES), rows, (name, observations) => {
      const times = [0, 1e-9, 1, 3, 600, 1e12]
      const one = predictive(name, observations).survivorCounts(1, times)
      const many = predictive(
        name,
        observations.map(([time, ...rest]) => [time * 8766, ...rest])
      ).survivorCounts(
        40,
        times.map(time => time * 8766)
      )
      expect([...one[0]]).toEqual([0, 1])
      many.forEach((row, i) => {
        expect(row.every(p => p >= 0)).toBe(true)
        expect(row.reduce((sum, p) => sum + p)).toBeCloseTo(1, 12)
        expect(row.reduce((sum, p, l) => sum + (p * l) / 40, 0)).toBeCloseTo(one[i][1], 6)
        if (i > 0) expect(one[i][1]).toBeLessThanOrEqual(one[i - 1][1] + 1e-12)
      })
    }),
    { seed: 2, numRuns: 25 }
  )
})

test.each(['weibull', 'lognormal', 'gamma'])(
  'with millions of units the %s predictive is the plug-in',
  name => {
    const data = dataOf([
      [1, true, 1e6],
      [2, false, 1e6],
      [3, true, 2e6],
      [4, true, 1e6],
      [6, false, 1e6]
    ])
    const [exact] = distributionModel(
      FAMILIES[name],
      maximumLikelihood(FAMILIES[name], data)
    ).survivorCounts(3, [2])
    posteriorOf(FAMILIES[name], data)
      .model.survivorCounts(3, [2])[0]
      .forEach((p, l) => expectDigits(p, exact[l], 1e-5))
  }
)

test('a row among thousands of times, in any order, is the row asked for alone', () => {
  const model = predictive('weibull', [
    [2, true, 4],
    [5, true, 9],
    [6, false, 30]
  ])
  const times = Array.from({ length: 3000 }, (_, i) => 1e-9 * 1.008 ** (2999 - i))
  const rows = model.survivorCounts(30, times)
  for (let i = 0; i < times.length; i += 97) {
    model
      .survivorCounts(30, [times[i]])[0]
      .forEach((p, l) =>
        expect(Math.abs(rows[i][l] - p)).toBeLessThan(Math.min(1e-7, 1e-4 * p + 1e-18))
      )
  }
})
