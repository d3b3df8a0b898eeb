/** Step 4. The designer computes Σ_l Enc(w_l) · G[l] · state, and rescales it to Q′. */
import type { Entry } from '../../reliability/layered/diagram.ts'
import { ckks, type Pair, type RelinearisationKey } from './ckks.ts'
import type { Ciphertext, Encryptor, Plaintext } from '../seal/seal.ts'
import type { Work } from './cost.ts'
import { DEGREE, LEVEL, SLOTS } from './plan.ts'
import { fromSmall, type Rows, zeros } from './polynomial.ts'
import { inputOf } from './program.ts'
import { addLink } from './slots.ts'

export interface JointKeys {
  readonly encryptor: Encryptor
  readonly relinearisation: RelinearisationKey
}

/** What takes the states of one input to those of one output, for one l. */
function matrixOf(entries: readonly Entry[]): Rows {
  const coefficients = new Float64Array(DEGREE)
  for (const { from, to, values } of entries) addLink(coefficients, from, to, values)
  return fromSmall(coefficients, LEVEL.state)
}

/** The matrix of each group, in turn. Only two are held at a time. */
function* factorsOf(groups: ReadonlyArray<readonly Entry[]>): Generator<Plaintext, undefined> {
  for (let first = 0; first < groups.length; first += 2) {
    using held = new DisposableStack()
    const two = ckks().factorsOf(groups.slice(first, first + 2).map(matrixOf))
    yield* two.map(factor => held.use(factor))
  }
}

/** Σ_l Enc(w_l) · G[l] · state, for the entries of one output. */
function weightedSum(
  entries: readonly Entry[],
  states: readonly Ciphertext[],
  weights: readonly Ciphertext[]
): Ciphertext {
  const ring = ckks()
  const groups = [...Map.groupBy(entries, ({ working }) => working).values()].flatMap(ofCount => [
    ...Map.groupBy(ofCount, inputOf).values()
  ])
  const sum = ring.ciphertext([zeros(LEVEL.state)])
  let branch: Ciphertext | undefined
  factorsOf(groups).forEach((factor, at) => {
    const [entry] = groups[at]
    branch = ring.addProduct(branch, states[inputOf(entry)], factor)
    if (groups.at(at + 1)?.[0].working === entry.working) return
    ring.evaluator.multiplyInplace(branch, weights[entry.working])
    ring.evaluator.addInplace(sum, branch)
    branch.delete()
    branch = undefined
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
  using sum = weightedSum(entries, states, weights)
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
  for (const factor of factorsOf(new Array<Entry[]>(matrices).fill([entry])))
    ring.addProduct(undefined, some, factor).delete()
  for (let done = 0; done < Math.max(products, outputs); done++) {
    using product = ring.product(some, some)
    ring.evaluator.addInplace(product, some)
    if (done >= outputs) continue
    ring.evaluator.relinearizeInplace(product, relinearisation)
    ring.rescale(product)
  }
}
