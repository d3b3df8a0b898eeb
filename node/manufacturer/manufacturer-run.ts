/** A manufacturer's side of one run that it has accepted. */
import { drowningNoise } from '../../protocol/blinding.ts'
import { hopEffort } from '../../protocol/planning/cost.ts'
import type { Manufacturer } from '../../protocol/manufacturer.ts'
import {
  type FailureReason,
  type Invitation,
  start,
  tableEnd,
  tableReceived
} from '../../protocol/wire/messages.ts'
import { traffic } from '../../protocol/planning/plan.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import type { Admission } from './admission.ts'
import { DialError } from '../network/dial-error.ts'
import { type Link, LinkError } from '../network/link.ts'
import { type Network, TABLE_PROTOCOL } from '../network/network.ts'
import { multiplyTable } from '../pipeline.ts'
import { orAbort, within } from '../waiting.ts'
import type { Remote, Workers } from '../threads/workers.ts'

/**
 * The other manufacturers may need a while to answer. The predecessor connects as soon as the run
 * starts.
 */
const START_MS = 600_000
const ARRIVAL_MS = 30_000

async function confirmTable(link: Link): Promise<void> {
  await link.receive(tableEnd)
  link.checkAllCame()
  link.send({ kind: 'received' })
}

export class ManufacturerRun implements Disposable {
  /** Of its outgoing ciphertexts, how many it has sent. */
  fraction = 0
  readonly invitation: Invitation
  readonly #session: Link
  readonly #admission: Admission
  readonly #cleanup = new DisposableStack()
  /** The lanes hold the memory, so they go as soon as the work ends. The links may linger. */
  readonly #laneCleanup = new DisposableStack()
  readonly #lanes: Remote<Manufacturer>[]
  readonly #ended = new AbortController()
  readonly #arrival = Promise.withResolvers<Link>()
  #incoming: Link | undefined
  #outgoing: Link | undefined
  #hasKey = false

  /** Starts on its contexts at once, while the others are still answering. */
  constructor(session: Link, invitation: Invitation, admission: Admission, workers: Workers) {
    this.#session = session
    this.invitation = invitation
    this.#admission = admission
    const { plan } = invitation
    const noise = drowningNoise(plan)
    this.#lanes = Array.from({ length: workers.lanesFor(hopEffort(plan)) }, () =>
      this.#laneCleanup.use(workers.create('manufacturer', plan, admission.survivors, noise))
    )
    this.#watch(session)
  }

  [Symbol.dispose](): void {
    this.#ended.abort()
    this.#laneCleanup.dispose()
    this.#cleanup.dispose()
  }

  /** A table is taken from the agreed predecessor alone, and once. */
  offerTable(link: Link, from: string): boolean {
    const expected = from === this.invitation.previous && this.#incoming === undefined
    if (!expected || this.#ended.signal.aborted) return false
    this.#incoming = this.#watch(link)
    this.#arrival.resolve(link)
    return true
  }

  async perform(network: Network, stopping: AbortSignal, onStart: () => void): Promise<void> {
    using _lanes = this.#laneCleanup
    const work = orAbort(this.#work(network, onStart), this.#ended.signal)
    await orAbort(work, stopping)
  }

  /** What to tell the designer of an error from `perform`. */
  reasonFor(error: unknown): FailureReason {
    if (error instanceof DialError) return error.fault === 'dropped' ? 'unreachable' : error.fault
    if (error instanceof ProtocolError) return this.#hasKey ? 'bad-table' : 'bad-key'
    if (!(error instanceof LinkError)) return 'internal'
    if (error.link !== undefined && error.link === this.#outgoing) return 'link-out'
    return error.fault === 'malformed' ? 'bad-table' : 'link-in'
  }

  async #work(network: Network, onStart: () => void): Promise<void> {
    const session = this.#session
    const { plan, previous, run } = this.invitation
    const { keyBytes, inputs, inputBytes, outputs } = traffic(plan)
    session.expect(keyBytes + (previous === null ? inputs * inputBytes : 0))
    await within(
      START_MS,
      session.receive(start),
      () => new LinkError(session, 'silent', 'the run never started')
    )
    onStart()
    const [, incoming, outgoing] = await Promise.all([
      this.#takeKey(keyBytes),
      this.#awaitTable(inputs * inputBytes),
      this.#openOnward(network, run)
    ])
    await Promise.all([
      multiplyTable(plan, this.#lanes, incoming, outgoing, sent => {
        this.fraction = sent / outputs
        session.send({ kind: 'progress', sent })
      }),
      incoming === session ? undefined : confirmTable(incoming)
    ])
    if (outgoing !== session) {
      outgoing.send({ kind: 'end' })
      await outgoing.receive(tableReceived)
    }
    session.send({
      kind: 'done',
      linkBytes: outgoing === session ? 0 : outgoing.bytesSent + outgoing.bytesReceived
    })
  }

  async #takeKey(bytes: number): Promise<void> {
    const key = await this.#session.read(bytes)
    await Promise.all(this.#lanes.map(async lane => lane.call('takePublicKey', key)))
    this.#hasKey = true
  }

  async #awaitTable(bytes: number): Promise<Link> {
    if (this.invitation.previous === null) return this.#session
    const link = await within(
      ARRIVAL_MS,
      orAbort(this.#arrival.promise, this.#ended.signal),
      () => new LinkError(undefined, 'silent', 'it never connected')
    )
    link.expect(bytes)
    return link
  }

  /**
   * The last manufacturer answers on the designer's own link, so that a designer needs no open
   * port.
   */
  async #openOnward(network: Network, run: string): Promise<Link> {
    const { next } = this.#admission
    if (next === undefined) return this.#session
    const link = await network.open(next, TABLE_PROTOCOL, this.#ended.signal)
    this.#outgoing = this.#watch(link)
    this.#outgoing.send({ kind: 'table', run })
    return this.#outgoing
  }

  /** The run ends with any of its links, and they with it. */
  #watch(link: Link): Link {
    if (this.#cleanup.disposed) link.close()
    else
      this.#cleanup.defer(() => {
        link.close()
      })
    if (link.signal.aborted) this.#ended.abort(link.signal.reason)
    link.signal.addEventListener('abort', () => {
      this.#ended.abort(link.signal.reason)
    })
    return link
  }
}
