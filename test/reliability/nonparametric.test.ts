import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tally } from '../../reliability/inference/life-data.ts'
import { nonparametricModel } from '../../reliability/inference/nonparametric.ts'
import { betaBinomial, thin } from '../../reliability/inference/thinning.ts'

const complete = lifetimes =>
  tally(Array.from(lifetimes, time => ({ time, failed: true, quantity: 1 })))

function rising(start, terms) {
  let product = 1n
  for (let i = 0; i < terms; i++) product *= BigInt(start + i)
  return product
}

/** The beta-binomial in whole numbers, rounded once at the end. Good down to 1e-280. */
function exact(m, a, b, l) {
  const numerator = rising(m - l + 1, l) * rising(a, l) * rising(b, m - l)
  return Number((numerator << 1000n) / (rising(1, l) * rising(a + b, m))) / 2 ** 1000
}

const expectDigits = (actual, expected) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(1e-12)

test('agrees with exact arithmetic, ties included', () => {
  const whole = fc.integer({ min: 1, max: 6 })
  fc.assert(
    fc.property(
      fc.array(fc.nat(12), { maxLength: 60 }),
      fc.array(fc.nat(13), { minLength: 1 }),
      fc.nat(20),
      whole,
      whole,
      (lifetimes, times, m, alpha, beta) => {
        const counts = nonparametricModel(complete(lifetimes), { alpha, beta }).survivorCounts(
          m,
          times
        )
        times.forEach((time, i) => {
          const survivors = lifetimes.filter(lifetime => lifetime > time).length
          expect(counts[i]).toHaveLength(m + 1)
          for (let l = 0; l <= m; l++)
            expectDigits(
              counts[i][l],
              exact(m, alpha + survivors, beta + lifetimes.length - survivors, l)
            )
        })
      }
    ),
    { seed: 7 }
  )
})

test('tails keep their digits with 3,000 components and a million lifetimes', () => {
  const model = nonparametricModel(complete(Float64Array.from({ length: 1e6 }, (_, i) => i + 1)))
  const [start, middle, end] = model.survivorCounts(3000, [0, 4e5, 1e6])
  for (const l of [3000, 2999, 2950]) expectDigits(start[l], exact(3000, 1e6 + 1, 1, l))
  for (const l of [1000, 1800, 2500]) expectDigits(middle[l], exact(3000, 6e5 + 1, 4e5 + 1, l))
  for (const l of [0, 1, 50]) expectDigits(end[l], exact(3000, 1, 1e6 + 1, l))
})

test('sums to 1 with the right mean for parameters of any size', () => {
  const parameter = fc.integer({ min: -120, max: 120 }).map(tenths => 10 ** (tenths / 10))
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), parameter, parameter, (m, a, b) => {
      const row = betaBinomial(m, a, b)
      expectDigits(
        row.reduce((sum, p) => sum + p),
        1
      )
      expectDigits(
        row.reduce((sum, p, l) => sum + p * l, 0),
        (m * a) / (a + b)
      )
    }),
    { seed: 8, numRuns: 300 }
  )
})

test('a vanishing prior is not rounded away', () => {
  const [before, after] = nonparametricModel(complete([1, 2]), {
    alpha: 1e-30,
    beta: 1e-30
  }).survivorCounts(1, [0, 2])
  expectDigits(before[0], 0.5e-30)
  expectDigits(after[1], 0.5e-30)
})

test('refuses arguments that would give a wrong curve', () => {
  expect(() => nonparametricModel(complete([1, -1]))).toThrow(/lifetimes/)
  expect(() => nonparametricModel(complete([1]), { alpha: 0, beta: 1 })).toThrow(/prior/)
})

const choose = (n, k) => rising(n - k + 1, k) / rising(1, k)

/** From the factors' moments by inclusion and exclusion, which is exact in whole numbers. */
function exactProduct(m, factors, l) {
  const product = term => factors.reduce((all, factor) => all * term(factor), 1n)
  let numerator = 0n
  for (let k = l; k <= m; k++)
    numerator +=
      (-1n) ** BigInt(k - l) *
      choose(m, k) *
      choose(k, l) *
      product(([a, b]) => rising(a, k) * rising(a + b + k, m - k))
  return Number((numerator << 1000n) / product(([a, b]) => rising(a + b, m))) / 2 ** 1000
}

const rows = fc.array(
  fc.record({
    time: fc.nat(12),
    failed: fc.boolean(),
    quantity: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 400 }))
  }),
  { minLength: 1, maxLength: 15 }
)
const units = (observations, chosen) =>
  observations.filter(chosen).reduce((sum, { quantity }) => sum + quantity, 0)

test('with withdrawals, agrees with exact arithmetic on the product of beta factors', () => {
  const whole = fc.integer({ min: 1, max: 4 })
  fc.assert(
    fc.property(
      rows,
      fc.array(
        fc.nat(28).map(halves => halves / 2),
        { minLength: 1 }
      ),
      fc.nat(8),
      whole,
      whole,
      (observations, times, m, alpha, beta) => {
        const counts = nonparametricModel(tally(observations), { alpha, beta }).survivorCounts(
          m,
          times
        )
        times.forEach((asked, i) => {
          const t = Math.min(asked, Math.max(...observations.map(({ time }) => time)))
          const factors = [
            [
              alpha +
                units(observations, ({ time, failed }) => time > t || (time === t && !failed)),
              beta
            ]
          ]
          for (let at = 0; at <= t; at++) {
            const died = units(observations, ({ time, failed }) => failed && time === at)
            factors.push([
              alpha + beta + units(observations, ({ time }) => time >= at) - died,
              died
            ])
          }
          for (let l = 0; l <= m; l++) expectDigits(counts[i][l], exactProduct(m, factors, l))
        })
      }
    ),
    { seed: 9 }
  )
})

test('units withdrawn early lend no confidence to late times', () => {
  const late = [
    { time: 5, failed: true, quantity: 1 },
    { time: 9, failed: false, quantity: 2 }
  ]
  const [alone, withEarly] = [late, [...late, { time: 1, failed: false, quantity: 1e6 }]].map(
    observations => nonparametricModel(tally(observations)).survivorCounts(4, [2, 7])
  )
  alone.forEach((row, i) => row.forEach((p, l) => expectDigits(withEarly[i][l], p)))
})

test('thinning by fractional factors telescopes', () => {
  const size = fc.integer({ min: -20, max: 40 }).map(tenths => 10 ** (tenths / 10))
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), size, size, size, (m, a, b, c) => {
      const counts = betaBinomial(m, a + b, c)
      thin(counts, a, b)
      betaBinomial(m, a, b + c).forEach((p, l) =>
        expect(Math.abs(counts[l] - p)).toBeLessThan(1e-11 * p + 1e-55)
      )
    }),
    { seed: 10, numRuns: 60 }
  )
})

test('a failure probability of 1e-11 keeps its digits after withdrawals', () => {
  const data = tally([
    { time: 1, failed: false, quantity: 5 },
    { time: 2, failed: true, quantity: 1 },
    { time: 4, failed: false, quantity: 2e11 }
  ])
  expectDigits(nonparametricModel(data).survivorCounts(1, [3])[0][0], 2 / (2e11 + 3))
})
