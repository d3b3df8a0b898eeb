import initialize from 'node-seal'
import { expect, vi } from 'vitest'
import { blockCount, isScalar } from '../../protocol/planning/layout.ts'
import { growthBits, headroomByHop } from '../../protocol/planning/noise.ts'
import { polynomialBytes, SIGNATURE_BYTES } from '../../protocol/planning/traffic.ts'
import { bitLength, log2Product, product, SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { fromWire, joinSecretKey } from '../../protocol/seal/seal-format.ts'
import { Ring } from '../../protocol/seal/seal.ts'
import { exactSums, runSteps, sumOfKeys } from './in-process.ts'

const seal = await initialize()

/**
 * A lower bound on how many bits the largest noise of these ciphertexts lies below one step of the
 * last prime.
 */
function measureGap(degree, primes, plainPrime, secret, wires) {
  using parameters = new seal.EncryptionParameters(seal.SchemeType.bfv)
  using moduli = new seal.VectorModulus()
  for (const prime of [...primes, SPECIAL_PRIME]) moduli.push_back(new seal.Modulus(prime))
  parameters.setPolyModulusDegree(degree)
  parameters.setCoeffModulus(moduli)
  parameters.setPlainModulus(new seal.Modulus(BigInt(plainPrime)))
  using context = new seal.SEALContext(parameters, false, seal.SecLevelType.tc128)
  using key = new seal.SecretKey()
  key.loadFromArray(
    context,
    joinSecretKey(secret, {
      degree,
      primes: [...primes, SPECIAL_PRIME],
      id: context.keyParmsId().values().slice()
    })
  )
  using decryptor = new seal.Decryptor(context, key)
  return Math.min(
    ...wires.map(wire => {
      using ciphertext = new seal.Ciphertext()
      ciphertext.loadFromArray(
        context,
        fromWire(
          wire,
          { degree, primes, id: context.firstParmsId().values().slice() },
          'ciphertext'
        )
      )
      // SEAL's budget is bits(Q) − bits(t × noise) − 1.
      const noiseBits =
        bitLength(product(primes)) -
        decryptor.invariantNoiseBudget(ciphertext) -
        1 -
        Math.log2(plainPrime)
      return log2Product(primes.slice(1)) - noiseBits
    })
  )
}

/** The gap that the noise model promises for a plan's moduli. */
function modelledGap({ shape, degree, primes, plainPrimes, layout, axes, levels }) {
  const growths = axes.map((axis, hop) => {
    const byScalar = isScalar(layout, axis, hop === axes.length - 1)
    return growthBits(degree, Math.log2(plainPrimes[0]), shape.precision, axis, byScalar)
  })
  const needs = headroomByHop({ degree, locked: shape.locked === true }, growths, 0)
  return Math.min(...needs.map((need, hop) => log2Product(primes.slice(1, levels[hop])) - need))
}

/**
 * Runs a plan for real, and checks the decrypted integers, step 8 and the noise model. The noise is
 * that which someone with every key would see.
 */
export function expectExactWithGap(plan, inputs) {
  const beforeRounding = []
  const { switchDown } = Ring.prototype
  const spy = vi
    .spyOn(Ring.prototype, 'switchDown')
    .mockImplementation(function (ciphertext, level) {
      if (level === 1) beforeRounding.push(this.toWire(ciphertext))
      switchDown.call(this, ciphertext, level)
    })
  const { hops, streams, secret, locks, noises, shares, integers } = runSteps(plan, inputs)
  spy.mockRestore()

  const locked = plan.shape.locked === true
  const senders = locked ? hops.length : 1
  const drawn = noises.slice(-senders)
  const half = 10n ** BigInt(hops.length * plan.shape.precision) / 2n
  expect(drawn.flat().filter(noise => noise < -half || noise >= half)).toEqual([])
  expect(integers).toEqual(
    exactSums(plan.shape, inputs).map((sum, time) =>
      drawn.reduce((total, noise) => total + noise[time], sum)
    )
  )

  const { primes } = hops.at(-1)
  const results = plan.plainPrimes.length * blockCount(plan.layout)
  const rounded = polynomialBytes(plan.degree, primes.slice(0, 1))
  const c1 = locked ? polynomialBytes(plan.degree, primes) + SIGNATURE_BYTES : rounded
  const lengths = wires => wires.map(wire => wire.length)
  expect(lengths(streams.at(-1))).toEqual(Array(results).fill(rounded + c1))
  expect(lengths(shares.flat())).toEqual(Array(results * (senders - 1)).fill(rounded))
  // The results come first. With locks the shares follow, and the designer rounds its own too.
  expect(beforeRounding).toHaveLength(results * (locked ? senders + 1 : 1))

  const everyKey = sumOfKeys([secret, ...locks])
  const gaps = plan.plainPrimes.map(plainPrime => {
    const wires = beforeRounding.splice(0, blockCount(plan.layout))
    return measureGap(plan.degree, primes, plainPrime, everyKey, wires)
  })
  const gap = Math.min(...gaps)
  expect(gap).toBeGreaterThanOrEqual(40 + Math.log2(results * senders * plan.degree) + 1)
  expect(gap).toBeGreaterThanOrEqual(modelledGap(plan))
}
