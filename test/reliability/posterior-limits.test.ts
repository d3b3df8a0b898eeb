import { expect, test } from 'vitest'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { distributionModel, maximumLikelihood } from '../../reliability/inference/parametric.ts'
import { withPosteriorLimits } from '../../reliability/inference/posterior-limits.ts'
import { posteriorOf } from '../../reliability/inference/posterior.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const NAMES = Object.keys(FAMILIES)
const dataOf = rows =>
  tally(rows.map(([time, failed, quantity = 1]) => ({ time, failed, quantity })))
const limitsOf = (name, rows) => posteriorOf(FAMILIES[name], dataOf(rows)).model.limits
const expectDigits = (actual, expected, tolerance = 2e-4) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance)

/** The Poisson mean at which so few events have probability 1 − confidence: half the chi-squared limit. */
function poissonLimit(events, confidence) {
  let [low, high] = [0, 200]
  while (high - low > 1e-12) {
    const mean = (low + high) / 2
    let atMost = 0
    for (let n = 0, term = Math.exp(-mean); n <= events; term *= mean / ++n) atMost += term
    if (atMost > 1 - confidence) low = mean
    else high = mean
  }
  return low
}

test.each([0, 1, 7, 60])('an exponential with %i failures has the chi-squared limit', failed => {
  const limits = limitsOf('exponential', [
    [3, true, failed],
    [8, false, 20]
  ])
  for (const confidence of [0.5, 0.9, 0.999]) {
    const rate = poissonLimit(failed, confidence) / (3 * failed + 8 * 20)
    const hazards = [1e-200, 1e-15, 0.1, 3, 100]
    limits(
      hazards.map(hazard => hazard / rate),
      confidence
    ).forEach(({ working, failing }, index) =>
      expectDigits(failing < 0.5 ? -Math.log1p(-failing) : -Math.log(working), hazards[index])
    )
  }
})

test.each(NAMES)('with no failure, the %s limit at the end is that of a success run', name => {
  expectDigits(limitsOf(name, [[40, false, 22]])([40], 0.9)[0].working, 0.1 ** (1 / 22))
})

test('a complete lognormal test has the normal tolerance limit', () => {
  const logs = [-1.3, -0.9, -0.4, -0.2, 0, 0.1, 0.3, 0.5, 0.8, 1.1]
  const sd = Math.sqrt(logs.reduce((sum, value) => sum + value ** 2, 0) / 9)
  const limits = limitsOf(
    'lognormal',
    logs.map(value => [Math.exp(value), true])
  )
  // One-sided tolerance factors for ten units, from the noncentral t.
  for (const [share, confidence, factor] of [
    [0.1, 0.9, 2.066],
    [0.1, 0.95, 2.355],
    [0.01, 0.95, 3.981]
  ])
    expectDigits(limits([Math.exp(-factor * sd)], confidence)[0].failing, share, 3e-3)
})

/** Importance sampling of log spread and age. Gives the chance that F is under each limit, for each prior. */
function monteCarlo(name, rows, times, limits) {
  const random = seededRandom(7)
  const last = Math.max(...rows.map(([time]) => time))
  const sums = [0, 1].map(() => ({ total: 0, under: times.map(() => 0) }))
  for (let draw = 0; draw < 150000; draw++) {
    const spread = FAMILIES[name].fixedSpread ?? 0.001 * 20000 ** random()
    const u = random()
    const age = 1.5 * Math.log(u / (1 - u)) - 1
    const { logDensity, logSurvival } = FAMILIES[name].standard(spread)
    const z = time => age + Math.log(time / last) / spread
    let flat = 1 / (u * (1 - u))
    for (const [time, failed, quantity = 1] of rows)
      flat *=
        (failed ? Math.exp(logDensity(z(time))) / spread : Math.exp(logSurvival(z(time)))) **
        quantity
    if (!(flat > 0)) continue
    const hazardRate = Math.exp(logDensity(age) - logSurvival(age))
    const weights = [flat * hazardRate * spread * (1 + spread / 3) ** -4, flat * spread]
    const under = times.map((time, index) => Math.exp(logSurvival(z(time))) > limits[index].working)
    sums.forEach((sum, prior) => {
      sum.total += weights[prior]
      under.forEach((isUnder, index) => (sum.under[index] += weights[prior] * Number(isUnder)))
    })
  }
  return sums.map(({ total, under }) => under.map(sum => sum / total))
}

const ONE_FAILURE = [
  [6, true],
  [10, false, 4]
]
const MIXED = [
  [2, true],
  [3, false],
  [5, true, 2],
  [8, true],
  [10, false, 2]
]

test.each(NAMES)('the %s limit is the higher of two quantiles found by Monte Carlo', name => {
  const times = [0.5, 7, 13]
  for (const rows of [ONE_FAILURE, MIXED]) {
    const [ofHazard, ofFlat] = monteCarlo(name, rows, times, limitsOf(name, rows)(times, 0.8))
    for (const index of times.keys())
      expect(Math.abs(Math.min(ofHazard[index], ofFlat[index]) - 0.8)).toBeLessThan(0.015)
  }
})

const AWKWARD = [
  [[10, false, 5]],
  [[10, true]],
  [[10, true, 50]],
  [
    [1e-9, true],
    [1e9, true]
  ],
  [
    [3, true, 1e6],
    [4, true, 1e6],
    [9, false, 1e7]
  ],
  ONE_FAILURE
]

test.each(NAMES)('the %s limit starts at 0, never falls, and rises with the confidence', name => {
  const times = [
    0,
    1e-300,
    ...Array.from({ length: 2000 }, (_, step) => 10 ** (step / 200 - 6)),
    1e300
  ]
  for (const rows of AWKWARD) {
    const limits = limitsOf(name, rows)
    const [usual, strict] = [0.9, 0.999].map(confidence => limits(times, confidence))
    expect(usual[0]).toEqual({ working: 1, failing: 0 })
    expect(usual.at(-1)).toEqual({ working: 0, failing: 1 })
    const isWrong = ({ working, failing }, index) =>
      !(Math.abs(working + failing - 1) < 1e-12) ||
      failing < usual[index - 1]?.failing ||
      working > usual[index - 1]?.working ||
      failing > strict[index].failing
    expect(usual.filter(isWrong)).toEqual([])
    expect(limits([times[1300], times[900]], 0.9)).toEqual([usual[1300], usual[900]])
  }
})

test('a maximum-likelihood fit keeps its estimate, and takes the limits of the posterior', () => {
  const { weibull } = FAMILIES
  const fit = distributionModel(weibull, maximumLikelihood(weibull, dataOf(MIXED)))
  const model = withPosteriorLimits(fit, weibull, dataOf(MIXED))
  expect(model.independent).toBe(true)
  expect(model.survivorCounts(2, [4])).toEqual(fit.survivorCounts(2, [4]))
  expect(model.limits([4], 0.9)).toEqual(limitsOf('weibull', MIXED)([4], 0.9))
})

test.each(['weibull', 'lognormal', 'gamma'])(
  'with no failure, %s is no surer of early times',
  name => {
    expectDigits(limitsOf(name, [[40, false, 22]])([0.01], 0.9)[0].working, 0.1 ** (1 / 22), 1e-12)
  }
)
