import { expect, test } from 'vitest'
import { tally } from '../../reliability/inference/life-data.ts'
import { fittedInference } from '../../reliability/inference/test-inference.ts'

const TIMES = [50, 400, 1500]
const unit = (time, failed, more = {}) => ({ time, failed, quantity: 1, ...more })
const EXACT = [unit(300, true), unit(700, true), unit(1000, false, { quantity: 8 })]
const NO_FAILURE = [unit(400, false, { quantity: 3 }), unit(1000, false, { quantity: 8 })]
const FIELD = [
  ...EXACT,
  unit(500, true, { lastWorking: 0 }),
  unit(900, true, { lastWorking: 600, entry: 200 }),
  unit(1200, false, { entry: 800 })
]

async function curves(method, units, times = TIMES) {
  const { model } = await fittedInference(method, tally(units))
  return [
    ...model.survivorCounts(2, times).flatMap(row => [...row]),
    ...model.limits(times, 0.9).map(({ failing }) => failing)
  ]
}
const near = (values, digits) => values.map(value => expect.closeTo(value, digits))
const exposure = (units, shape) =>
  units.reduce((sum, { time, quantity }) => sum + quantity * time ** shape, 0)

test.each([0.05, 0.5, 1.5, 8, 60])('a Weibull of shape %d is Weibayes', async shape => {
  for (const [units, failures] of [
    [EXACT, 2],
    [NO_FAILURE, 0]
  ]) {
    const { model, warnings } = await fittedInference({ method: 'weibull', shape }, tally(units))
    const survival = time => (1 + time ** shape / exposure(units, shape)) ** -(failures + 0.5)
    expect(model.survivorCounts(1, TIMES).map(row => row[1])).toEqual(near(TIMES.map(survival), 7))
    expect(warnings).toEqual([])
  }
})

test('its bound is the chi-squared limit, and its estimate the usual one', async () => {
  const method = { method: 'weibull', shape: 1.5 }
  // Half of the 90% points of chi-squared with 6 and 2 degrees of freedom.
  for (const [units, failures] of [
    [EXACT, 5.32232],
    [NO_FAILURE, Math.LN10]
  ]) {
    const { model } = await fittedInference(method, tally(units))
    const lower = TIMES.map(time => Math.exp((-failures * time ** 1.5) / exposure(units, 1.5)))
    expect(model.limits(TIMES, 0.9).map(({ working }) => working)).toEqual(near(lower, 4))
  }
  const { parameters } = await fittedInference({ ...method, fit: 'mle' }, tally(EXACT))
  expect(parameters.scale / (exposure(EXACT, 1.5) / 2) ** (1 / 1.5)).toBeCloseTo(1, 7)
})

test.each([undefined, 'mle'])('with inspections and late entry, fit %s', async fit => {
  const raised = FIELD.map(({ time, lastWorking, entry, ...rest }) => ({
    ...rest,
    time: time ** 2.5,
    lastWorking: lastWorking && lastWorking ** 2.5,
    entry: entry && entry ** 2.5
  }))
  const raisedTimes = TIMES.map(time => time ** 2.5)
  const exponential = await curves({ method: 'exponential', fit }, raised, raisedTimes)
  expect(await curves({ method: 'weibull', shape: 2.5, fit }, FIELD)).toEqual(near(exponential, 5))
})

test.each(['weibull', 'gamma'])('a %s of shape 1 is the exponential', async method => {
  const units = [unit(0, true), ...FIELD]
  const exponential = await curves({ method: 'exponential' }, units)
  expect(await curves({ method, shape: 1 }, units)).toEqual(exponential)
  const almost = await curves({ method, shape: 1 + 1e-9 }, FIELD)
  expect(almost).toEqual(near(await curves({ method: 'exponential' }, FIELD), 4))
})

test('a gamma and a lognormal of known shape have their closed estimates', async () => {
  const data = tally([100, 200, 600].map(time => unit(time, true)))
  const gamma = await fittedInference({ method: 'gamma', shape: 3, fit: 'mle' }, data)
  expect(Object.values(gamma.parameters)).toEqual(near([3, 100], 5))
  const lognormal = await fittedInference({ method: 'lognormal', shape: 0.4, fit: 'mle' }, data)
  expect(Object.values(lognormal.parameters)).toEqual(near([Math.log(12e6) / 3, 0.4], 7))
})
