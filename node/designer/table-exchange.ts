/** The designer sends its encrypted table round the chain, has the result unlocked, and decrypts it. */
import { splitResult } from '../../protocol/challenge.ts'
import type { Designer } from '../../protocol/designer.ts'
import { recombine, toProbabilities } from '../../protocol/fixed-point.ts'
import type { Share, WireCiphertext } from '../../protocol/kinds.ts'
import { designerEffort } from '../../protocol/planning/cost.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  hopPlans,
  type Plan,
  resultPositions
} from '../../protocol/planning/plan.ts'
import { bytesByParty, traffic } from '../../protocol/planning/traffic.ts'
import { rowOf } from '../../protocol/seal/seal-format.ts'
import { packed } from '../../protocol/wire/bit-packing.ts'
import { report, unlockReport } from '../../protocol/wire/messages.ts'
import type { Curve } from '../../reliability/curve.ts'
import type { Manifest } from '../evidence/documents.ts'
import {
  keyPrimesOf,
  PUBLIC_KEY,
  RESULTS,
  SECRET_KEY,
  sharesFile,
  TABLE
} from '../evidence/files.ts'
import type { Recorder } from '../evidence/recorder.ts'
import type { TableJob } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import { encryptTable } from '../pipeline.ts'
import type { Remote } from '../threads/workers.ts'
import type { Exchange, Stage } from './exchange.ts'
import { explainFailure } from './explanations.ts'

async function readAll<Piece extends WireCiphertext | Share>(
  link: Link,
  count: number,
  bytesEach: number
): Promise<Piece[]> {
  link.expect(count * bytesEach)
  const pieces: Piece[] = []
  while (pieces.length < count) pieces.push((await link.read(bytesEach)) as Piece)
  return pieces
}

export class TableExchange implements Exchange {
  readonly #job: TableJob
  readonly #plan: Plan
  readonly #hops: readonly HopPlan[]
  readonly #stage: Stage
  readonly #cleanup = new DisposableStack()
  readonly #keyHolder: Remote<Designer>
  /** The manufacturers that have passed the whole table on. */
  readonly #done = new Set<number>()
  #results: readonly WireCiphertext[] = []
  /** For each manufacturer that has a lock, its share of each result. */
  #shares: ReadonlyArray<readonly Share[]> = []

  constructor(job: TableJob, plan: Plan, stage: Stage) {
    this.#job = job
    this.#plan = plan
    this.#hops = hopPlans(plan)
    this.#stage = stage
    this.#keyHolder = this.#cleanup.use(stage.workers.create('designer', plan, job.table))
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose()
  }

  async carryOut(links: readonly Link[]): Promise<number> {
    const { outputs, outputBytes } = traffic(this.#hops[this.#hops.length - 1])
    const [results, , ...linkBytes] = await Promise.all([
      readAll<WireCiphertext>(links[links.length - 1], outputs, outputBytes),
      this.#supply(links),
      ...links.map(async (link, hop) => this.#follow(link, hop))
    ])
    this.#results = results
    const lockers = this.#hops.filter(addsLock)
    this.#shares = await Promise.all(lockers.map(async (_, hop) => this.#unlock(links[hop], hop)))
    return linkBytes.reduce((sum, bytes) => sum + bytes)
  }

  /** The hops that have yet to pass the table on, or every hop once all have done so. */
  waitedFor(): number[] {
    const hops = [...this.#hops.keys()]
    const unfinished = hops.filter(hop => !this.#done.has(hop))
    return unfinished.length > 0 ? unfinished : hops
  }

  async decrypt(): Promise<Omit<Curve, 'times'>> {
    const { shape, plainPrimes } = this.#plan
    const sums = plainPrimes.map((): number[] => [])
    const failures: unknown[] = []
    for (const [index, position] of [...resultPositions(this.#hops[0])].entries()) {
      const shares = this.#shares.map(ofParty => ofParty[index])
      // Decryption goes on after a failure, so that no peer can tell the failure from the timing.
      await this.#keyHolder.call('decrypt', position, this.#results[index], shares).then(
        values => sums[position.residue].push(...values),
        (error: unknown) => failures.push(error)
      )
    }
    if (failures.length > 0) throw failures[0]
    return toProbabilities(shape, recombine(shape, plainPrimes, sums))
  }

  async completeEvidence(recorder: Recorder): Promise<Manifest['plan']> {
    await recorder.keep(RESULTS, this.#results)
    for (const [hop, shares] of this.#shares.entries()) await recorder.keep(sharesFile(hop), shares)
    const secret = await this.#keyHolder.call('secretKey')
    const keyPrimes = keyPrimesOf(this.#plan)
    const rows = keyPrimes.map(prime => new BigUint64Array(rowOf(secret, prime).slice().buffer))
    await recorder.keep(SECRET_KEY, [packed(rows, keyPrimes)])
    for (const row of [...rows.map(row => new Uint8Array(row.buffer)), ...secret.values()])
      row.fill(0)
    const { degree, primes, plainPrimes, layout, axes, levels, repeated } = this.#plan
    return { degree, primes: primes.map(String), plainPrimes, layout, axes, levels, repeated }
  }

  /** Sends the first manufacturer the table, and a public key to each that gets none with it. */
  async #supply(links: readonly Link[]): Promise<void> {
    const { workers, onProgress } = this.#stage
    const keyHolder = this.#keyHolder
    const lanes = [keyHolder]
    const laneCount = workers.lanesFor(designerEffort(this.#plan))
    while (lanes.length < laneCount) {
      const secret = await keyHolder.call('secretKey')
      if (this.#cleanup.disposed) return
      lanes.push(this.#cleanup.use(workers.create('designer', this.#plan, this.#job.table, secret)))
      for (const row of secret.values()) row.fill(0)
    }
    const [first] = this.#hops
    const onEncrypted = (sent: number): void => onProgress(0, sent / traffic(first).inputs)
    await Promise.all(
      links.map(async (link, hop) => {
        if (!arrivesLocked(this.#hops[hop]))
          await this.#recorded(link, PUBLIC_KEY).write(await keyHolder.call('publicKey', hop))
        if (hop === 0) await encryptTable(first, lanes, this.#recorded(link, TABLE), onEncrypted)
      })
    )
    this.#stage.onSent(0, bytesByParty(this.#plan)[0])
    if (this.#plan.shape.locked === true) await keyHolder.call('prepareToUnlock')
  }

  /** The link, with whatever is written to it kept as evidence too. */
  #recorded(link: Link, file: string): Pick<Link, 'write'> {
    return {
      write: async bytes => {
        await this.#stage.recorder?.keep(file, [bytes])
        await link.write(bytes)
      }
    }
  }

  /** Listens to a manufacturer until it has done, and gives the bytes on its onward link. */
  async #follow(link: Link, hop: number): Promise<number> {
    for (let sent = 0; ;) {
      const message = await link.receive(report)
      if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
      if (message.kind === 'done') {
        link.checkAllCame()
        this.#done.add(hop)
        this.#stage.onSent(hop + 1, bytesByParty(this.#plan)[hop + 1])
        return message.linkBytes
      }
      const { outputs } = traffic(this.#hops[hop])
      if (message.sent <= sent || message.sent > outputs)
        throw new LinkError(link, 'malformed', 'it reported progress that it cannot have made')
      sent = message.sent
      this.#stage.onProgress(hop + 1, sent / outputs)
    }
  }

  /** One manufacturer's share of each result. */
  async #unlock(link: Link, hop: number): Promise<Share[]> {
    const last = this.#hops[this.#hops.length - 1]
    const challenge = async (): Promise<void> => {
      link.send({ kind: 'unlock' })
      for (const result of this.#results) await link.write(splitResult(last, result).challenge)
    }
    const confirm = async (): Promise<void> => {
      const message = await link.receive(unlockReport)
      if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
      link.checkAllCame()
    }
    const { unlocks, shareBytes } = traffic(this.#hops[hop])
    const [shares] = await Promise.all([
      readAll<Share>(link, unlocks, shareBytes),
      challenge(),
      confirm()
    ])
    return shares
  }
}
