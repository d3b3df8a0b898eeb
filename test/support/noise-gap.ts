import initialize from 'node-seal'
import { expect, vi } from 'vitest'
import { blockCount } from '../../protocol/planning/layout.ts'
import { polynomialBytes } from '../../protocol/planning/traffic.ts'
import { bitLength, log2Product, product, SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { fromWire, joinSecretKey } from '../../protocol/seal/seal-format.ts'
import { Ring } from '../../protocol/seal/seal.ts'
import { exactSums, runSteps } from './in-process.ts'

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

/** Runs a plan for real, and checks the decrypted integers and step 8. */
export function expectExactWithGap(plan, inputs) {
  const beforeRounding = []
  const { switchDown } = Ring.prototype
  const spy = vi
    .spyOn(Ring.prototype, 'switchDown')
    .mockImplementation(function (ciphertext, level) {
      if (level === 1) beforeRounding.push(this.toWire(ciphertext))
      switchDown.call(this, ciphertext, level)
    })
  const { hops, streams, secret, integers } = runSteps(plan, inputs)
  spy.mockRestore()

  const half = 10n ** BigInt(hops.length * plan.shape.precision) / 2n
  exactSums(plan.shape, inputs).forEach((sum, time) => {
    expect(integers[time] - sum).toBeGreaterThanOrEqual(-half)
    expect(integers[time] - sum).toBeLessThan(half)
  })

  const returned = plan.plainPrimes.length * blockCount(plan.layout)
  expect(streams.at(-1).map(wire => wire.length)).toEqual(
    Array(returned).fill(2 * polynomialBytes(plan.degree, plan.primes.slice(0, 1)))
  )
  expect(beforeRounding).toHaveLength(returned)
  for (const plainPrime of plan.plainPrimes) {
    const wires = beforeRounding.splice(0, blockCount(plan.layout))
    expect(
      measureGap(plan.degree, hops.at(-1).primes, plainPrime, secret, wires)
    ).toBeGreaterThanOrEqual(40 + Math.log2(returned * plan.degree) + 1)
  }
}
