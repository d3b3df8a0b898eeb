/** The designer's side of one run, under one fresh key. */
import type { PrivateKey } from '@libp2p/interface'
import { splitResult } from '../../protocol/challenge.ts'
import type { Share, WireCiphertext } from '../../protocol/kinds.ts'
import { designerEffort } from '../../protocol/planning/cost.ts'
import type { Designer } from '../../protocol/designer.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import { report, unlockReport } from '../../protocol/wire/messages.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  hopPlans,
  type Plan
} from '../../protocol/planning/plan.ts'
import { bytesByParty, traffic } from '../../protocol/planning/traffic.ts'
import type { Attestation, Manifest } from '../evidence/documents.ts'
import { PUBLIC_KEY, RESULTS, sharesFile, TABLE } from '../evidence/files.ts'
import { Recorder } from '../evidence/recorder.ts'
import { idOf } from '../home/identity.ts'
import { receiveAttestations, sendStarts } from './attestations.ts'
import { type Ciphertexts, decryptCurve } from './decryption.ts'
import { explainFailure, explainFault, explainStall } from './explanations.ts'
import { type Acceptance, fingerprintFor, inviteAll, planFor } from './invitations.ts'
import type { Hop, Job, RunEvent, RunOptions, RunResult } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import { watchForStall } from '../network/stall.ts'
import { encryptTable } from '../pipeline.ts'
import { combineErrors, RunError } from '../run-error.ts'
import type { Sessions } from './sessions.ts'
import { orAbort } from '../waiting.ts'
import type { Remote, Workers } from '../threads/workers.ts'

/** All that the manufacturers send back. */
interface Returned extends Ciphertexts {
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

export class DesignerRun {
  readonly #identity: PrivateKey
  readonly #id: string
  readonly #workers: Workers
  readonly #job: Job
  readonly #sessions: Sessions
  readonly #plan: Plan
  readonly #hops: readonly HopPlan[]
  readonly #parties: readonly string[]
  readonly #onEvent: (event: RunEvent) => void
  readonly #summaries: Hop[] = []
  #began = 0
  #accepted: readonly Acceptance[] = []
  #links: readonly Link[] = []
  #recorder: Recorder | undefined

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
    this.#plan = planFor(job, sessions)
    this.#hops = hopPlans(this.#plan)
    this.#parties = ['designer', ...job.stops.map(stop => stop.name), 'designer']
    this.#onEvent = onEvent
  }

  async perform(
    { run, began, idleMinutes, keep }: PerformOptions,
    signal: AbortSignal
  ): Promise<RunResult> {
    const job = this.#job
    const { protocol, spoken } = this.#sessions
    this.#began = began
    if (job.evidence !== undefined && keep !== undefined)
      this.#recorder = new Recorder(run, this.#plan, keep)
    using cleanup = new DisposableStack()
    // The key and its context are made while the invitations are out. Nothing is encrypted yet.
    const keyHolder = cleanup.use(this.#workers.create('designer', this.#plan, job.table))
    const answers = await inviteAll(
      this.#identity,
      job,
      this.#sessions,
      { run, trial: false, idleMinutes },
      signal
    )
    const errors = answers.filter(answer => answer instanceof RunError)
    if (errors.length > 0) throw combineErrors(errors)
    const accepted = answers as Acceptance[]
    this.#accepted = accepted
    this.#links = accepted.map(({ link }) => link)
    this.#onEvent({ kind: 'accepted', parties: this.#parties })
    const stalled = Promise.withResolvers<never>()
    cleanup.use(
      watchForStall(
        () => this.#links,
        idleMinutes,
        () => stalled.reject(explainStall(job, this.#waitedFor(), idleMinutes))
      )
    )
    const returned = await orAbort(
      Promise.race([this.#exchange(keyHolder, cleanup), stalled.promise]),
      signal
    )
    // Whether a forged result decrypts depends on the design, so no manufacturer may see how it
    // goes.
    for (const link of this.#links) link.close()
    const decrypting = decryptCurve(job, this.#plan, keyHolder, returned)
    // Evidence is kept even if what came back is no curve, since proofs can then show who spoilt it.
    await orAbort(Promise.allSettled([decrypting]), signal)
    const date = new Date().toISOString()
    const summary = { date, bytes: returned.bytes, seconds: this.#seconds(), hops: this.#summaries }
    await orAbort(this.#finishEvidence(keyHolder, returned, summary), signal)
    return {
      ...(await decrypting),
      errorBound: errorBound(this.#plan.shape),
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

  async #exchange(keyHolder: Remote<Designer>, cleanup: DisposableStack): Promise<Returned> {
    const links = this.#links
    const last = this.#hops[this.#hops.length - 1]
    const { outputs, outputBytes } = traffic(last)
    const signed = await sendStarts(this.#identity, this.#job, this.#accepted)
    try {
      const [results, , ...linkBytes] = await Promise.all([
        readAll<WireCiphertext>(links[links.length - 1], outputs, outputBytes),
        this.#supply(keyHolder, cleanup),
        ...links.map(async (link, hop) => this.#follow(link, hop))
      ])
      const lockers = this.#hops.filter(addsLock)
      const shares = await Promise.all(lockers.map(async (_, hop) => this.#unlock(hop, results)))
      const attestations = await receiveAttestations(this.#job, this.#hops, this.#accepted, signed)
      const bytes = links.reduce(
        (sum, link, hop) => sum + link.bytesSent + link.bytesReceived + linkBytes[hop],
        0
      )
      return { results, shares, attestations, bytes }
    } catch (error) {
      if (!(error instanceof LinkError)) throw error
      const hop = links.findIndex(link => link === error.link)
      throw explainFault(this.#job, hop, error, this.#id)
    }
  }

  /** Sends the first manufacturer the table, and a public key to each that gets none with it. */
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
        if (!arrivesLocked(this.#hops[hop]))
          await this.#recorded(link, PUBLIC_KEY).write(await keyHolder.call('publicKey', hop))
        if (hop === 0) await encryptTable(first, lanes, this.#recorded(link, TABLE), onProgress)
      })
    )
    this.#finished(0)
    if (this.#plan.shape.locked === true) await keyHolder.call('prepareToUnlock')
  }

  /** The link, with whatever is written to it kept as evidence too. */
  #recorded(link: Link, file: string): Pick<Link, 'write'> {
    return {
      write: async bytes => {
        await this.#recorder?.keep(file, [bytes])
        await link.write(bytes)
      }
    }
  }

  async #finishEvidence(
    keyHolder: Remote<Designer>,
    { results, shares, attestations }: Returned,
    summary: Manifest['summary']
  ): Promise<void> {
    const recorder = this.#recorder
    const { evidence, stops } = this.#job
    if (recorder === undefined || evidence === undefined) return
    await recorder.keep(RESULTS, results)
    for (const [hop, ofParty] of shares.entries()) await recorder.keep(sharesFile(hop), ofParty)
    const manufacturers = stops.map(({ name }, hop) => ({
      name,
      fingerprintKey: fingerprintFor(this.#identity, this.#job, hop).key,
      attestation: attestations[hop]
    }))
    const secret = await keyHolder.call('secretKey')
    await recorder.finish(this.#identity, secret, { ...evidence, manufacturers, summary })
  }

  /** Listens to a manufacturer until it has done, and gives the bytes on its onward link. */
  async #follow(link: Link, hop: number): Promise<number> {
    for (let sent = 0; ;) {
      const message = await link.receive(report)
      if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
      if (message.kind === 'done') {
        link.checkAllCame()
        this.#finished(hop + 1)
        return message.linkBytes
      }
      const { outputs } = traffic(this.#hops[hop])
      if (message.sent <= sent || message.sent > outputs)
        throw new LinkError(link, 'malformed', 'it reported progress that it cannot have made')
      sent = message.sent
      this.#onEvent({
        kind: 'progress',
        hop: hop + 1,
        fraction: sent / outputs,
        seconds: this.#seconds()
      })
    }
  }

  /** One manufacturer's share of each result. */
  async #unlock(hop: number, results: readonly WireCiphertext[]): Promise<Share[]> {
    const link = this.#links[hop]
    const last = this.#hops[this.#hops.length - 1]
    const challenge = async (): Promise<void> => {
      link.send({ kind: 'unlock' })
      for (const result of results) await link.write(splitResult(last, result).challenge)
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

  /** The hops that have yet to pass the table on, or every hop once all have done so. */
  #waitedFor(): number[] {
    const hops = [...this.#hops.keys()]
    const unfinished = hops.filter(hop => !(hop + 1 in this.#summaries))
    return unfinished.length > 0 ? unfinished : hops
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
