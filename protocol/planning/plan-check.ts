/**
 * A manufacturer's check of the plan that it is offered, before it allocates or computes anything.
 * It catches unsafe parameters. It cannot catch a designer that tells its manufacturers different
 * things.
 */
import { heldBytes, MAX_HELD_BYTES } from './cost.ts'
import { blockCount, isScalar, SPARE_SLOTS } from './layout.ts'
import { FRESH_BITS, gapBits, growthBits, headroomBits, roundingBits } from './noise.ts'
import { type HopPlan, isLast, resultLevelOf } from './plan.ts'
import {
  bitLength,
  isRingPrime,
  log2Product,
  MAX_PLAIN_BITS,
  MAX_PRIME_BITS,
  MIN_PLAIN_BITS,
  product,
  SECURE_BITS,
  SPECIAL_PRIME
} from './primes.ts'

export function isSoundPlan(hop: HopPlan): boolean {
  return (
    hasSecurePrimes(hop) &&
    fitsItsSlots(hop) &&
    keepsTheGap(hop) &&
    hidesTheResult(hop) &&
    agreesWithLocks(hop) &&
    heldBytes(hop) <= MAX_HELD_BYTES
  )
}

function hasSecurePrimes({ degree, primes, plainPrimes, outLevel }: HopPlan): boolean {
  const plain = plainPrimes.map(BigInt)
  const all = [...primes, SPECIAL_PRIME, ...plain]
  const modulusBits = bitLength(product(primes) * SPECIAL_PRIME)
  const suitsPlaintext = (prime: bigint): boolean =>
    prime <= plain[0] && bitLength(prime) >= MIN_PLAIN_BITS && bitLength(prime) <= MAX_PLAIN_BITS
  const suitsCiphertext = (prime: bigint): boolean =>
    prime > plain[0] && bitLength(prime) <= MAX_PRIME_BITS
  return (
    modulusBits <= (SECURE_BITS.get(degree) ?? 0) &&
    outLevel <= primes.length &&
    new Set(all).size === all.length &&
    plain.every(suitsPlaintext) &&
    primes.every(suitsCiphertext) &&
    all.every(prime => isRingPrime(prime, degree))
  )
}

function fitsItsSlots({ degree, layout, axis }: HopPlan): boolean {
  return (
    layout.timesPerBlock <= layout.timeCount &&
    layout.timesPerBlock * layout.packedRows <= degree - SPARE_SLOTS &&
    axis.packed <= axis.size &&
    layout.packedRows % (axis.packed * axis.stride) === 0
  )
}

/**
 * Step 8, as far as one manufacturer can see it: the noise of its own multiplication must be
 * rounded away, and so must that of a switch when it rounds its share of an unlock.
 */
function keepsTheGap(hop: HopPlan): boolean {
  const { degree, primes, plainPrimes, precision, layout, axis } = hop
  const setting = { degree, locked: hop.locks !== undefined }
  const incoming = hop.source === 'manufacturer' ? roundingBits(setting) : FRESH_BITS
  const byScalar = isScalar(layout, axis, isLast(hop))
  const growth = growthBits(degree, Math.log2(plainPrimes[0]), precision, axis, byScalar)
  const gap = gapBits(setting, plainPrimes.length * blockCount(layout))
  const roundsAway = (level: number, noiseBits: number): boolean =>
    log2Product(primes.slice(1, level)) >= headroomBits(noiseBits, gap)
  return (
    roundsAway(primes.length, incoming + growth) &&
    (!setting.locked || roundsAway(resultLevelOf(hop), roundingBits(setting)))
  )
}

function agreesWithLocks(hop: HopPlan): boolean {
  const { locks } = hop
  if (locks === undefined) return true
  if (!isLast(hop))
    return locks.resultLevel <= hop.outLevel && drownsEnough(hop, locks.drownedDigits)
  return locks.resultLevel === hop.primes.length && locks.drownedDigits === hop.drownedDigits
}

/** The last manufacturer must sum the whole table, round to one prime, and drown. */
function hidesTheResult(hop: HopPlan): boolean {
  if (hop.drownedDigits === null) return true
  return hop.groups === 1 && hop.outLevel === 1 && drownsEnough(hop, hop.drownedDigits)
}

/** All but κ of the digits that the residues hold. */
function drownsEnough(hop: HopPlan, digits: number): boolean {
  const isAlone = isLast(hop) && hop.source !== 'manufacturer'
  const modulus = product(hop.plainPrimes.map(BigInt))
  const one = 10n ** BigInt(digits + hop.precision)
  // Each prime's length is rounded up, and none is shorter than the least.
  const roundedUpBits =
    hop.plainPrimes.length + Math.max(hop.plainPrimes.length + 1, MIN_PLAIN_BITS)
  return (
    digits >= hop.precision * (isAlone ? 1 : 2) &&
    digits % hop.precision === 0 &&
    modulus > one &&
    bitLength(modulus) <= bitLength(one) + roundedUpBits
  )
}
