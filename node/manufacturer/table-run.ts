/** A manufacturer's side of one run that sends a table. */
import { signerOf } from '../../protocol/challenge.ts'
import type { Challenge, RunPublicKey, Seed, Signer } from '../../protocol/kinds.ts'
import { hopEffort } from '../../protocol/planning/cost.ts'
import type { Manufacturer } from '../../protocol/manufacturer.ts'
import {
  type FailureReason,
  signer,
  tableEnd,
  tableReceived,
  unlock
} from '../../protocol/wire/messages.ts'
import type { TableInvitation } from '../../protocol/wire/invitations.ts'
import { addsLock, arrivesLocked, signsResults } from '../../protocol/planning/plan.ts'
import { bytesReceivedBy, SIGNATURE_BYTES, traffic } from '../../protocol/planning/traffic.ts'
import { secretsOf, type RunSecrets } from '../../protocol/run-secrets.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { abortOnStall, type AcceptedRun, awaitStart, type Hooks, Stall } from './accepted-run.ts'
import type { Admission } from './admission.ts'
import { areAllLinksListed, UnlistedLink } from './listed-links.ts'
import type { Part } from '../evidence/documents.ts'
import { canonicalHash } from '../evidence/signing.ts'
import { DialError } from '../network/dial-error.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { TABLE_PROTOCOLS } from '../network/protocols.ts'
import { multiplyTable } from '../pipeline.ts'
import { orAbort, within } from '../waiting.ts'
import type { Remote, Workers } from '../threads/workers.ts'

/** The predecessor connects as soon as the run starts. */
const ARRIVAL_MS = 120_000
/** How long the rest of the chain may take to finish. A lock's key is not kept longer. */
const UNLOCK_MS = 24 * 3600 * 1000

export class TableRun implements AcceptedRun {
  fraction = 0
  signer: Signer | undefined
  readonly signatures: string[] = []
  readonly invitation: TableInvitation
  readonly #session: Link
  readonly #admission: Admission
  readonly #cleanup = new DisposableStack()
  /** The lanes hold the memory, so they go as soon as the work ends. The links may linger. */
  readonly #laneCleanup = new DisposableStack()
  /** A lane is one worker thread. The first makes the lock, and is the only one that opens it. */
  readonly #lanes: Remote<Manufacturer>[]
  readonly #secrets: RunSecrets
  readonly #ended = new AbortController()
  readonly #arrival = Promise.withResolvers<Link>()
  /** Links to neighbours whose table has passed, and which may now close. */
  readonly #served = new Set<Link>()
  #incoming: Link | undefined
  #outgoing: Link | undefined
  /** The reason to report if a peer's data are faulty at this point of the run. */
  #reading: 'bad-signature' | 'bad-key' | 'bad-table' | 'bad-unlock' = 'bad-signature'

  /** Builds its SEAL contexts at once, while the other manufacturers are still answering. */
  constructor(
    session: Link,
    invitation: TableInvitation,
    admission: Admission,
    { workers, seed }: { workers: Workers; seed: Seed }
  ) {
    this.#session = session
    this.invitation = invitation
    this.#admission = admission
    const { plan } = invitation
    this.#secrets = secretsOf(plan, seed)
    this.#lanes = Array.from({ length: workers.lanesFor(hopEffort(plan)) }, () =>
      this.#laneCleanup.use(
        workers.create('manufacturer', plan, admission.survivors, this.#secrets)
      )
    )
    this.#watch(session)
  }

  [Symbol.dispose](): void {
    this.#ended.abort()
    this.#laneCleanup.dispose()
    this.#cleanup.dispose()
  }

  get hasTable(): boolean {
    return this.#incoming !== undefined
  }

  /** A table is taken from the agreed predecessor alone, and once. */
  offerTable(link: Link, from: string): boolean {
    const expected = from === this.invitation.previous && this.#incoming === undefined
    if (!expected || this.#cleanup.disposed) return false
    this.#incoming = this.#watch(link)
    this.#arrival.resolve(link)
    return true
  }

  async perform(
    network: Network,
    idleMinutes: number,
    stopping: AbortSignal,
    hooks: Hooks
  ): Promise<void> {
    using _lanes = this.#laneCleanup
    const links = (): (Link | undefined)[] => [this.#session, this.#incoming, this.#outgoing]
    using _watch = abortOnStall(links, idleMinutes, this.#ended)
    const work = orAbort(this.#work(network, hooks), this.#ended.signal)
    await orAbort(work, stopping)
  }

  get part(): Part {
    return {
      plan: canonicalHash('plan', this.invitation.plan),
      methods: this.#admission.statements,
      fromDesigner: this.#session.hashes.read,
      toDesigner: this.#session.hashes.written,
      fromPrevious: this.#incoming?.hashes.read ?? null,
      toNext: this.#outgoing?.hashes.written ?? null
    }
  }

  reasonFor(error: unknown): FailureReason {
    if (error instanceof DialError) return error.fault === 'dropped' ? 'unreachable' : error.fault
    // Protocol 1 has no reason for a stall.
    if (error instanceof Stall)
      return this.invitation.fingerprint === undefined ? 'internal' : 'stalled'
    if (error instanceof UnlistedLink) return 'unlisted-link'
    if (error instanceof ProtocolError) return this.#reading
    if (!(error instanceof LinkError)) return 'internal'
    if (error.link !== undefined && error.link === this.#outgoing) return 'link-out'
    return error.fault === 'malformed' ? 'bad-table' : 'link-in'
  }

  async #work(network: Network, hooks: Hooks): Promise<void> {
    const session = this.#session
    const { plan, run } = this.invitation
    session.expect(bytesReceivedBy(plan).fromDesigner)
    await hooks.onStart(await awaitStart(session, this.invitation))
    this.#reading = arrivesLocked(plan) ? 'bad-table' : 'bad-key'
    const [incoming, outgoing] = await Promise.all([
      this.#awaitTable(),
      this.#openOnward(network, run)
    ])
    const [previous, next] = [this.#incoming, this.#outgoing]
    if (previous !== undefined) previous.onRead = hooks.onTableRead
    if (!(await areAllLinksListed(previous, next, hooks.listsNeighbours))) hooks.onUnlistedLink()
    const [resultSigner] = await Promise.all([
      this.#passSignerBack(incoming, outgoing),
      this.#setUpKeys(incoming, outgoing)
    ])
    this.signer = resultSigner
    await this.#passTable(incoming, outgoing)
    if (addsLock(plan) && resultSigner !== undefined) await this.#unlock(resultSigner)
  }

  /** The signer comes from the next manufacturer, and never by way of the designer. */
  async #passSignerBack(incoming: Link, outgoing: Link): Promise<Signer | undefined> {
    if (this.invitation.plan.locks === undefined) return undefined
    const { signingKey } = this.#secrets
    const key =
      signingKey === undefined
        ? ((await outgoing.receive(signer)).key as Signer)
        : signerOf(signingKey)
    if (incoming !== this.#session) incoming.send({ kind: 'signer', key })
    return key
  }

  async #setUpKeys(incoming: Link, outgoing: Link): Promise<void> {
    const { plan } = this.invitation
    const source = arrivesLocked(plan) ? incoming : this.#session
    const key = (await source.read(traffic(plan).keyBytes)) as RunPublicKey
    await Promise.all(this.#lanes.map(async lane => lane.call('takePublicKey', key)))
    this.#reading = 'bad-table'
    if (addsLock(plan)) await outgoing.write(await this.#lanes[0].call('makeLock'))
  }

  async #passTable(incoming: Link, outgoing: Link): Promise<void> {
    const session = this.#session
    const { plan } = this.invitation
    const write = async (output: Uint8Array): Promise<void> => {
      if (signsResults(plan))
        this.signatures.push(Buffer.from(output.subarray(-SIGNATURE_BYTES)).toString('hex'))
      await outgoing.write(output)
    }
    await Promise.all([
      multiplyTable(plan, this.#lanes, incoming, { write }, sent => {
        this.fraction = sent / traffic(plan).outputs
        session.send({ kind: 'progress', sent })
      }),
      incoming === session ? undefined : this.#confirmTable(incoming)
    ])
    if (outgoing !== session) {
      outgoing.send({ kind: 'end' })
      await outgoing.receive(tableReceived)
      this.#served.add(outgoing)
    }
    session.send({
      kind: 'done',
      linkBytes: outgoing === session ? 0 : outgoing.bytesSent + outgoing.bytesReceived
    })
  }

  async #confirmTable(link: Link): Promise<void> {
    await link.receive(tableEnd)
    link.checkAllCame()
    this.#served.add(link)
    link.send({ kind: 'received' })
  }

  async #unlock(resultSigner: Signer): Promise<void> {
    const session = this.#session
    const [keeper, ...others] = this.#lanes
    for (const lane of others) lane[Symbol.dispose]()
    this.#reading = 'bad-unlock'
    await within(
      UNLOCK_MS,
      this.#answerChallenges(keeper, resultSigner),
      () => new LinkError(session, 'silent', 'the result never came to be unlocked')
    )
  }

  async #answerChallenges(keeper: Remote<Manufacturer>, resultSigner: Signer): Promise<void> {
    const session = this.#session
    await session.receive(unlock)
    const { unlocks, challengeBytes } = traffic(this.invitation.plan)
    for (let answered = 0; answered < unlocks; answered++) {
      const challenge = (await session.read(challengeBytes)) as Challenge
      await session.write(await keeper.call('unlock', resultSigner, challenge))
    }
    session.send({ kind: 'unlocked' })
  }

  async #awaitTable(): Promise<Link> {
    if (this.invitation.previous === null) return this.#session
    const link = await within(
      ARRIVAL_MS,
      orAbort(this.#arrival.promise, this.#ended.signal),
      () => new LinkError(undefined, 'silent', 'it never connected')
    )
    link.expect(bytesReceivedBy(this.invitation.plan).fromPrevious)
    return link
  }

  /**
   * The last manufacturer answers on the designer's own link, so that a designer needs no open
   * port.
   */
  async #openOnward(network: Network, run: string): Promise<Link> {
    const { next } = this.#admission
    if (next === undefined) return this.#session
    const protocols = addsLock(this.invitation.plan)
      ? [TABLE_PROTOCOLS[3], TABLE_PROTOCOLS[2]]
      : [TABLE_PROTOCOLS[1]]
    const link = await network.open(next, protocols, this.#ended.signal)
    this.#outgoing = this.#watch(link)
    this.#outgoing.send({ kind: 'table', run })
    return this.#outgoing
  }

  /** Ends the run if a link that it still needs ends, and closes the link when the run ends. */
  #watch(link: Link): Link {
    if (this.#cleanup.disposed) link.close()
    else
      this.#cleanup.defer(() => {
        link.close()
      })
    if (link.signal.aborted) this.#ended.abort(link.signal.reason)
    link.signal.addEventListener('abort', () => {
      if (!this.#served.has(link)) this.#ended.abort(link.signal.reason)
    })
    return link
  }
}
