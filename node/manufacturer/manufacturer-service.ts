/** Answers a designer's invitation, a predecessor's table, and a designer that waits. */
import { setTimeout as sleep } from 'node:timers/promises'
import type * as z from 'zod'
import { tableStart } from '../../protocol/wire/messages.ts'
import { type Invitation, INVITATIONS, layersInvitation } from '../../protocol/wire/invitations.ts'
import type { Protocol } from '../../protocol/wire/fields.ts'
import type { RunStatus } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import { patience } from '../network/patience.ts'
import {
  LAYERS_PROTOCOL,
  RUN_PROTOCOLS,
  TABLE_PROTOCOLS,
  WAITING_PROTOCOL
} from '../network/protocols.ts'
import type { Settings } from '../settings.ts'
import { orAbort, sharedController } from '../waiting.ts'
import { objectionsToParties } from './objections.ts'
import { Session, type Surroundings } from './session.ts'
import { WaitingDesigners } from './waiting-designers.ts'

const OPENING_SECONDS = 30
const STOPPING_MS = 1000
/** How long after a check its predecessor may be trying the way here. */
const NAMED_MS = 30_000

export class ManufacturerService {
  readonly waitingDesigners: WaitingDesigners
  readonly #around: Surroundings
  /** Until their links have closed, which is after their work has ended. */
  readonly #sessions = new Map<Session, Promise<void>>()
  readonly #justNamed = new Map<string, number>()
  readonly #stopping = sharedController()

  constructor(surroundings: Surroundings) {
    this.#around = surroundings
    this.waitingDesigners = new WaitingDesigners(surroundings.records)
  }

  async start(): Promise<void> {
    const { network, settings } = this.#around
    await network.handle(WAITING_PROTOCOL, (link, peer) => {
      void settings()
        .then(async now => this.#opening(this.waitingDesigners.serve(link, peer, now)))
        .catch(() => {})
        .finally(() => link.close())
    })
    const serveRuns = async (
      id: string,
      protocol: Protocol,
      schema: z.ZodType<Invitation>
    ): Promise<void> =>
      network.handle(id, (link, peer) => {
        void this.#serveRun(link, protocol, peer, schema)
          .catch(() => {})
          .finally(() => link.close())
      })
    await serveRuns(LAYERS_PROTOCOL, 3, layersInvitation)
    for (const protocol of [1, 2, 3] as const) {
      await serveRuns(RUN_PROTOCOLS[protocol], protocol, INVITATIONS[protocol])
      await network.handle(TABLE_PROTOCOLS[protocol], (link, peer) => {
        this.#serveTable(link, protocol, peer).catch(() => link.close())
      })
    }
  }

  /** Tells the designers of runs under way, and gives that a moment to reach them. */
  async stop(): Promise<void> {
    this.#stopping.abort()
    await Promise.race([
      Promise.allSettled(this.#sessions.values()),
      sleep(STOPPING_MS, undefined, { ref: false })
    ])
  }

  endUntrustedRuns(settings: Settings): void {
    for (const { link, designer, invited } of this.#sessions.keys())
      if (objectionsToParties(designer, invited, settings).length > 0) link.close()
  }

  /** Such a node is turned away like any other, but it is no stranger for the log. */
  wasJustNamed(id: string): boolean {
    return performance.now() - (this.#justNamed.get(id) ?? -Infinity) < NAMED_MS
  }

  get runs(): RunStatus[] {
    return this.#working().flatMap(session => session.status ?? [])
  }

  #working(): Session[] {
    return [...this.#sessions.keys()].filter(session => session.isWorking)
  }

  async #serveRun(
    link: Link,
    protocol: Protocol,
    designer: string,
    schema: z.ZodType<Invitation>
  ): Promise<void> {
    const invited = await this.#opening(link.receive(schema)).catch((error: unknown) => {
      if (error instanceof LinkError && error.fault === 'malformed') {
        const text = `${designer} sent a malformed invitation`
        this.#around.records.logSparingly({ event: 'refused', peer: designer, text })
      }
      throw error
    })
    for (const id of this.#justNamed.keys()) if (!this.wasJustNamed(id)) this.#justNamed.delete(id)
    if (invited.trial && invited.previous !== null)
      this.#justNamed.set(invited.previous, performance.now())
    const settings = await this.#around.settings()
    const others = this.#working()
    if (others.some(other => other.invited.run === invited.run) || this.#stopping.signal.aborted)
      return
    // No wait comes between counting the others and joining them, so that invitations which come
    // together cannot slip under a limit together.
    const session = new Session({ link, protocol, designer, invited }, settings, this.#around)
    const serving = session.serve(others, this.#stopping.signal)
    this.#sessions.set(session, serving)
    // One that still waits after this will say so again.
    if (!invited.trial) this.waitingDesigners.forget(designer)
    await serving.finally(() => this.#sessions.delete(session))
  }

  async #serveTable(link: Link, protocol: Protocol, peer: string): Promise<void> {
    const { run } = await this.#opening(link.receive(tableStart))
    const isTaken = this.#sessions
      .keys()
      .some(session => session.invited.run === run && session.offerTable(link, protocol, peer))
    if (!isTaken) link.close()
  }

  async #opening<T>(message: Promise<T>): Promise<T> {
    using wait = patience(OPENING_SECONDS, this.#stopping.signal)
    return await orAbort(message, wait.signal)
  }
}
