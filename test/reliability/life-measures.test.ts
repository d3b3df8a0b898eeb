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
    [0.99, 0.9, 0.5].map(share => expect.closeTo(-Math.log(share), 4))
  )
  expect(mean).toEqual({ time: expect.closeTo(1, 4), startsLate: false, endsEarly: false })
})

test('nothing is extrapolated beyond the grid', () => {
  const { b1, median, mean } = lifeMeasures(exponential([0.05, 0.2]))
  expect(b1).toEqual({ time: null, after: null, by: 0.05 })
  expect(median).toEqual({ time: null, after: 0.2, by: null })
  expect(mean).toMatchObject({ startsLate: true, endsEarly: true })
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
