// The long part of exact-sum.test.ts: random shapes, large shapes and long chains.
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { isScalar } from '../../protocol/planning/layout.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { Ring } from '../../protocol/seal/seal.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { centred, firstPolynomial, randomInputs } from '../support/in-process.ts'
import { expectExactWithGap } from '../support/noise-gap.ts'
import { LARGE_SHAPES } from '../support/shapes.ts'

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

const tiny = manufacturers => ({
  counts: Array(manufacturers).fill([1]),
  timeCount: 3,
  precision: 1,
  inHouse: false
})

function withEqualWeights(shape) {
  const { table, manufacturers } = randomInputs(shape, seededRandom(4))
  return { table, manufacturers: manufacturers.map(() => manufacturers[0]) }
}

describe.each([1, 2])(
  "protocol %d gives the paper's sum plus the noise drawn, and keeps step 8's gap",
  protocol => {
    const planOf = shape => planRun(shapeUnder(protocol, shape))

    it('for random shapes, orders and precisions', () => {
      fc.assert(
        fc.property(shapes, fc.nat(), (shape, seed) => {
          expectExactWithGap(planOf(shape), randomInputs(shape, seededRandom(seed)))
        }),
        { seed: 1 + protocol, numRuns: protocol === 1 ? 10 : 3, endOnFailure: true }
      )
    })

    it.each(Object.entries(LARGE_SHAPES))('for the shape %s', (_, shape) => {
      expectExactWithGap(planOf(shape), randomInputs(shape, seededRandom(1)))
    })

    it('for an axis that multiplies whole ciphertexts by one number', () => {
      const shape = { counts: [[2], [89, 89]], timeCount: 2, precision: 3, inHouse: false }
      const plan = planOf(shape)
      expect(isScalar(plan.layout, plan.axes[0], false)).toBe(true)
      expectExactWithGap(plan, randomInputs(shape, seededRandom(3)))
    })

    // Ten with locks have a test of their own, below.
    it.each(protocol === 1 ? [10] : [1, 2, 3, 4, 5, 6, 7, 8, 9])(
      'for %d manufacturers with the same weights, whose noise adds up worst',
      count => {
        expectExactWithGap(planOf(tiny(count)), withEqualWeights(tiny(count)))
      }
    )
  }
)

it('ten manufacturers with locks are exact too, and the short last prime has room to spare', () => {
  const plan = planRun(shapeUnder(2, tiny(10)))
  const decrypt = vi.spyOn(Ring.prototype, 'decrypt')
  expectExactWithGap(plan, withEqualWeights(plan.shape))
  const [prime] = plan.primes
  const plainPrime = BigInt(plan.plainPrimes[0])
  const [, ...wires] = decrypt.mock.calls[0]
  const terms = wires.map(wire => firstPolynomial(wire, plan.degree, [prime])[0])
  expect(terms).toHaveLength(11)
  // How far each coefficient of the sum lies from a multiple of q / t.
  const noise = Array.from({ length: plan.degree }, (_, at) => {
    const sum = terms.reduce((total, term) => total + term[at], 0n)
    return centred(sum * plainPrime, prime) / Number(plainPrime)
  })
  const variance = noise.reduce((sum, value) => sum + value ** 2, 0) / noise.length
  expect(Math.abs(variance - 11 / 12)).toBeLessThan(0.1)
  expect(Math.max(...noise.map(Math.abs))).toBeLessThan(11 / 2)
  expect(Number(prime) / Number(2n * plainPrime)).toBeGreaterThan(7)
})
