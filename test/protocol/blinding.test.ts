// What a curious party can do with what it sees. Step 8 is measured in exact-sum.test.ts.
import { describe, expect, it } from 'vitest'
import { Designer } from '../../protocol/designer.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { exactSums, passThrough, randomInputs, runSteps } from '../support/in-process.ts'
import { SHAPES } from '../support/shapes.ts'

const plan = planRun(SHAPES.wide)
const inputs = randomInputs(plan.shape, seededRandom(1))
const run = runSteps(plan, inputs)

describe('step 6', () => {
  it('shows the designer uniform slots, even where every product is zero', () => {
    const zero = runSteps(plan, {
      ...inputs,
      table: { signature: inputs.table.signature.map(() => 0), inHouse: [] }
    })
    const [plainPrime] = plan.plainPrimes
    using lease = leaseRing({
      degree: plan.degree,
      primes: plan.primes.slice(0, 1),
      plainPrime,
      switching: false
    })
    const used = lease.ring
      .decrypt(zero.secret, zero.streams.at(-1)[0])
      .subarray(0, plan.layout.timesPerBlock * plan.layout.packedRows)
    const bins = Array(16).fill(0)
    for (const slot of used) bins[Math.floor((16 * slot) / plainPrime)]++
    const chiSquared = bins.reduce(
      (sum, count) => sum + (count - used.length / 16) ** 2 / (used.length / 16),
      0
    )
    // With 15 degrees of freedom, chance exceeds 80 once in 10^10.
    expect(chiSquared).toBeLessThan(80)
  })
})

describe('step 7', () => {
  it.each([0, 1, 2])(
    'makes every output of hop %d fresh, even its second half, which no mask touches',
    hop => {
      const again = passThrough(
        run.hops[hop],
        inputs.manufacturers[hop],
        run.keys[hop],
        run.streams[hop]
      )
      again.forEach((wire, index) => {
        const secondHalf = wire.subarray(wire.length / 2)
        const before = run.streams[hop + 1][index].subarray(wire.length / 2)
        expect(
          secondHalf.filter((byte, at) => byte === before[at]).length / secondHalf.length
        ).toBeLessThan(0.01)
      })
    }
  )
})

describe('step 9', () => {
  it('spreads the result over a whole unit of its last meaningful digit, afresh for each time and run', () => {
    const exact = exactSums(plan.shape, inputs)
    const offsets = integers => integers.map((integer, time) => Number(integer - exact[time]) / 1e9)
    const [first, second] = [offsets(run.integers), offsets(runSteps(plan, inputs).integers)]
    expect(Math.min(...first)).toBeLessThan(-0.4)
    expect(Math.max(...first)).toBeGreaterThan(0.4)
    expect(new Set([...first, ...second]).size).toBeGreaterThan(595)
    expect(
      new Set(run.integers.map((integer, time) => (integer - exact[time] + 10n ** 9n) % 10n)).size
    ).toBe(10)
  })
})

describe('a damaged result', () => {
  const decrypt = (wire, residue = 0) => {
    using designer = new Designer(plan, inputs.table, structuredClone(run.secret))
    return designer.decrypt({ residue, block: 0, group: 0 }, wire)
  }

  it('is an error if one bit was changed on the way', () => {
    const damaged = run.streams[2].map(wire => wire.slice())
    damaged[0][0] ^= 1
    expect(decrypt(run.streams[3][0])).toHaveLength(plan.layout.timesPerBlock)
    expect(() =>
      decrypt(passThrough(run.hops[2], inputs.manufacturers[2], run.keys[2], damaged)[0])
    ).toThrow('does not decrypt')
  })

  it('is an error if it belongs to another residue or run', () => {
    expect(() => decrypt(run.streams[3][0], 1)).toThrow('does not decrypt')
    expect(() => decrypt(runSteps(plan, inputs).streams[3][0])).toThrow('does not decrypt')
  })

  it('is refused before SEAL sees it if its length or a coefficient is wrong', () => {
    expect(() => decrypt(run.streams[3][0].subarray(1))).toThrow('wrong length')
    expect(() => decrypt(run.streams[3][0].slice().fill(255))).toThrow('out of range')
  })
})
