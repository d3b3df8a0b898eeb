// What each part of protocol 2 hides or refuses. The sums and the gap are in exact-sum.test.ts.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { sumModulo } from '../../protocol/blinding.ts'
import {
  c1Of,
  makeChallenge,
  newSigningKey,
  signerOf,
  splitResult
} from '../../protocol/challenge.ts'
import { newSeed, streamOf } from '../../protocol/randomness.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { resultPositions, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { Ring } from '../../protocol/seal/seal.ts'
import { loadTravellingKey } from '../../protocol/travelling-key.ts'
import { shareOf } from '../../protocol/unlock.ts'
import { packRows } from '../../protocol/wire/bit-packing.ts'
import { asPair, secondHalf } from '../../protocol/wire/halves.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { LocalRun } from '../../tools/steps.ts'
import {
  centred,
  exactSums,
  firstPolynomial,
  passThrough,
  randomInputs,
  runSteps,
  sumOfKeys
} from '../support/in-process.ts'

afterEach(() => vi.restoreAllMocks())

const plan = planRun(
  shapeUnder(2, { counts: [[3], [3], [3]], timeCount: 100, precision: 5, inHouse: false })
)
const { degree, layout } = plan
const [plainPrime] = plan.plainPrimes

// The table is all zeros, so whatever else shows in a slot is a lock or a mask.
const inputs = randomInputs(plan.shape, seededRandom(1))
inputs.table.signature.fill(0)

/** A whole run, and in `unlocked[k]` what hop k would have sent without its lock. */
function watchedRun() {
  const switched = []
  const { switchDown } = Ring.prototype
  const spy = vi.spyOn(Ring.prototype, 'switchDown').mockImplementation(function (sum, level) {
    switchDown.call(this, sum, level)
    switched.push(this.toWire(sum))
  })
  const run = runSteps(plan, inputs)
  spy.mockRestore()
  return { ...run, unlocked: run.streams.slice(1).map(({ length }) => switched.splice(0, length)) }
}
const run = watchedRun()

function leaseLevel(level, switching = false) {
  const primes = [...plan.primes.slice(0, level), SPECIAL_PRIME]
  return leaseRing({ degree, primes, plainPrime, switching })
}

function expectUniform(slots) {
  const bins = Array(16).fill(0)
  for (const slot of slots) bins[Math.floor((16 * slot) / plainPrime)]++
  const even = slots.length / 16
  // With 15 degrees of freedom, chance takes χ² over 80 once in 10^10.
  expect(bins.reduce((sum, count) => sum + (count - even) ** 2 / even, 0)).toBeLessThan(80)
}

describe.each([0, 1])('the lock of manufacturer %d', hop => {
  it('closes every later table to all the other keys together', () => {
    for (let sender = hop; sender < run.locks.length; sender++) {
      using lease = leaseLevel(plan.levels[sender + 1])
      using table = lease.ring.loadTransformed(run.streams[sender + 1][0], 'transformed')
      lease.ring.transformBack(table)
      const open = locks =>
        lease.ring.decrypt(sumOfKeys([run.secret, ...locks]), lease.ring.toWire(table))
      const locks = run.locks.slice(0, sender + 1)
      expectUniform(open(locks.toSpliced(hop, 1)))
      expect(new Set(open(locks))).toEqual(new Set([0]))
    }
  })

  const level = plan.levels[hop + 1]
  const primes = plan.primes.slice(0, level)

  /** c0 + c1·s of a transformed pair, less the c0 of a pair that is not. */
  function errorOf(locked, before, secret) {
    using lease = leaseLevel(level)
    const { ring } = lease
    const negate = (prime, row) =>
      new Uint8Array(new BigUint64Array(row.buffer).map(point => (prime - point) % prime).buffer)
    const negated = new Map([...secret].map(([prime, row]) => [prime, negate(prime, row)]))
    using factor = ring.secretFactor(negated, level)
    using pair = ring.loadTransformed(locked, 'transformed')
    ring.subtractSecondHalf(pair, factor)
    ring.transformBack(pair)
    const [after, original] = [ring.toWire(pair), before].map(wire =>
      firstPolynomial(wire, degree, primes)
    )
    const [error, ...atOtherPrimes] = primes.map((prime, row) =>
      Array.from(after[row], (value, at) => centred(value - original[row][at], prime))
    )
    expect(atOtherPrimes.every(other => other.every((value, at) => value === error[at]))).toBe(true)
    return error
  }

  /** The public key that a hop received, as a transformed pair with the primes sent on. */
  function keyAsPair(keys, receiver) {
    using lease = leaseLevel(plan.levels[receiver])
    using key = loadTravellingKey(lease.ring, keys[receiver])
    const points = lease.ring.pointsOf(key)
    const kept = new BigUint64Array(2 * degree * level)
    kept.set(points.subarray(0, degree * level))
    kept.set(points.subarray(points.length / 2).subarray(0, degree * level), degree * level)
    const wire = new Uint8Array(run.streams[hop + 1][0].length)
    packRows(new Uint8Array(kept.buffer), degree, [...primes, ...primes], wire)
    return wire
  }

  function errorOfKey({ keys, locks }) {
    using lease = leaseLevel(level)
    using before = lease.ring.loadTransformed(keyAsPair(keys, hop), 'transformed')
    lease.ring.transformBack(before)
    return errorOf(keyAsPair(keys, hop + 1), lease.ring.toWire(before), locks[hop])
  }

  function expectFreshErrors(one, other) {
    const meanProduct = (left, right) =>
      left.reduce((sum, value, at) => sum + value * right[at], 0) / degree
    for (const error of [one, other]) {
      expect(Math.max(...error.map(Math.abs))).toBeLessThanOrEqual(21)
      expect(Math.abs(Math.sqrt(meanProduct(error, error)) - 3.2)).toBeLessThan(0.25)
    }
    expect(Math.abs(meanProduct(one, other))).toBeLessThan(1)
  }

  it("adds to each ciphertext a fresh error of SEAL's deviation", () => {
    const [first, second] = [0, 1].map(index =>
      errorOf(run.streams[hop + 1][index], run.unlocked[hop][index], run.locks[hop])
    )
    expectFreshErrors(first, second)
  })

  it('adds such an error to the travelling key, and has a new key in each run', () => {
    using again = new LocalRun(plan, inputs.table, inputs.manufacturers)
    const locks = again.manufacturers.slice(0, -1).map(party => party.lockSecret())
    expectFreshErrors(errorOfKey(run), errorOfKey({ keys: again.keys, locks }))
    const keys = [run.secret, ...run.locks, locks[hop]]
    expect(new Set(keys.map(key => Buffer.from(key.get(primes[0])).toString('hex'))).size).toBe(4)
  })
})

describe.each([0, 1, 2])(
  "what manufacturer %d returns, with the others' masks taken off",
  party => {
    /** The slots of the first result, from shares of which only `masked`'s, if any, is as sent. */
    function slotsWithShareOf(masked) {
      const level = plan.levels.at(-1)
      using lease = leaseLevel(level, true)
      using small = leaseRing({
        degree,
        primes: plan.primes.slice(0, 1),
        plainPrime,
        switching: false
      })
      const { c0, challenge } = splitResult(run.hops.at(-1), run.streams.at(-1)[0])
      const bare = secret => shareOf(lease.ring, level, secret, challenge)
      const shares = run.locks.map((lock, hop) =>
        hop === masked ? run.shares[0][hop] : bare(lock)
      )
      const slots = small.ring.decrypt(run.secret, ...[c0, ...shares, bare(run.secret)].map(asPair))
      return slots.subarray(0, layout.timesPerBlock * layout.packedRows)
    }

    function ownMasks() {
      const ofLast = slotsWithShareOf(undefined)
      if (party === run.locks.length) return ofLast
      return slotsWithShareOf(party).map(
        (slot, at) => (slot - ofLast[at] + plainPrime) % plainPrime
      )
    }

    it('is uniform in every slot, and sums at each time to its own noise', () => {
      const masks = ownMasks()
      expectUniform(masks)
      const prime = BigInt(plainPrime)
      run.noises[party].slice(0, layout.timesPerBlock).forEach((noise, time) => {
        const ofTime = masks.subarray(time * layout.packedRows, (time + 1) * layout.packedRows)
        expect(sumModulo(ofTime, plainPrime)).toBe(Number(((noise % prime) + prime) % prime))
      })
    })

    it('spreads the result over a whole unit, afresh for each time', () => {
      const others = run.noises.toSpliced(party, 1)
      const offsets = run.integers.map(
        (integer, time) =>
          Number(others.reduce((rest, noise) => rest - noise[time], integer)) / 1e15
      )
      expect(Math.min(...offsets)).toBeLessThan(-0.3)
      expect(Math.max(...offsets)).toBeGreaterThan(0.3)
      expect(new Set(offsets).size).toBe(100)
    })
  }
)

it.each([0, 1, 2])('step 7 makes the c1 of hop %d fresh, under the key that it was passed', hop => {
  const [again] = passThrough(
    run.hops[hop],
    inputs.manufacturers[hop],
    run.keys[hop],
    run.streams[hop]
  )
  const [one, other] = [again, run.streams[hop + 1][0]].map(secondHalf)
  expect(one.filter((byte, at) => byte === other[at]).length / one.length).toBeLessThan(0.01)
})

describe('an unlock', () => {
  const positions = [...resultPositions(run.hops[0])]
  const c1 = c1Of(splitResult(run.hops.at(-1), run.streams.at(-1)[0]).challenge)
  const signingKey = newSigningKey(streamOf(newSeed(), 'test'))
  const signer = signerOf(signingKey)
  const challenges = positions.map(position => makeChallenge(signingKey, position, c1))
  const newManufacturer = () =>
    new Manufacturer(run.hops[0], inputs.manufacturers[0], {
      seed: newSeed(),
      noise: run.noises[0]
    })

  function newLocker() {
    const locker = newManufacturer()
    locker.takePublicKey(run.keys[0])
    locker.makeLock()
    return locker
  }

  const isWiped = secret => secret.values().every(row => row.every(byte => byte === 0))

  it('answers each result once, and then forgets the key', () => {
    using locker = newLocker()
    const secret = locker.lockSecret()
    for (const challenge of challenges) {
      expect(isWiped(secret)).toBe(false)
      expect(locker.unlock(signer, challenge)).toHaveLength(run.shares[0][0].length)
    }
    expect(isWiped(secret)).toBe(true)
    expect(() => locker.lockSecret()).toThrow('forgotten')
    for (const challenge of challenges)
      expect(() => locker.unlock(signer, challenge)).toThrow('only once')
  })

  it('does not answer the same result twice while others remain', () => {
    using locker = newLocker()
    locker.unlock(signer, challenges[0])
    expect(() => locker.unlock(signer, challenges[0])).toThrow('did not sign')
  })

  it.each([
    ['a made-up c1', challenges[0].slice().fill(0, 0, c1.length).with(0, 1)],
    ['a c1 with one bit changed', challenges[0].with(0, c1[0] ^ 1)],
    ['the c1 of another residue', makeChallenge(signingKey, { residue: 1, block: 0 }, c1)],
    ['the c1 of another block', makeChallenge(signingKey, { residue: 0, block: 1 }, c1)],
    ['another signer', makeChallenge(newSigningKey(streamOf(newSeed(), 'test')), positions[0], c1)],
    ['an empty challenge', new Uint8Array()]
  ])('refuses %s, forgets the key, and gives no second try', (_, challenge) => {
    using locker = newLocker()
    const secret = locker.lockSecret()
    expect(() => locker.unlock(signer, challenge)).toThrow('did not sign')
    expect(isWiped(secret)).toBe(true)
    for (const genuine of challenges)
      expect(() => locker.unlock(signer, genuine)).toThrow('only once')
  })

  it('is not given by a thread that has only a copy of the key', () => {
    using locker = newLocker()
    using thread = newManufacturer()
    expect(() => thread.unlock(signer, challenges[0])).toThrow('no lock to open')
    expect(locker.unlock(signer, challenges[0])).toHaveLength(run.shares[0][0].length)
  })

  it('leaves no key behind when the run is abandoned', () => {
    const locker = newLocker()
    const secret = locker.lockSecret()
    locker[Symbol.dispose]()
    expect(isWiped(secret)).toBe(true)
  })
})

it.each([1, 2])(
  'under protocol %d, what a designer puts in unused slots comes back as zeros',
  protocol => {
    const shape = shapeUnder(protocol, {
      counts: [[1], [1]],
      timeCount: 1,
      precision: 3,
      inHouse: false
    })
    const oneCellEach = {
      ...planRun(shape),
      layout: { timeCount: 1, timesPerBlock: 1, packedRows: 1 },
      axes: Array(2).fill({ size: 2, packed: 1, stride: 1 })
    }
    const { encrypt } = Ring.prototype
    vi.spyOn(Ring.prototype, 'encrypt').mockImplementation(function (encryptor, slots, residue) {
      return encrypt.call(this, encryptor, slots.fill(1, 1), residue)
    })
    const decrypt = vi.spyOn(Ring.prototype, 'decrypt')
    const given = randomInputs(shape, seededRandom(2))
    const { integers, noises } = runSteps(oneCellEach, given)
    const unused = decrypt.mock.results.flatMap(({ value }) => [...value.subarray(1)])
    expect(new Set(unused)).toEqual(new Set([0]))
    expect(integers).toEqual([
      noises.flat().reduce((sum, noise) => sum + noise, exactSums(shape, given)[0])
    ])
  }
)

it('re-randomises c1 even under a key of zeros from the manufacturer before', () => {
  const last = run.hops.at(-1)
  const zeros = new Uint8Array(run.keys.at(-1).length)
  const [one, other] = [1, 2].map(() => {
    const [result] = passThrough(last, inputs.manufacturers.at(-1), zeros, run.streams.at(-2))
    return c1Of(splitResult(last, result).challenge)
  })
  // Were it c1 × weights each time, that manufacturer could divide its own c1 out.
  expect(one.filter((byte, at) => byte === other[at]).length / one.length).toBeLessThan(0.01)
})
