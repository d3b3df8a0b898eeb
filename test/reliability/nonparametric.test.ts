import fc from 'fast-check'
import { expect, test } from 'vitest'
import { betaBinomial, nonparametricModel } from '../../reliability/nonparametric.ts'

function rising (start, terms) {
  let product = 1n
  for (let i = 0; i < terms; i++) product *= BigInt(start + i)
  return product
}

/** The beta-binomial in whole numbers, rounded once at the end. Good down to 1e-280. */
function exact (m, a, b, l) {
  const numerator = rising(m - l + 1, l) * rising(a, l) * rising(b, m - l)
  return Number((numerator << 1000n) / (rising(1, l) * rising(a + b, m))) / 2 ** 1000
}

const expectDigits = (actual, expected) => expect(Math.abs(actual / expected - 1)).toBeLessThan(1e-12)

test('agrees with exact arithmetic, ties included', () => {
  const whole = fc.integer({ min: 1, max: 6 })
  fc.assert(fc.property(fc.array(fc.nat(12), { maxLength: 60 }), fc.array(fc.nat(13), { minLength: 1 }), fc.nat(20), whole, whole, (lifetimes, times, m, alpha, beta) => {
    const counts = nonparametricModel(lifetimes, { alpha, beta }).survivorCounts(m, times)
    times.forEach((time, i) => {
      const survivors = lifetimes.filter(lifetime => lifetime > time).length
      expect(counts[i]).toHaveLength(m + 1)
      for (let l = 0; l <= m; l++) expectDigits(counts[i][l], exact(m, alpha + survivors, beta + lifetimes.length - survivors, l))
    })
  }), { seed: 7 })
})

test('tails keep their digits with 3,000 components and a million lifetimes', () => {
  const model = nonparametricModel(Float64Array.from({ length: 1e6 }, (_, i) => 1e6 - i))
  const [start, middle, end] = model.survivorCounts(3000, [0, 4e5, 1e6])
  for (const l of [3000, 2999, 2950]) expectDigits(start[l], exact(3000, 1e6 + 1, 1, l))
  for (const l of [1000, 1800, 2500]) expectDigits(middle[l], exact(3000, 6e5 + 1, 4e5 + 1, l))
  for (const l of [0, 1, 50]) expectDigits(end[l], exact(3000, 1, 1e6 + 1, l))
})

test('sums to 1 with the right mean for parameters of any size', () => {
  const parameter = fc.integer({ min: -120, max: 120 }).map(tenths => 10 ** (tenths / 10))
  fc.assert(fc.property(fc.integer({ min: 1, max: 5000 }), parameter, parameter, (m, a, b) => {
    const row = betaBinomial(m, a, b)
    expectDigits(row.reduce((sum, p) => sum + p), 1)
    expectDigits(row.reduce((sum, p, l) => sum + p * l, 0), m * a / (a + b))
  }), { seed: 8, numRuns: 300 })
})

test('a vanishing prior is not rounded away', () => {
  const [before, after] = nonparametricModel([1, 2], { alpha: 1e-30, beta: 1e-30 }).survivorCounts(1, [0, 2])
  expectDigits(before[0], 0.5e-30)
  expectDigits(after[1], 0.5e-30)
})

test('refuses arguments that would give a wrong curve', () => {
  expect(() => nonparametricModel([1, NaN])).toThrow(/lifetimes/)
  expect(() => nonparametricModel([1], { alpha: 0, beta: 1 })).toThrow(/prior/)
})
