import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lifeAt, lifeMeasures } from '../../reliability/life-measures.ts'

const exponential = times => ({
  times,
  survival: times.map(time => Math.exp(-time)),
  failure: times.map(time => -Math.expm1(-time))
})

test('an exponential life has its known measures', () => {
  const { b1, b10, median, mean } = lifeMeasures(
    exponential(Array.from({ length: 2001 }, (_, step) => step / 100))
  )
  expect([b1.time, b10.time, median.time]).toEqual(
    [0.99, 0.9, 0.5].map(share => expect.closeTo(-Math.log(share), 10))
  )
  expect(mean).toEqual({
    time: expect.closeTo(1, 4),
    estimate: mean.time,
    startsLate: false,
    endsEarly: false
  })
})

test('nothing is extrapolated beyond the grid', () => {
  const { b1, median, mean } = lifeMeasures(exponential([0.05, 0.2]))
  expect(b1).toEqual({ time: null, after: null, by: 0.05 })
  expect(median).toEqual({ time: null, after: 0.2, by: null })
  expect(mean).toMatchObject({ startsLate: true, endsEarly: true, estimate: null })
})

test('the true life is within the limits, whatever the error within its bound', () => {
  fc.assert(
    fc.property(
      fc.array(fc.double({ min: -0.049, max: 0.049, noNaN: true }), {
        minLength: 40,
        maxLength: 40
      }),
      errors => {
        const curve = exponential(errors.map((_, step) => step / 20))
        const { after, by } = lifeAt(
          { ...curve, failure: curve.failure.map((value, step) => value + errors[step]) },
          0.5,
          0.05
        )
        return after !== null && after < Math.LN2 && by >= Math.LN2
      }
    ),
    { seed: 1 }
  )
})

/** Ten parts of Weibull shape 0.5 and scale 10,000 in series. */
const tenInSeries = times => exponential(times.map(time => 10 * Math.sqrt(time / 1e4)))
const onGrid = times => lifeMeasures({ ...tenInSeries(times), times })

test('a falling hazard gets no life and no mean from a coarse grid, and true ones from a log grid', () => {
  const coarse = onGrid(Array.from({ length: 41 }, (_, step) => 250 * step))
  expect(coarse.b1).toEqual({ time: null, after: 0, by: 250 })
  expect(coarse.mean).toMatchObject({ endsEarly: false, estimate: null })
  const fine = onGrid(Array.from({ length: 100 }, (_, step) => 10 ** (-3 + (7 * step) / 99)))
  expect(fine.b1.time).toBeCloseTo(100 * Math.log(0.99) ** 2, 10)
  expect(fine.mean.estimate / 200).toBeCloseTo(1, 1)
})

test('a life is not interpolated across a wide step', () => {
  expect(lifeAt(exponential([0.01, 10]), 0.5)).toEqual({ time: null, after: 0.01, by: 10 })
})

test("a life's bound is a time of the grid, and allows for the error bound", () => {
  const times = [0, 1, 2, 3]
  const curve = { ...exponential(times), bound: { ...exponential([0, 0.05, 0.1, 2]), times } }
  expect([0, 0.01, 0.06].map(error => lifeAt(curve, 0.1, error).lower)).toEqual([2, 1, null])
})
