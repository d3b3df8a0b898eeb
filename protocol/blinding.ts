/** The random numbers with which manufacturers hide all but the curve. */
import { timesOfBlock } from './planning/layout.ts'
import type { HopPlan, Position } from './planning/plan.ts'
import { bitLength } from './planning/primes.ts'
import type { Stream } from './randomness.ts'

/** Uniform below a prime of at most 50 bits, by rejection. */
function uniformResidues(count: number, prime: number, stream: Stream): Float64Array {
  const range = 2 ** bitLength(BigInt(prime))
  const values = new Float64Array(count)
  let filled = 0
  while (filled < count) {
    const words = new Uint32Array(stream(8 * (count - filled)).buffer)
    for (let at = 0; at < words.length; at += 2) {
      const bits52 = words[at] + (words[at + 1] >>> 12) * 2 ** 32
      const value = Math.floor(bits52 * (range / 2 ** 52))
      if (value < prime) values[filled++] = value
    }
  }
  return values
}

/** Step 9: for each time, an integer uniform over one unit of the κ-th digit, centred on zero. */
export function drowningNoise(hop: HopPlan, stream: Stream): bigint[] {
  const digits = hop.drownedDigits ?? hop.locks?.drownedDigits
  if (digits === undefined) return []
  const unit = 10n ** BigInt(digits)
  // 128 bits to spare make the remainder uniform to within 2^-128.
  const bytes = Math.ceil(bitLength(unit) / 8) + 16
  return Array.from({ length: hop.layout.timeCount }, () => {
    const random = BigInt(`0x${Buffer.from(stream(bytes)).toString('hex')}`)
    return (random % unit) - unit / 2n
  })
}

/** Step 6: slots that are uniform, except that those of each time have the given sum. */
export function maskSlots(
  hop: HopPlan,
  position: Position,
  sumAt: (time: number) => bigint,
  stream: Stream
): Float64Array {
  const prime = hop.plainPrimes[position.residue]
  const { packedRows } = hop.layout
  const slots = new Float64Array(hop.degree)
  const times = timesOfBlock(hop.layout, position.block)
  slots.set(uniformResidues(times.length * packedRows, prime, stream))
  times.forEach((time, offset) => {
    const first = offset * packedRows
    const others = sumModulo(slots.subarray(first + 1, first + packedRows), prime)
    const wanted = Number(sumAt(time) % BigInt(prime))
    slots[first] = (wanted - others + 2 * prime) % prime
  })
  return slots
}

export function sumModulo(residues: Float64Array, prime: number): number {
  let sum = 0
  for (let index = 0; index < residues.length; index++) {
    sum += residues[index]
    if (sum >= prime) sum -= prime
  }
  return sum
}
