/**
 * Every party's real steps in one thread, with no network. Streams are lazy, so a large table is
 * never held whole.
 */
import { signerOf, splitResult } from '../protocol/challenge.ts'
import { Designer } from '../protocol/designer.ts'
import { recombine } from '../protocol/fixed-point.ts'
import type { RunPublicKey, Share, WireCiphertext } from '../protocol/kinds.ts'
import { Manufacturer } from '../protocol/manufacturer.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  hopPlans,
  type Plan,
  resultPositions,
  sentParts
} from '../protocol/planning/plan.ts'
import { multiplyAll } from '../protocol/replay.ts'
import { drawSecrets, type RunSecrets } from '../protocol/run-secrets.ts'
import type { Table } from '../protocol/table-slots.ts'
import type { SurvivorCounts } from '../reliability/component.ts'

/** The parties of one run, each with its keys. */
export class LocalRun implements Disposable {
  readonly hops: readonly HopPlan[]
  readonly designer: Designer
  readonly secrets: readonly RunSecrets[]
  readonly manufacturers: readonly Manufacturer[]
  /** The public key that each manufacturer receives. */
  readonly keys: RunPublicKey[] = []
  readonly #plan: Plan
  readonly #cleanup = new DisposableStack()

  /** `types` has each manufacturer's, in the chain's order. */
  constructor(plan: Plan, table: Table, types: readonly (readonly SurvivorCounts[])[]) {
    this.#plan = plan
    this.hops = hopPlans(plan)
    this.designer = this.#cleanup.use(new Designer(plan, table))
    this.secrets = this.hops.map(drawSecrets)
    this.manufacturers = this.hops.map((hop, index) =>
      this.#cleanup.use(new Manufacturer(hop, types[index], this.secrets[index]))
    )
    this.hops.forEach((hop, index) => {
      if (!arrivesLocked(hop)) this.keys.push(this.designer.publicKey(index))
      this.manufacturers[index].takePublicKey(this.keys[index])
      if (addsLock(hop)) this.keys.push(this.manufacturers[index].makeLock())
    })
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose()
  }

  *encrypt(): Generator<WireCiphertext> {
    for (const { position, part } of sentParts(this.hops[0]))
      yield this.designer.encrypt(position, part)
  }

  multiply(hop: number, inputs: Iterable<WireCiphertext>): Generator<WireCiphertext> {
    return multiplyAll(this.hops[hop], this.manufacturers[hop], inputs)
  }

  /** For each result, the share of each manufacturer that has a lock. */
  unlock(results: readonly WireCiphertext[]): Share[][] {
    const last = this.hops.length - 1
    const { signingKey } = this.secrets[last]
    if (signingKey === undefined) return results.map(() => [])
    const signer = signerOf(signingKey)
    return results.map(result => {
      const { challenge } = splitResult(this.hops[last], result)
      return this.manufacturers.slice(0, last).map(party => party.unlock(signer, challenge))
    })
  }

  /** The integer at each time. */
  decrypt(results: readonly WireCiphertext[], shares: readonly (readonly Share[])[]): bigint[] {
    const { shape, plainPrimes } = this.#plan
    const sums = plainPrimes.map((): number[] => [])
    resultPositions(this.hops[0]).forEach((position, index) => {
      sums[position.residue].push(...this.designer.decrypt(position, results[index], shares[index]))
    })
    return recombine(shape, plainPrimes, sums)
  }
}

export function runAllSteps(
  plan: Plan,
  table: Table,
  types: readonly (readonly SurvivorCounts[])[]
): bigint[] {
  using run = new LocalRun(plan, table, types)
  const results = [...run.hops.reduce((inputs, _, hop) => run.multiply(hop, inputs), run.encrypt())]
  return run.decrypt(results, run.unlock(results))
}
