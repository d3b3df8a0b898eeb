/** Step 3. Each manufacturer sends its share of the relinearisation key, and its weights, encrypted. */
import type { EncryptedWeight, RelinearisationShare } from '../kinds.ts'
import { ckks, type Pair } from './ckks.ts'
import type { Encryptor } from '../seal/seal.ts'
import type { OwnKeys } from './keys.ts'
import { DEGREE, LEVEL, PRIMES, SCALE_BITS } from './plan.ts'
import { addTo, fromIntegers, MODULI, toWire, zeros } from './polynomial.ts'
import { encode, packStates } from './slots.ts'

/** A weight is held as this many times its value. Rescaling divides it out again. */
export const WEIGHT_SCALE = PRIMES[3] * PRIMES[4]

/**
 * For each prime i of Q, (b·u + e₀, a·u + e₁ + P·s_k in row i), where P is the special prime.
 * Summed over the manufacturers, k₀ + k₁·s is P·s² in row i, and small noise.
 */
export function relinearisationShare(keys: OwnKeys, publicKey: Pair): RelinearisationShare {
  const ring = ckks()
  const pairs = Array.from({ length: LEVEL.state }, (_, row) => {
    const special = zeros(LEVEL.key)
    special.values.fill(MODULI[LEVEL.key - 1], row * DEGREE, (row + 1) * DEGREE)
    const [message] = ring.products([special], keys.factor(LEVEL.key))
    using u = ring.plaintext(ring.newTernary())
    const [bu, au] = ring.products(publicKey, u)
    u.setZero()
    const [e0, e1] = ring.transformed([ring.newError(LEVEL.key), ring.newError(LEVEL.key)])
    addTo(addTo(au, e1), message)
    message.values.fill(0)
    return [addTo(bu, e0), au]
  })
  return toWire(pairs.flat()) as RelinearisationShare
}

/** Enc(w), for one batch of columns. */
export function encryptWeight(encryptor: Encryptor, chances: readonly number[]): EncryptedWeight {
  const ring = ckks()
  const scale = 1n << BigInt(SCALE_BITS)
  const integers = Array.from(
    encode(chances),
    y => (BigInt(Math.round(y * Number(scale))) * WEIGHT_SCALE) / scale
  )
  const [message] = ring.transformed(packStates(fromIntegers(integers, LEVEL.state)))
  using plaintext = ring.plaintext(message)
  using ciphertext = ring.encrypt(encryptor, plaintext)
  return toWire(ring.halvesOf(ciphertext)) as EncryptedWeight
}
