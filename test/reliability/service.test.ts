import { describe, expect, test } from 'vitest'
import { countsByColumn } from '../../reliability/bound.ts'
import { dataSheetModel } from '../../reliability/inference/data-sheet.ts'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { posteriorOf } from '../../reliability/inference/posterior.ts'
import { timesWithin, UNLIMITED } from '../../reliability/reach.ts'
import { servedModel } from '../../reliability/service/served-model.ts'
import { ageAt } from '../../reliability/service/service.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const downAt = (model, service, times) =>
  servedModel(model, service)
    .survivorCounts(1, times)
    .map(([failing]) => failing)
const weibull = shape => dataSheetModel('weibull', { shape, scale: 1000 })
const TRIALS = 200_000

test('at the instant of a test a part is not yet renewed, whatever the rounding', () => {
  const times = [0, 0.1, 0.15, 0.1 + 0.2, 0.300001, 0.7]
  const ages = times.map(time => ageAt(time, { proofTest: 0.2, firstTest: 0.1, duty: 2 }))
  expect(ages.map(age => Number(age.toFixed(9)))).toEqual([0, 0.2, 0.1, 0.4, 0.000002, 0.4])
})

test('the reach ends before the first time whose age passes it', () => {
  expect(timesWithin([1, 3, 5, 6], 2, { proofTest: 4 })).toBe(1)
})

describe.each([
  [0.5, 2],
  [1.5, 0.902745293],
  [5, 0.918168742]
])('Weibull lives of shape %d', (shape, meanOverScale) => {
  const times = [100, 700, 1300, 2500, 6000]
  const expectSimulated = (service, isDownAt) => {
    const random = seededRandom(shape * 10)
    const exponential = () => -Math.log(1 - random())
    const life = () => (1000 * exponential() ** (1 / shape)) / (service.duty ?? 1)
    downAt(weibull(shape), service, times).forEach((down, index) => {
      let count = 0
      for (let trial = 0; trial < TRIALS; trial++)
        count += isDownAt(times[index], life, exponential)
      const error = Math.sqrt((down * (1 - down)) / TRIALS)
      expect(Math.abs(count / TRIALS - down)).toBeLessThan(4 * error + 1e-5)
    })
  }

  test('under repair agree with a simulation', () => {
    expectSimulated({ repair: 150, duty: 2 }, (time, life, exponential) => {
      for (let now = life(); now <= time; now += life()) {
        now += 150 * exponential()
        if (now > time) return 1
      }
      return 0
    })
  })

  test('with cold spares agree with a simulation', () => {
    expectSimulated({ spares: 2 }, (time, life) => Number(life() + life() + life() <= time))
  })

  test.each([2, 200])('tend to MTTR / (MTTF + MTTR), with an MTTR of %d', repair => {
    const [down] = downAt(weibull(shape), { repair }, [2e6])
    expect(down / (repair / (1000 * meanOverScale + repair))).toBeCloseTo(1, 4)
  })
})

test('gamma lives meet their closed forms to within 1e-6', () => {
  const times = [0, 0.01, 0.5, 2, 9]
  const gamma = shape => dataSheetModel('gamma', { shape, scale: 1 })
  const sums = downAt(gamma(1.2), undefined, times)
  downAt(gamma(0.4), { spares: 2 }, times).forEach((down, at) =>
    expect(Math.abs(down - sums[at])).toBeLessThan(1e-6)
  )
  // Two stages of life and one of repair, all at the rate 1, make a ring of three states.
  const ring = time =>
    (1 + 2 * Math.exp(-1.5 * time) * Math.cos((Math.sqrt(3) * time) / 2 - (4 * Math.PI) / 3)) / 3
  downAt(gamma(2), { repair: 1 }, times).forEach((down, at) =>
    expect(Math.abs(down - ring(times[at]))).toBeLessThan(1e-6)
  )
})

test('a pool keeps the digits of a small chance, and ends with all down', () => {
  const [early, late] = downAt(
    dataSheetModel('exponential', { rate: 1 }),
    { spares: 2 },
    [1e-6, 1e9]
  )
  expect([early / (1e-18 / 6), late]).toEqual([expect.closeTo(1, 5), 1])
})

describe('an uncertain rate', () => {
  const test3 = tally([
    { time: 100, failed: true, quantity: 3 },
    { time: 700, failed: false, quantity: 1 }
  ])
  const { model } = posteriorOf(FAMILIES.exponential, test3)

  test('is carried through spares', () => {
    // The rate is gamma with shape 3.5, so the failures by a time are negative binomial.
    const share = 1000 / (1000 + 400)
    const up = share ** 3.5 * (1 + 3.5 * (1 - share))
    expect(downAt(model, { spares: 1 }, [400])[0]).toBeCloseTo(1 - up, 9)
  })

  test('gives a bound at the age of each time, and none with repair', () => {
    const columns = service =>
      countsByColumn(model, UNLIMITED, 1, { times: [300, 500], confidence: 0.9, service })
    const [bounds, plain] = [columns({ proofTest: 400 }).slice(2), model.limits([100, 300], 0.9)]
    expect(bounds.map(([failing]) => failing)).toEqual(
      [1, 0].map(at => expect.closeTo(plain[at].failing, 12))
    )
    expect(() => columns({ repair: 5 })).toThrow(expect.objectContaining({ code: 'service-bound' }))
  })
})
