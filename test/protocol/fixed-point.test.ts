import fc from 'fast-check'
import { expect, it } from 'vitest'
import { packRows, unpackRows } from '../../protocol/wire/bit-packing.ts'
import { errorBound, recombine, toProbabilities, toWeights } from '../../protocol/fixed-point.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { polynomialBytes } from '../../protocol/planning/traffic.ts'
import { averageLastTypes } from '../../reliability/curve.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { exactSums, randomInputs } from '../support/in-process.ts'
import { SHAPES } from '../support/shapes.ts'

it('rounds a distribution to whole weights that sum to 10^κ', () => {
  expect([...toWeights(Float64Array.of(1 / 3, 1 / 3, 1 / 3), 2)]).toEqual([33, 34, 33])
  expect([...toWeights(Float64Array.of(0, 1, 0), 12)]).toEqual([0, 1e12, 0])
})

it('bounds the error of any rising table, with step 9 at its worst', () => {
  const counts = fc.array(
    fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 2 }),
    { minLength: 1, maxLength: 3 }
  )
  let closest = 0
  fc.assert(
    fc.property(counts, fc.integer({ min: 1, max: 12 }), fc.nat(), (counts, precision, seed) => {
      const shape = { counts, precision, timeCount: 8, inHouse: false }
      const random = seededRandom(seed)
      const inputs = randomInputs(shape, random)
      const worth = counts.flat().map(count => random() / count)
      const steepness = 1 / random() ** 3
      const signature = inputs.table.signature.map((_, row) => {
        const score = workingInRow(counts.flat(), row).reduce(
          (sum, working, type) => sum + working * worth[type],
          0
        )
        return Math.min(1, Math.max(0, 0.5 + steepness * (score - worth.length / 4)))
      })
      const { survival } = toProbabilities(
        shape,
        exactSums(shape, { ...inputs, table: { signature, inHouse: [] } })
      )
      survival.forEach((value, time) => {
        const error =
          Math.abs(value - averageLastTypes(signature, inputs.manufacturers.flat(), time)[0]) +
          0.5 * 10 ** -precision
        expect(error).toBeLessThanOrEqual(errorBound(shape))
        closest = Math.max(closest, error / errorBound(shape))
      })
    }),
    { seed: 1, numRuns: 300 }
  )
  expect(closest).toBeGreaterThan(0.5)
})

it('bounds the braking system by 1e-4 at κ = 5 and 1e-7 at κ = 9', () => {
  expect(errorBound(SHAPES.braking)).toBeLessThanOrEqual(1e-4)
  expect(errorBound({ ...SHAPES.braking, precision: 9 })).toBeLessThanOrEqual(1e-7)
})

it('with locks, grows by half a unit for each further manufacturer that drowns', () => {
  for (let count = 1; count <= 10; count++) {
    const shape = { counts: Array(count).fill([2]), timeCount: 1, precision: 4, inHouse: false }
    const [without, withLocks] = [1, 2].map(protocol => errorBound(shapeUnder(protocol, shape)))
    // Each bound is rounded up to three digits, which can add a tenth of a unit.
    expect(Math.abs((withLocks - without) * 1e4 - (count - 1) / 2)).toBeLessThan(0.11)
  }
})

it("with locks, has room for every manufacturer's noise at its worst, and no more", () => {
  const shape = { counts: Array(10).fill([1]), precision: 1, locked: true }
  const [one, worst] = [10n ** 11n, 5n * 10n ** 10n]
  const primes = [458_879, 458_891]
  const sums = primes
    .map(BigInt)
    .map(prime => [(-worst % prime) + prime, (one + worst) % prime].map(Number))
  const integers = recombine(shape, primes, sums)
  expect(integers).toEqual([-worst, one + worst])
  expect(toProbabilities(shape, integers).survival).toEqual([0, 1])
  for (const integer of [-worst - 1n, one + worst + 1n])
    expect(() => toProbabilities(shape, [integer])).toThrow('not a probability')
})

it('recombines residues, negative results too', () => {
  const shape = { counts: [[1]], precision: 3 }
  const primes = [1021, 1019]
  const values = [-500, 0, 123_456, 1_000_499]
  expect(
    recombine(
      shape,
      primes,
      primes.map(prime => values.map(value => ((value % prime) + prime) % prime))
    )
  ).toEqual(values.map(BigInt))
})

it('keeps the digits of a small failure probability, and refuses what is no probability', () => {
  const shape = { counts: [[1]], precision: 12 }
  expect(toProbabilities(shape, [10n ** 24n - 12345n * 10n ** 9n]).failure[0]).toBeCloseTo(
    1.2345e-11,
    24
  )
  for (const integer of [-(10n ** 12n), 10n ** 24n + 10n ** 12n])
    expect(() => toProbabilities(shape, [integer])).toThrow('not a probability')
})

it('packs and unpacks coefficients of every length', () => {
  for (let bits = 17n; bits <= 60n; bits++) {
    const primes = [2n ** bits - 1n, 65537n]
    const rows = primes.flatMap(prime => [
      0n,
      prime - 1n,
      ...fc.sample(fc.bigInt(0n, prime - 1n), { seed: Number(bits), numRuns: 30 })
    ])
    const wide = new Uint8Array(BigUint64Array.from(rows).buffer)
    const packed = new Uint8Array(polynomialBytes(32, primes))
    const back = new Uint8Array(wide.length)
    packRows(wide, 32, primes, packed)
    unpackRows(packed, 32, primes, back)
    expect(back).toEqual(wide)
  }
})
