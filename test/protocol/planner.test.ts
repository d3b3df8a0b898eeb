import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { cheaperOrder } from '../../protocol/planning/chain-order.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { resultModulus } from '../../protocol/planning/scale.ts'
import { ciphertextsPerBlock, rowsOfCiphertext } from '../../protocol/planning/layout.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { hopPlans } from '../../protocol/planning/plan.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { product, ringPrimes } from '../../protocol/planning/primes.ts'
import { rowCount } from '../../reliability/signature.ts'
import { SHAPES } from '../support/shapes.ts'

const shapes = fc.record({
  counts: fc
    .array(fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 2 }), {
      minLength: 1,
      maxLength: 10
    })
    .filter(counts => rowCount(counts.flat()) < 200_000),
  timeCount: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 1000 })),
  precision: fc.integer({ min: 1, max: 12 }),
  inHouse: fc.boolean()
})

describe('planRun', () => {
  it('gives plans that every manufacturer accepts, that hold the result, and that place each row once', () => {
    fc.assert(
      fc.property(shapes, shape => {
        const plan = planRun(shape)
        expect(hopPlans(plan).map(isSoundPlan)).not.toContain(false)
        expect(product(plan.plainPrimes.map(BigInt))).toBeGreaterThanOrEqual(resultModulus(shape))
        const placed = new Uint8Array(rowCount(shape.counts.flat()))
        for (let index = 0; index < ciphertextsPerBlock(plan.axes); index++) {
          for (const row of rowsOfCiphertext(plan.layout, plan.axes, index))
            if (row >= 0) placed[row]++
        }
        expect(placed.every(times => times === 1)).toBe(true)
      }),
      { seed: 1, numRuns: 150 }
    )
  })

  it('has a sound plan for every number of manufacturers and every precision', () => {
    for (let manufacturers = 1; manufacturers <= 10; manufacturers++) {
      for (let precision = 1; precision <= 12; precision++) {
        const plan = planRun({
          counts: Array(manufacturers).fill([1]),
          timeCount: 20,
          precision,
          inHouse: false
        })
        expect(hopPlans(plan).map(isSoundPlan)).not.toContain(false)
      }
    }
  })

  it('keeps the braking system under 12 MB', () => {
    expect(bytesByParty(planRun(SHAPES.braking)).reduce((sum, bytes) => sum + bytes)).toBeLessThan(
      12e6
    )
  })

  it('says what to lower where there is no plan', () => {
    const planning = (counts, timeCount) => () =>
      planRun({ counts, timeCount, precision: 12, inHouse: false })
    expect(planning(Array(30).fill([1]), 1)).toThrow(
      expect.objectContaining({
        problem: expect.stringContaining('128-bit'),
        hint: expect.stringContaining('Lower the precision')
      })
    )
    expect(planning(Array(10).fill([3]), 10_000)).toThrow(
      expect.objectContaining({ hint: expect.stringContaining('Lower the number of times') })
    )
  })
})

describe('cheaperOrder', () => {
  it('suggests an order only where it is much cheaper', () => {
    const plan = planRun({
      counts: [[1], [1], [1], [1], [40, 40]],
      timeCount: 100,
      precision: 5,
      inHouse: false
    })
    const cheaper = cheaperOrder(plan)
    expect(cheaper.order.toSorted()).toEqual([0, 1, 2, 3, 4])
    expect(predict(cheaper.plan).cost).toBeLessThan(0.75 * predict(plan).cost)
    expect(cheaperOrder(cheaper.plan)).toBeUndefined()
    expect(cheaperOrder(planRun(SHAPES.braking))).toBeUndefined()
  })
})

describe('isSoundPlan', () => {
  const last = hopPlans(planRun(SHAPES.braking)).at(-1)
  it.each([
    [
      'a modulus too long for 128-bit security',
      { primes: [...last.primes, ...ringPrimes(last.degree, [59, 59, 59, 59, 59])] }
    ],
    ['a small ring', { degree: 4096 }],
    ['a composite', { primes: last.primes.with(1, (2n ** 16n + 1n) * (2n ** 32n + 1n)) }],
    ['a prime twice', { primes: last.primes.with(1, last.primes[2]) }],
    ['too little modulus to round the noise away', { primes: last.primes.slice(0, 2) }],
    ['no rounding', { outLevel: 2 }],
    ['an unsummed table', { groups: 2 }],
    ['too few drowned digits', { drownedDigits: 10 }],
    [
      'more cells than slots',
      { layout: { ...last.layout, packedRows: last.layout.packedRows * 5 } }
    ]
  ])('refuses %s', (_, change) => {
    expect(isSoundPlan(last)).toBe(true)
    expect(isSoundPlan({ ...last, ...change })).toBe(false)
  })
})
