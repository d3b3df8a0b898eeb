// exact-sum.sweep.ts does the same for random shapes, large shapes and long chains.
import { describe, expect, it } from 'vitest'
import { blockCount, partCount } from '../../protocol/planning/layout.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { exactSums, randomInputs } from '../support/in-process.ts'
import { expectExactWithGap } from '../support/noise-gap.ts'
import { SHAPES, SMALL_SHAPES } from '../support/shapes.ts'

describe.each([1, 2])(
  "protocol %d gives the paper's sum plus the noise drawn, and keeps step 8's gap",
  protocol => {
    const planOf = shape => planRun(shapeUnder(protocol, shape))

    it.each(Object.entries(SMALL_SHAPES))('for the shape %s', (_, shape) => {
      expectExactWithGap(planOf(shape), randomInputs(shape, seededRandom(1)))
    })

    it('for a table that is sent once and used for many blocks', () => {
      const plan = planOf(SHAPES.wide)
      expect([plan.repeated, blockCount(plan.layout) > 1, partCount(plan.axes[0]) > 1]).toEqual([
        true,
        true,
        true
      ])
    })

    it.each([0, 1])('for a system that works with probability %d', probability => {
      const inputs = randomInputs(SHAPES.pair, seededRandom(5))
      inputs.table.signature.fill(probability)
      expect(exactSums(SHAPES.pair, inputs)).toEqual(Array(5).fill(BigInt(probability) * 10n ** 9n))
      expectExactWithGap(planOf(SHAPES.pair), inputs)
    })
  }
)
