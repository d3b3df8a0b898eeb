/**
 * Where values lie in a polynomial. With Y = X^64, the 128 slots of a value v are
 * y₀ + Σ yⱼ (Yʲ + Y⁻ʲ), and so they multiply slot by slot. Y^128 acts as the imaginary unit.
 * A fresh ciphertext has state n at X^⌊n/2⌋, times that unit if n is odd. An output has state n in
 * the real part at X^(8n), and products that nobody wants everywhere else.
 */
import { DEGREE, LEVEL, SLOTS, STATES_IN, STATES_OUT } from './plan.ts'
import { MODULI, type Rows, zeros } from './polynomial.ts'

const STRIDE = DEGREE / (2 * SLOTS)
const OUTPUT_GAP = STATES_IN / 2
const TURN = 4 * SLOTS

const BITS = 120n
const PI = (3141592653589793238462643383279502884197n << BITS) / 10n ** 39n

/** By its series in whole numbers. Math.cos differs between machines, and an audit must get the same bytes. */
function cosine(steps: number): number {
  const angle = (2n * PI * BigInt(steps)) / BigInt(TURN)
  let sum = 0n
  for (let term = 1n << BITS, power = 2n; term !== 0n; power += 2n) {
    sum += term
    term = -((((term * angle) >> BITS) * angle) / (power * (power - 1n) * (1n << BITS)))
  }
  return Number(sum) / Number(1n << BITS)
}

let table: Float64Array | undefined

/** By j and slot k, cos(2π j (4k + 1) / 512). */
function cosines(): Float64Array {
  if (table !== undefined) return table
  const ofSteps = Array.from({ length: TURN }, (_, steps) => cosine(steps))
  table = new Float64Array(SLOTS * SLOTS).map(
    (_, at) => ofSteps[(Math.floor(at / SLOTS) * (4 * (at % SLOTS) + 1)) % TURN]
  )
  return table
}

/** Slots that `values` does not reach hold zero, and never a copy of a time. */
export function encode(values: ArrayLike<number>): Float64Array {
  const basis = cosines()
  return new Float64Array(SLOTS).map((_, j) => {
    let sum = 0
    for (let slot = 0; slot < values.length; slot++) sum += values[slot] * basis[j * SLOTS + slot]
    return sum / SLOTS
  })
}

export function decode(coefficients: readonly number[]): number[] {
  const basis = cosines()
  return Array.from({ length: SLOTS }, (_, slot) =>
    coefficients.reduceRight(
      (sum, y, j) => sum + (j === 0 ? 1 : 2) * y * basis[j * SLOTS + slot],
      0
    )
  )
}

/** Calls `put` for each place of the first `count` coefficients of a value × X^shift × Y^(128 × quarter). */
function place(
  shift: number,
  quarter: number,
  count: number,
  put: (at: number, sign: number, j: number) => void
): void {
  for (let j = 0; j < count; j++)
    for (let side = 1; side >= (j === 0 ? 1 : -1); side -= 2) {
      const power = ((side * j + quarter * SLOTS) * STRIDE + shift + 2 * DEGREE) % (2 * DEGREE)
      put(power % DEGREE, power < DEGREE ? 1 : -1, j)
    }
}

/** `states` has 128 coefficients for each. Gives the fresh polynomials that hold them. */
export function packStates(states: Rows): Rows[] {
  const count = states.length / SLOTS
  const packed = Array.from({ length: Math.ceil(count / STATES_IN) }, () => zeros(states.level))
  for (let state = 0; state < count; state++)
    for (let row = 0; row < states.level; row++) {
      const { values } = packed[Math.floor(state / STATES_IN)]
      place((state % STATES_IN) >> 1, state & 1, SLOTS, (at, sign, j) => {
        const term = states.values[row * states.length + state * SLOTS + j]
        const sum = values[row * DEGREE + at] + (sign > 0 ? term : MODULI[row] - term)
        values[row * DEGREE + at] = sum % MODULI[row]
      })
    }
  return packed
}

/** Adds to a plaintext what takes `coefficients` × state `from` to the real part of output `to`. */
export function addLink(
  plaintext: Float64Array,
  from: number,
  to: number,
  coefficients: Float64Array
): void {
  const shift = (to % STATES_OUT) * OUTPUT_GAP - ((from % STATES_IN) >> 1)
  place(shift, -(from & 1), coefficients.length, (at, sign, j) => {
    plaintext[at] += sign * coefficients[j]
  })
}

/** Twice the real part of each of `count` outputs. These are the only coefficients that are ever opened. */
export function usedCoefficients(outputs: readonly Rows[], count: number): Rows {
  const used = zeros(LEVEL.opened, count * SLOTS)
  for (let state = 0; state < count; state++)
    for (let row = 0; row < used.level; row++) {
      const { values } = outputs[Math.floor(state / STATES_OUT)]
      const start = row * DEGREE + (state % STATES_OUT) * OUTPUT_GAP
      for (let j = 0; j < SLOTS; j++) {
        const mirrored = j === 0 ? values[start] : MODULI[row] - values[start + DEGREE - j * STRIDE]
        used.values[row * used.length + state * SLOTS + j] =
          (values[start + j * STRIDE] + mirrored) % MODULI[row]
      }
    }
  return used
}
