import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { cheaperOrder } from '../../protocol/planning/chain-order.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { resultModulus } from '../../protocol/planning/scale.ts'
import { ciphertextsPerBlock, rowsOfCiphertext } from '../../protocol/planning/layout.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { gapBits, growthBits, headroomBits, roundingBits } from '../../protocol/planning/noise.ts'
import { hopPlans, shapeUnder } from '../../protocol/planning/plan.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { bitLength, product, ringPrimes } from '../../protocol/planning/primes.ts'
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

describe.each([1, 2])('planRun under protocol %d', protocol => {
  const planOf = shape => planRun(shapeUnder(protocol, shape))

  it('gives plans that every manufacturer accepts, that hold the result, and that place each row once', () => {
    fc.assert(
      fc.property(shapes, shape => {
        const plan = planOf(shape)
        expect(hopPlans(plan).map(isSoundPlan)).not.toContain(false)
        expect(product(plan.plainPrimes.map(BigInt))).toBeGreaterThanOrEqual(
          resultModulus(plan.shape)
        )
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
        const plan = planOf({
          counts: Array(manufacturers).fill([1]),
          timeCount: 20,
          precision,
          inHouse: false
        })
        expect(hopPlans(plan).map(isSoundPlan)).not.toContain(false)
        // Each party's rounding moves a locked result by up to half a step.
        const steps = Number(plan.primes[0]) / plan.plainPrimes[0]
        if (plan.shape.locked) expect(steps).toBeGreaterThan(manufacturers + 1)
      }
    }
  })

  const megabytes = protocol === 1 ? 12 : 13
  it(`keeps the braking system under ${megabytes} MB`, () => {
    expect(bytesByParty(planOf(SHAPES.braking)).reduce((sum, bytes) => sum + bytes)).toBeLessThan(
      megabytes * 1e6
    )
  })

  it('says what to lower where there is no plan', () => {
    const planning = (counts, timeCount) => () =>
      planOf({ counts, timeCount, precision: 12, inHouse: false })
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

describe.each([1, 2])('isSoundPlan under protocol %d', protocol => {
  const last = hopPlans(planRun(shapeUnder(protocol, SHAPES.braking))).at(-1)
  /** Keeps the locks in step with the change, so that they are not what is refused. */
  const changed = (hop, change) => {
    const { primes, drownedDigits } = { ...hop, ...change }
    const locks = hop.locks && { resultLevel: primes.length, drownedDigits }
    return { ...hop, ...change, locks }
  }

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
    expect(isSoundPlan(changed(last, change))).toBe(false)
  })

  it('refuses a last hop of one cell to a ciphertext with only the modulus for a scalar product', () => {
    const shape = { counts: [[1], [1]], timeCount: 1, precision: 3, inHouse: false }
    const hop = hopPlans(planRun(shapeUnder(protocol, shape))).at(-1)
    const { degree, plainPrimes, precision } = hop
    const layout = { timeCount: 1, timesPerBlock: 1, packedRows: 1 }
    const axis = { size: 2, packed: 1, stride: 1 }
    const setting = { degree, locked: protocol === 2 }
    const withModulusFor = byScalar => {
      const growth = growthBits(degree, Math.log2(plainPrimes[0]), precision, axis, byScalar)
      const need = headroomBits(
        roundingBits(setting) + growth,
        gapBits(setting, plainPrimes.length)
      )
      const each = Math.ceil(need / 2) + 1
      const primes = ringPrimes(degree, [bitLength(hop.primes[0]), each, each])
      return changed(hop, { layout, axis, primes })
    }
    expect(isSoundPlan(withModulusFor(false))).toBe(true)
    expect(isSoundPlan(withModulusFor(true))).toBe(false)
    expect(isSoundPlan({ ...withModulusFor(true), drownedDigits: null, outLevel: 3 })).toBe(true)
  })
})

describe('isSoundPlan, of the locks', () => {
  const hops = hopPlans(planRun(shapeUnder(2, SHAPES.braking)))
  const { resultLevel, drownedDigits } = hops[0].locks
  it.each([
    ['an unlock with more primes than are sent on', 0, { resultLevel: hops[0].outLevel + 1 }],
    ['a share that is not rounded', 0, { resultLevel: 1 }],
    ['a share that is rounded by too little', 1, { resultLevel: 2 }],
    ['a share that drowns too few digits', 1, { drownedDigits: 10 }],
    ['a share that drowns part of a factor', 1, { drownedDigits: drownedDigits - 1 }],
    ['more drowned digits than the residues hold', 1, { drownedDigits: drownedDigits + 5 }],
    ["a level that is not the last manufacturer's", 3, { resultLevel: resultLevel + 1 }],
    ["digits that are not the last manufacturer's", 3, { drownedDigits: drownedDigits - 5 }]
  ])('refuses %s', (_, index, change) => {
    const hop = hops[index]
    expect(isSoundPlan(hop)).toBe(true)
    expect(isSoundPlan({ ...hop, locks: { ...hop.locks, ...change } })).toBe(false)
  })
})
