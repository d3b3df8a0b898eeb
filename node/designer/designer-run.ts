/** The designer's side of one run, under one fresh key. */
import { designerEffort } from '../../protocol/planning/cost.ts'
import type { Designer } from '../../protocol/designer.ts'
import { errorBound, recombine, toProbabilities } from '../../protocol/fixed-point.ts'
import { report } from '../../protocol/wire/messages.ts'
import {
  bytesByParty,
  type HopPlan,
  hopPlans,
  outputPositions,
  type Plan,
  traffic
} from '../../protocol/planning/plan.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { curveOfColumns } from '../../reliability/bound.ts'
import { explainFailure, explainFault } from './explanations.ts'
import { type Acceptance, inviteAll } from './invitations.ts'
import type { Hop, Job, RunEvent, RunResult } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { encryptTable } from '../pipeline.ts'
import { combineErrors, RunError } from '../run-error.ts'
import { orAbort } from '../waiting.ts'
import type { Remote, Workers } from '../threads/workers.ts'

export class DesignerRun {
  readonly #network: Network
  readonly #workers: Workers
  readonly #job: Job
  readonly #plan: Plan
  readonly #hops: readonly HopPlan[]
  readonly #parties: readonly string[]
  readonly #onEvent: (event: RunEvent) => void
  readonly #began = performance.now()
  readonly #summaries: Hop[] = []
  #links: readonly Link[] = []

  constructor(
    network: Network,
    workers: Workers,
    job: Job,
    plan: Plan,
    onEvent: (event: RunEvent) => void
  ) {
    this.#network = network
    this.#workers = workers
    this.#job = job
    this.#plan = plan
    this.#hops = hopPlans(plan)
    this.#parties = ['designer', ...job.stops.map(stop => stop.name), 'designer']
    this.#onEvent = onEvent
  }

  async perform(run: string, signal: AbortSignal): Promise<RunResult> {
    const job = this.#job
    using cleanup = new DisposableStack()
    // The key and its context are made while the invitations are out. Nothing is encrypted yet.
    const keyHolder = cleanup.use(this.#workers.create('designer', this.#plan, job.table))
    const { protocol, spoken, answers } = await inviteAll(
      this.#network,
      job,
      this.#plan,
      run,
      false,
      cleanup,
      signal
    )
    const errors = answers.filter(answer => answer instanceof RunError)
    if (errors.length > 0) throw combineErrors(errors)
    const accepted = answers as Acceptance[]
    this.#links = accepted.map(({ link }) => link)
    this.#onEvent({ kind: 'accepted', parties: this.#parties })
    for (const link of this.#links) link.send({ kind: 'start' })
    try {
      const work = Promise.all([
        this.#collect(keyHolder),
        this.#supply(keyHolder, cleanup),
        ...this.#links.map(async (link, hop) => this.#follow(link, hop))
      ])
      const [integers, , ...linkBytes] = await orAbort(work, signal)
      return {
        ...curveOfColumns(job.times, toProbabilities(job.shape, integers)),
        errorBound: errorBound(job.shape),
        bytes: this.#links.reduce(
          (bytes, link, hop) => bytes + link.bytesSent + link.bytesReceived + linkBytes[hop],
          0
        ),
        seconds: this.#seconds(),
        hops: this.#summaries,
        methods: accepted.flatMap(({ methods }) => methods),
        protocol,
        run,
        parties: [
          { name: 'designer', id: this.#network.id, protocol: 2 },
          ...job.stops.map(({ name, id }, hop) => ({ name, id, protocol: spoken[hop] }))
        ]
      }
    } catch (error) {
      if (error instanceof ProtocolError) {
        const last = job.stops[job.stops.length - 1].name
        throw new RunError(
          'failed',
          `what ${last} returned is no curve: ${error.message}`,
          'It was damaged there or earlier in the chain. ' +
            'Check that all nodes run the same version, and run again.'
        )
      }
      if (!(error instanceof LinkError)) throw error
      const hop = this.#links.findIndex(link => link === error.link)
      throw explainFault(job, hop, error, this.#network.id)
    }
  }

  /** Sends each manufacturer its public key, and the first the table. */
  async #supply(keyHolder: Remote<Designer>, cleanup: DisposableStack): Promise<void> {
    const lanes = [keyHolder]
    const laneCount = this.#workers.lanesFor(designerEffort(this.#plan))
    while (lanes.length < laneCount) {
      const secret = await keyHolder.call('secretKey')
      if (cleanup.disposed) return
      const lane = this.#workers.create('designer', this.#plan, this.#job.table, secret)
      lanes.push(cleanup.use(lane))
      for (const row of secret.values()) row.fill(0)
    }
    const [first] = this.#hops
    const onProgress = (sent: number): void => {
      const fraction = sent / traffic(first).inputs
      this.#onEvent({ kind: 'progress', hop: 0, fraction, seconds: this.#seconds() })
    }
    await Promise.all(
      this.#links.map(async (link, hop) => {
        await link.write(await keyHolder.call('publicKey', hop))
        if (hop === 0) await encryptTable(first, lanes, link, onProgress)
      })
    )
    this.#finished(0)
  }

  /** Listens to a manufacturer until it has done, and gives the bytes on its onward link. */
  async #follow(link: Link, hop: number): Promise<number> {
    for (;;) {
      const message = await link.receive(report)
      if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
      if (message.kind === 'done') {
        link.checkAllCame()
        this.#finished(hop + 1)
        return message.linkBytes
      }
      this.#onEvent({
        kind: 'progress',
        hop: hop + 1,
        fraction: Math.min(1, message.sent / traffic(this.#hops[hop]).outputs),
        seconds: this.#seconds()
      })
    }
  }

  async #collect(keyHolder: Remote<Designer>): Promise<bigint[]> {
    const last = this.#hops[this.#hops.length - 1]
    const link = this.#links[this.#links.length - 1]
    const { outputs, outputBytes } = traffic(last)
    const sums = last.plainPrimes.map((): number[] => [])
    link.expect(outputs * outputBytes)
    for (const position of outputPositions(last)) {
      const wire = await link.read(outputBytes)
      const values = await keyHolder.call('decrypt', position, wire)
      sums[position.residue].push(...values)
    }
    return recombine(this.#job.shape, last.plainPrimes, sums)
  }

  #finished(hop: number): void {
    const summary = {
      from: this.#parties[hop],
      to: this.#parties[hop + 1],
      bytes: bytesByParty(this.#plan)[hop],
      seconds: this.#seconds()
    }
    this.#summaries[hop] = summary
    this.#onEvent({ kind: 'sent', hop, summary })
  }

  #seconds(): number {
    return (performance.now() - this.#began) / 1000
  }
}
