/** Step 4. The designer computes Σ_l Enc(w_l) · G[l] · state, and rescales it to Q′. */
import type { Entry } from '../../reliability/layered/diagram.ts'
import { ckks, type Pair, type RelinearisationKey } from './ckks.ts'
import type { Ciphertext, Encryptor } from '../seal/seal.ts'
import type { Work } from './cost.ts'
import { DEGREE, LEVEL, SLOTS } from './plan.ts'
import { fromSmall, zeros } from './polynomial.ts'
import { inputOf } from './program.ts'
import { addLink } from './slots.ts'

export interface JointKeys {
  readonly encryptor: Encryptor
  readonly relinearisation: RelinearisationKey
}

/** G[l] · state for one output, from the entries of one l. */
function linksTimesStates(
  entries: readonly Entry[],
  states: readonly Ciphertext[]
): Ciphertext | undefined {
  const ring = ckks()
  const byInput = [...Map.groupBy(entries, inputOf)]
  const matrices = byInput.map(([, ofInput]) => {
    const coefficients = new Float64Array(DEGREE)
    for (const { from, to, values } of ofInput) addLink(coefficients, from, to, values)
    return fromSmall(coefficients, LEVEL.state)
  })
  let sum: Ciphertext | undefined
  ring.transformed(matrices).forEach((matrix, index) => {
    using factor = ring.plaintext(matrix)
    sum = ring.addProduct(sum, states[byInput[index][0]], factor)
  })
  return sum
}

/** One output, which holds eight states. `entries` are those that lead to them. */
export function evaluateOutput(
  entries: readonly Entry[],
  states: readonly Ciphertext[],
  weights: readonly Ciphertext[],
  { encryptor, relinearisation }: JointKeys
): Pair {
  const ring = ckks()
  const { evaluator } = ring
  using nothing = ring.plaintext(zeros(LEVEL.opened))
  // Without a fresh Enc(0), c1 would be a known function of the weights' c1 and of the diagram.
  using output = ring.encrypt(encryptor, nothing)
  if (entries.length === 0) return ring.halvesOf(output)
  using sum = ring.ciphertext([zeros(LEVEL.state)])
  for (const [working, ofCount] of Map.groupBy(entries, ({ working }) => working)) {
    using branch = linksTimesStates(ofCount, states)
    if (branch === undefined) continue
    evaluator.multiplyInplace(branch, weights[working])
    evaluator.addInplace(sum, branch)
  }
  evaluator.relinearizeInplace(sum, relinearisation)
  ring.rescale(sum)
  evaluator.addInplace(output, sum)
  return ring.halvesOf(output)
}

/** Takes as long as that much of a layer would, and has no result. `some` is any fresh ciphertext. */
export function idleThrough(
  { matrices, products, outputs }: Omit<Work, 'weights'>,
  some: Ciphertext,
  { relinearisation }: JointKeys
): void {
  const ring = ckks()
  const entry = { working: 0, to: 0, from: 0, values: new Float64Array(SLOTS).fill(1) }
  for (let done = 0; done < matrices; done++) linksTimesStates([entry], [some])?.delete()
  for (let done = 0; done < Math.max(products, outputs); done++) {
    using product = ring.product(some, some)
    ring.evaluator.addInplace(product, some)
    if (done >= outputs) continue
    ring.evaluator.relinearizeInplace(product, relinearisation)
    ring.rescale(product)
  }
}
