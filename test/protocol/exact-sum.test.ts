import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import * as blinding from '../../protocol/blinding.ts'
import { blockCount, isScalar, partCount } from '../../protocol/planning/layout.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { seededRandom } from '../../simulations/seeded-random.ts'
import { exactSums, randomInputs, runSteps } from '../support/in-process.ts'
import { expectExactWithGap } from '../support/noise-gap.ts'
import { SHAPES } from '../support/shapes.ts'

afterEach(() => vi.restoreAllMocks())

const shapes = fc.record({
  counts: fc.array(fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 2 }), {
    minLength: 1,
    maxLength: 3
  }),
  timeCount: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 150 })),
  precision: fc.integer({ min: 1, max: 12 }),
  inHouse: fc.boolean()
})

describe("the decrypted integer is the paper's sum plus step 9's noise, and step 8 keeps its gap", () => {
  it('for random shapes, orders and precisions', () => {
    fc.assert(
      fc.property(shapes, fc.nat(), (shape, seed) => {
        expectExactWithGap(planRun(shape), randomInputs(shape, seededRandom(seed)))
      }),
      { seed: 2, numRuns: 10, endOnFailure: true }
    )
  })

  it.each(Object.entries(SHAPES))('for the shape %s', (_, shape) => {
    expectExactWithGap(planRun(shape), randomInputs(shape, seededRandom(1)))
  })

  it('for a table that is sent once and used for many blocks', () => {
    const plan = planRun(SHAPES.wide)
    expect([plan.repeated, blockCount(plan.layout) > 1, partCount(plan.axes[0]) > 1]).toEqual([
      true,
      true,
      true
    ])
  })

  it('for an axis that multiplies whole ciphertexts by one number', () => {
    const shape = { counts: [[2], [89, 89]], timeCount: 2, precision: 3, inHouse: false }
    const plan = planRun(shape)
    expect(isScalar(plan.layout, plan.axes[0])).toBe(true)
    expectExactWithGap(plan, randomInputs(shape, seededRandom(3)))
  })

  it('for ten manufacturers with the same weights in the same slots, whose noise adds up worst', () => {
    const shape = { counts: Array(10).fill([1]), timeCount: 3, precision: 1, inHouse: false }
    const inputs = randomInputs(shape, seededRandom(4))
    expectExactWithGap(planRun(shape), {
      ...inputs,
      manufacturers: Array(10).fill(inputs.manufacturers[0])
    })
  })

  it.each([0, 1])('for a system that works with probability %d', probability => {
    const inputs = randomInputs(SHAPES.pair, seededRandom(5))
    inputs.table.signature.fill(probability)
    expect(exactSums(SHAPES.pair, inputs)).toEqual(Array(5).fill(BigInt(probability) * 10n ** 9n))
    expectExactWithGap(planRun(SHAPES.pair), inputs)
  })
})

it("differs from the paper's sum by exactly the noise that was drawn", () => {
  const drawn = vi.spyOn(blinding, 'drowningNoise')
  for (const shape of [SHAPES.braking, SHAPES.wide, SHAPES.inHouse, SHAPES.single]) {
    const inputs = randomInputs(shape, seededRandom(6))
    const { integers } = runSteps(planRun(shape), inputs)
    const noise = drawn.mock.results.at(-1).value
    expect(integers).toEqual(exactSums(shape, inputs).map((sum, time) => sum + noise[time]))
  }
})
