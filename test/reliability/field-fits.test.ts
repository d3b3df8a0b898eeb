import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { likelihoodOf } from '../../reliability/inference/likelihood.ts'
import { maximise, survey } from '../../reliability/inference/maximise.ts'
import { maximumLikelihood } from '../../reliability/inference/parametric.ts'
import { posteriorOf } from '../../reliability/inference/posterior.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { noReference, referencePath } from '../support/reference.ts'

const NAMES = Object.keys(FAMILIES)
const SHAPED = NAMES.filter(name => name !== 'exponential')
const failedAt = (time, entry = 0, quantity = 1) => ({ time, failed: true, entry, quantity })
const working = (time, entry = 0, quantity = 1) => ({ time, failed: false, entry, quantity })
const found = (lastWorking, time, entry = 0, quantity = 1) => ({
  ...failedAt(time, entry, quantity),
  lastWorking
})
const estimate = (name, rows) =>
  FAMILIES[name].toParameters(maximumLikelihood(FAMILIES[name], tally(rows)))
const posterior = (name, rows) => posteriorOf(FAMILIES[name], tally(rows))
const expectDigits = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance)

/** Row by row, from plain differences of survival, with no condensing. */
function plainLogLikelihood(name, rows, spread, location) {
  const { logDensity, logSurvival } = FAMILIES[name].standard(spread)
  const z = time => (Math.log(time) - location) / spread
  const logAlive = time => (time > 0 ? logSurvival(z(time)) : 0)
  const term = ({ time, failed, lastWorking, entry }) => {
    if (!failed) return logAlive(time)
    if (lastWorking === undefined) return logDensity(z(time)) - Math.log(spread)
    const before = logAlive(Math.max(lastWorking, entry))
    return before + Math.log(-Math.expm1(logAlive(time) - before))
  }
  return rows.reduce((sum, row) => sum + row.quantity * (term(row) - logAlive(row.entry)), 0)
}

describe.skipIf(noReference)('maximum likelihood agrees with R', () => {
  const rowsOf = file =>
    readFileSync(referencePath('field-data', file), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map(line => line.split(','))
  const days = date => Date.parse(date) / 86_400_000
  const readers = {
    'inspections.csv': rows =>
      rows
        .filter(([article]) => article === 'K-7')
        .map(([, passed, by, verdict]) =>
          verdict === 'cracked' ? found(+passed, +by) : working(+by)
        ),
    'late-entry.csv': rows =>
      rows.map(([entry, age, failed]) => (failed === '1' ? failedAt : working)(+age, +entry)),
    'dates.csv': rows =>
      rows.map(([from, to]) => (to ? failedAt : working)(days(to || '2024-06-30') - days(from)))
  }
  test.each(Object.keys(readers))('%s', file => {
    const [, shape, scale] = rowsOf('expected.csv').find(([name]) => name === file)
    const fit = estimate('weibull', readers[file](rowsOf(file)))
    expectDigits(fit.shape, +shape, 1e-6)
    expectDigits(fit.scale, +scale, 1e-6)
  })
})

test.each(NAMES)('condensing and interpolating thousands of rows keeps the %s likelihood', name => {
  const random = seededRandom(3)
  const rows = Array.from({ length: 6000 }, (_, index) => {
    const life = (-Math.log(random())) ** 0.5
    const entry = index % 2 ? life * random() : 0
    const kinds = [failedAt(life, entry), working(life, entry), found(0, life, entry)]
    return kinds[index % 7] ?? found(life * (1 - 0.6 * random()), life, entry)
  })
  const likelihood = likelihoodOf(FAMILIES[name], tally(rows))
  for (const spread of name === 'exponential' ? [1] : [0.3, 0.55, 3]) {
    const ofAge = likelihood.atSpread(spread)
    const expected = plainLogLikelihood(
      name,
      rows,
      spread,
      Math.log(likelihood.reference) - 1.4 * spread
    )
    const values = Array.from({ length: 70 }, () => ofAge(1.4))
    expectDigits(values[0], expected, 1e-7)
    expectDigits(values[69], values[0], 1e-10)
  }
})

test.each(SHAPED)('a short %s interval has the chance of its density, in both tails', name => {
  for (const [spread, age] of [
    [0.5, 0],
    [0.5, 6],
    [0.001, 0],
    [0.01, -30],
    [5, 1]
  ]) {
    const at = row => likelihoodOf(FAMILIES[name], tally([row, working(4)])).atSpread(spread)(age)
    expectDigits(at(found(1, 1 + 2 ** -45)), at(failedAt(1)) - 45 * Math.LN2, 1e-11)
  }
})

test.each(SHAPED)('%s intervals add up where their chances underflow', name => {
  const at = row => likelihoodOf(FAMILIES[name], tally([row, working(2)])).atSpread(0.01)(-700)
  const whole = at(found(0, 1))
  const parts = [found(0, 0.9999), found(0.9999, 1)].map(row => Math.exp(at(row) - whole))
  expect(whole).toBeLessThan(-745)
  expectDigits(parts[0] + parts[1], 1, 1e-8)
})

test('an exponential counts only the time after entry, and takes a failure at time 0', () => {
  const rows = [failedAt(0), failedAt(1007, 1000, 2), working(1020, 1010, 3)]
  expectDigits(estimate('exponential', rows).rate, 3 / 44, 1e-7)
  const [row] = posterior('exponential', rows).model.survivorCounts(1, [10])
  expectDigits(row[1], (44 / 54) ** 3.5, 1e-7)
})

/** Importance sampling from a wide proposal, weighted for the estimate's prior and for the limits' two. */
function monteCarlo(name, rows, reference) {
  const random = seededRandom(8)
  const draws = []
  for (let draw = 0; draw < 60000; draw++) {
    const spread = name === 'exponential' ? 1 : 0.05 * 400 ** random()
    const cauchy = Math.tan(Math.PI * (random() - 0.5))
    const width = name === 'lognormal' ? 1 + spread : 1
    const age = width * cauchy
    const location = Math.log(reference) - spread * age
    const { logDensity, logSurvival } = FAMILIES[name].standard(spread)
    const weight =
      Math.exp(plainLogLikelihood(name, rows, spread, location)) * width * (1 + cauchy ** 2)
    const flatHazard =
      weight * spread * (1 + spread / 3) ** -4 * Math.exp(logDensity(age) - logSurvival(age))
    if (!(flatHazard > 0 && flatHazard < Infinity)) continue
    draws.push({
      survival: time => Math.exp(logSurvival((Math.log(time) - location) / spread)),
      estimate: flatHazard / Math.sqrt(-logSurvival(age)),
      flatHazard,
      flatLocation: weight * spread
    })
  }
  return (prior, of) => {
    const total = draws.reduce((sum, draw) => sum + draw[prior], 0)
    const values = draws.map(of)
    const mean = draws.reduce((sum, draw, index) => sum + draw[prior] * values[index], 0) / total
    const squares = draws.reduce(
      (sum, draw, index) => sum + (draw[prior] * (values[index] - mean)) ** 2,
      0
    )
    return { mean, error: Math.sqrt(squares) / total }
  }
}

const SAMPLES = {
  inspections: [found(0, 2, 0, 2), found(2, 5, 0, 3), found(5, 12), working(8, 0, 3)],
  'late entry': [
    failedAt(3, 1),
    failedAt(4, 2),
    failedAt(6.5, 5),
    failedAt(7, 2),
    working(8, 3, 2)
  ],
  'a mix': [
    found(0, 2),
    found(0, 5, 3),
    found(4, 6, 1, 2),
    failedAt(3),
    failedAt(8, 6),
    working(7, 2, 2)
  ]
}

describe.each(Object.keys(SAMPLES))('with %s', kind => {
  test.each(NAMES)('the %s predictive and limit agree with Monte Carlo', name => {
    const average = monteCarlo(name, SAMPLES[kind], 8)
    const { model } = posterior(name, SAMPLES[kind])
    for (const time of [1.5, 5, 10]) {
      const [row] = model.survivorCounts(3, [time])
      for (const [count, ways] of [1, 3, 3, 1].entries()) {
        const chance = alive => ways * alive ** count * (1 - alive) ** (3 - count)
        const { mean, error } = average('estimate', draw => chance(draw.survival(time)))
        expect(Math.abs(row[count] - mean)).toBeLessThan(4 * error)
        expect(error).toBeLessThan(0.01)
      }
      const [limit] = model.limits([time], 0.9)
      const [least] = ['flatHazard', 'flatLocation']
        .map(prior => average(prior, draw => Number(draw.survival(time) >= limit.working)))
        .sort((one, other) => one.mean - other.mean)
      expect(Math.abs(least.mean - 0.9)).toBeLessThan(4 * least.error)
      expect(least.error).toBeLessThan(0.01)
    }
  })
})

test.each(NAMES)('%s refuses units that had all failed by their first inspection', name => {
  for (const rows of [
    [found(0, 5), found(0, 9)],
    [found(0, 5, 2), found(7, 9, 7)]
  ]) {
    expect(() => estimate(name, rows)).toThrow('failed by its first inspection')
    expect(() => posterior(name, rows)).toThrow('failed by its first inspection')
  }
})

test.each(SHAPED)('one inspection gives %s no shape, and the binomial answer at its time', name => {
  const rows = [found(0, 10), working(10, 0, 9)]
  expect(() => estimate(name, rows)).toThrow('single inspection')
  const { model, shapeFromPrior, startUnseen } = posterior(name, rows)
  expect([shapeFromPrior, startUnseen]).toEqual([true, false])
  const integral = survivors => survivors ** -0.5 - (survivors + 1) ** -0.5
  expectDigits(model.survivorCounts(1, [10])[0][1], integral(10) / integral(9), 1e-6)
  const [{ working: survival }] = model.limits([10], 0.9)
  expectDigits(survival ** 10 + 10 * survival ** 9 * (1 - survival), 0.1, 2e-3)
})

test.each(SHAPED)('%s puts failures that share one interval within it', name => {
  const rows = [found(5, 10, 0, 20)]
  expect(() => estimate(name, rows)).toThrow('show no shape')
  const { model, shapeFromPrior } = posterior(name, rows)
  const [before, after] = model.survivorCounts(1, [5, 10])
  expect(shapeFromPrior).toBe(true)
  expect(before[1]).toBeGreaterThan(0.95)
  expect(after[1]).toBeLessThan(0.05)
  expect(model.limits([1], 0.9)[0].working).toBeLessThan(0.9)
})

test.each(SHAPED)('%s has no estimate where the failure rate falls too fast', name => {
  const late = [failedAt(1.1, 1, 5), failedAt(1.3, 1, 3), working(100, 1, 5)]
  const inspected = [found(0, 1, 0, 6), working(1, 0, 4), found(0, 9, 0, 3), working(9, 0, 7)]
  for (const rows of [late, inspected]) expect(() => estimate(name, rows)).toThrow('spread wider')
  expect(posterior(name, late).startUnseen).toBe(true)
})

test('a fit says when its start or its shape is not from the data', () => {
  const lives = [4, 5, 6, 7, 8, 9, 10, 11, 12, 14]
  const flags = entry => {
    const { shapeFromPrior, startUnseen } = posterior(
      'weibull',
      lives.map(life => failedAt(life, entry))
    )
    return [shapeFromPrior, startUnseen]
  }
  expect(flags(0.1)).toEqual([false, false])
  expect(flags(3.5)).toEqual([false, true])
})

test('a survey finds the higher of two peaks', () => {
  const twoPeaks = x => Math.max(-((x - 2) ** 2), 1 - 30 * (x + 3.1) ** 2)
  expect(maximise(twoPeaks, { start: 0, step: 0.5, within: 1e-9 }).at).toBeCloseTo(2)
  expect(survey(twoPeaks, [-6, 6], 100, 1e-9).best.at).toBeCloseTo(-3.1)
})
