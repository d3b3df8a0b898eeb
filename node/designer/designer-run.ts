/** The designer's side of one run, under one fresh key. */
import type { PrivateKey } from '@libp2p/interface'
import { errorBound } from '../../protocol/fixed-point.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { type BoundedCurve, curveOfColumns } from '../../reliability/bound.ts'
import type { Attestation, Manifest } from '../evidence/documents.ts'
import { Recorder } from '../evidence/recorder.ts'
import { idOf } from '../home/identity.ts'
import {
  type Hop,
  type Job,
  routesOf,
  type RunEvent,
  type RunOptions,
  type RunResult
} from '../job.ts'
import { LinkError } from '../network/link.ts'
import { watchForStall } from '../network/stall.ts'
import { combineErrors, RunError } from '../run-error.ts'
import type { Workers } from '../threads/workers.ts'
import { orAbort } from '../waiting.ts'
import { receiveAttestations, sendStarts } from './attestations.ts'
import type { Exchange, Stage } from './exchange.ts'
import { explainDamage, explainFault, explainStall } from './explanations.ts'
import {
  type Acceptance,
  fingerprintFor,
  inviteAll,
  layersPlanFor,
  tablePlanFor
} from './invitations.ts'
import { LayersExchange } from './layers-exchange.ts'
import type { Sessions } from './sessions.ts'
import { TableExchange } from './table-exchange.ts'

interface Returned {
  readonly attestations: readonly Attestation[]
  /** The bytes that crossed all the links of the run. */
  readonly bytes: number
}

interface PerformOptions extends Pick<RunOptions, 'keep'> {
  /** The run's id. */
  readonly run: string
  /** When the run began, by `performance.now()`. */
  readonly began: number
  readonly idleMinutes: number
}

export class DesignerRun {
  readonly #identity: PrivateKey
  readonly #id: string
  readonly #workers: Workers
  readonly #job: Job
  readonly #sessions: Sessions
  readonly #acceptedEvent: Extract<RunEvent, { kind: 'accepted' }>
  readonly #onEvent: (event: RunEvent) => void
  readonly #summaries: Hop[] = []
  #began = 0

  constructor(
    identity: PrivateKey,
    workers: Workers,
    job: Job,
    sessions: Sessions,
    onEvent: (event: RunEvent) => void
  ) {
    this.#identity = identity
    this.#id = idOf(identity)
    this.#workers = workers
    this.#job = job
    this.#sessions = sessions
    const parties = ['designer', ...job.stops.map(stop => stop.name), 'designer']
    this.#acceptedEvent = { kind: 'accepted', parties, mode: 'program' in job ? 'layers' : 'table' }
    this.#onEvent = onEvent
  }

  async perform(
    { run, began, idleMinutes, keep }: PerformOptions,
    signal: AbortSignal
  ): Promise<RunResult> {
    const job = this.#job
    const { protocol, spoken } = this.#sessions
    this.#began = began
    const recorder = job.evidence && keep && new Recorder(run, keep)
    // The key and its context are made while the invitations are out. Nothing is encrypted yet.
    using exchange = this.#newExchange(run, recorder)
    const asking = { run, trial: false, idleMinutes }
    const answers = await inviteAll(this.#identity, job, this.#sessions, asking, signal)
    const errors = answers.filter(answer => answer instanceof RunError)
    if (errors.length > 0) throw combineErrors(errors)
    const accepted = answers as Acceptance[]
    const links = accepted.map(({ link }) => link)
    this.#onEvent(this.#acceptedEvent)
    const stalled = Promise.withResolvers<never>()
    using _watch = watchForStall(
      () => links,
      idleMinutes,
      () => stalled.reject(explainStall(job, exchange.waitedFor(), idleMinutes))
    )
    const { attestations, bytes } = await orAbort(
      Promise.race([this.#carryOut(exchange, accepted), stalled.promise]),
      signal
    )
    // Whether a forged result decrypts depends on the design, so no manufacturer may see how it
    // goes.
    for (const link of links) link.close()
    const decrypting = this.#decrypt(exchange)
    // Evidence is kept even if what came back is no curve, since proofs can then show who spoilt it.
    await orAbort(Promise.allSettled([decrypting]), signal)
    const summary = {
      date: new Date().toISOString(),
      bytes,
      seconds: this.#seconds(),
      hops: this.#summaries,
      ...(exchange.clock && { clock: exchange.clock })
    }
    if (recorder)
      await orAbort(this.#finishEvidence(recorder, exchange, attestations, summary), signal)
    return {
      ...(await decrypting),
      errorBound: errorBound(shapeUnder(protocol, job.shape)),
      ...summary,
      methods: accepted.flatMap(({ methods }) => methods),
      protocol,
      run,
      parties: [
        { name: 'designer', id: this.#id, protocol: protocol === 3 ? 3 : 2 },
        ...job.stops.map(({ name, id }, hop) => ({ name, id, protocol: spoken[hop] }))
      ]
    }
  }

  #newExchange(run: string, recorder: Recorder | undefined): Exchange {
    const job = this.#job
    const routes = routesOf(this.#acceptedEvent)
    const stage: Stage = {
      run,
      recorder,
      workers: this.#workers,
      onProgress: (hop, fraction) =>
        this.#onEvent({ kind: 'progress', hop, fraction, seconds: this.#seconds() }),
      onSent: (hop, bytes) => {
        const summary = (this.#summaries[hop] = { ...routes[hop], bytes, seconds: this.#seconds() })
        this.#onEvent({ kind: 'sent', hop, summary })
      }
    }
    return 'program' in job
      ? new LayersExchange(job, layersPlanFor(job, run), stage)
      : new TableExchange(job, tablePlanFor(job, this.#sessions), stage)
  }

  async #carryOut(exchange: Exchange, accepted: readonly Acceptance[]): Promise<Returned> {
    const links = accepted.map(({ link }) => link)
    const signed = await sendStarts(this.#identity, this.#job, accepted)
    try {
      const elsewhere = await exchange.carryOut(links)
      const attestations = await receiveAttestations(this.#job, accepted, signed)
      const bytes = links.reduce(
        (sum, link) => sum + link.bytesSent + link.bytesReceived,
        elsewhere
      )
      return { attestations, bytes }
    } catch (error) {
      if (!(error instanceof LinkError)) throw error
      const hop = links.findIndex(link => link === error.link)
      throw explainFault(this.#job, hop, error, this.#id)
    }
  }

  async #decrypt(exchange: Exchange): Promise<BoundedCurve> {
    try {
      return curveOfColumns(this.#job.times, await exchange.decrypt())
    } catch (error) {
      throw error instanceof ProtocolError ? explainDamage(this.#job, error.message) : error
    }
  }

  async #finishEvidence(
    recorder: Recorder,
    exchange: Exchange,
    attestations: readonly Attestation[],
    summary: Manifest['summary']
  ): Promise<void> {
    const { evidence, stops } = this.#job
    if (evidence === undefined) return
    const manufacturers = stops.map(({ name }, hop) => ({
      name,
      fingerprintKey: fingerprintFor(this.#identity, this.#job, hop).key,
      attestation: attestations[hop]
    }))
    const plan = await exchange.completeEvidence(recorder)
    await recorder.finish(this.#identity, { ...evidence, manufacturers, summary, plan })
  }

  #seconds(): number {
    return (performance.now() - this.#began) / 1000
  }
}
