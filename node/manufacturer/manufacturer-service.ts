/** Answers the two protocols: a designer's invitation, and a predecessor's table. */
import { setTimeout as sleep } from 'node:timers/promises'
import type { PrivateKey } from '@libp2p/interface'
import type { Policy } from '../../config/policy.ts'
import {
  type Invitation,
  INVITATIONS,
  type Message,
  type Protocol,
  type Refusal,
  tableStart
} from '../../protocol/wire/messages.ts'
import { type Admission, admit, checkParties } from './admission.ts'
import type { RunStatus } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { LogEvent } from '../home/log.ts'
import { ManufacturerRun } from './manufacturer-run.ts'
import { type Network, RUN_PROTOCOLS, TABLE_PROTOCOLS } from '../network/network.ts'
import { failureForOwner, protocol1Text, refusalForOwner, statementsText } from './owner-wording.ts'
import type { Records } from '../home/records.ts'
import { peerIn, type Settings } from '../settings.ts'
import { termsOf, termsText } from './terms.ts'
import { orAbort } from '../waiting.ts'
import { Witness } from './witness.ts'
import type { Workers } from '../threads/workers.ts'

const OPENING_MS = 30_000
/**
 * After a failure. The links to the neighbours stay up meanwhile, or they would report this node
 * instead of the cause.
 */
const LINGER_MS = 5000
/** After success, while the rest of the chain works. Only the links remain by then. */
const FAREWELL_MS = 24 * 3600 * 1000
const STOPPING_MS = 1000

export interface Surroundings {
  readonly identity: PrivateKey
  readonly network: Network
  readonly workers: Workers
  readonly records: Records
  readonly settings: () => Promise<Settings>
  readonly warn: (text: string) => void
}

/** An invitation that is being weighed or served. */
interface Slot {
  readonly session: Link
  readonly protocol: Protocol
  readonly designer: string
  readonly invited: Invitation
  readonly since: string
  name: string
  started: boolean
  run?: ManufacturerRun
}

function entryFor({ designer, invited }: Slot, event: LogEvent['event'], text: string): LogEvent {
  const { run, fingerprint } = invited
  return { event, role: 'manufacturer', run, peer: designer, fingerprint, text }
}

function eventFor(answer: Admission | Refusal): LogEvent['event'] {
  if (answer.kind === 'accept') return 'accepted'
  return answer.reason === 'pending' ? 'waiting' : 'refused'
}

function acceptance({ statements }: Admission, protocol: Protocol): Message {
  if (protocol === 2) return { kind: 'accept', methods: statements }
  return {
    kind: 'accept',
    methods: statements.map(({ method, smoothing }) => ({ method, smoothing }))
  }
}

function reasonsFor(
  answer: Admission | Refusal,
  { protocol, invited }: Slot,
  policy: Policy
): string {
  if (answer.kind === 'refuse') return refusalForOwner(answer, invited, policy)
  if (protocol === 1) return `the terms are acceptable; ${protocol1Text(invited)}`
  return `the terms are acceptable; ${statementsText(answer.statements, invited)}`
}

export class ManufacturerService {
  readonly #around: Surroundings
  readonly #slots = new Map<string, Slot>()
  readonly #sessions = new Set<Promise<void>>()
  readonly #stopping = new AbortController()

  constructor(surroundings: Surroundings) {
    this.#around = surroundings
  }

  async start(): Promise<void> {
    for (const protocol of [1, 2] as const) {
      await this.#around.network.handle(RUN_PROTOCOLS[protocol], (link, peer) => {
        const session = this.#serveRun(link, protocol, peer)
          .catch(() => {})
          .finally(() => {
            link.close()
            this.#sessions.delete(session)
          })
        this.#sessions.add(session)
      })
      await this.#around.network.handle(TABLE_PROTOCOLS[protocol], (link, peer) => {
        this.#serveTable(link, protocol, peer).catch(() => {
          link.close()
        })
      })
    }
  }

  /** Tells the designers of runs under way, and gives that a moment to reach them. */
  async stop(): Promise<void> {
    this.#stopping.abort()
    await Promise.race([Promise.all(this.#sessions), sleep(STOPPING_MS, undefined, { ref: false })])
  }

  endUntrustedRuns(settings: Settings): void {
    for (const { session, designer, invited } of this.#slots.values())
      if (checkParties(designer, invited, settings) !== undefined) session.close()
  }

  get runs(): RunStatus[] {
    return [...this.#slots].flatMap(([id, { name, since, run }]) =>
      run === undefined
        ? []
        : [{ run: id, role: 'manufacturer', with: [name], since, fraction: run.fraction }]
    )
  }

  async #serveRun(session: Link, protocol: Protocol, designer: string): Promise<void> {
    const { records, workers } = this.#around
    const opening = orAbort(session.receive(INVITATIONS[protocol]), AbortSignal.timeout(OPENING_MS))
    const invited = await opening.catch((error: unknown) => {
      if (error instanceof LinkError && error.fault === 'malformed')
        records.logSparingly({
          event: 'refused',
          peer: designer,
          text: `${designer} sent a malformed invitation`
        })
      throw error
    })
    const settings = await this.#around.settings()
    if (this.#slots.has(invited.run) || this.#stopping.signal.aborted) return
    const slot: Slot = {
      session,
      protocol,
      designer,
      invited,
      since: new Date().toISOString(),
      name: peerIn(settings, designer)?.name ?? designer,
      started: false
    }
    using links = new DisposableStack()
    let linger = LINGER_MS
    try {
      const admission = await this.#decide(slot, settings)
      session.send(admission.kind === 'refuse' ? admission : acceptance(admission, protocol))
      if (admission.kind === 'accept' && !invited.trial) {
        slot.run = links.use(new ManufacturerRun(session, invited, admission, workers))
        if (await this.#perform(slot, slot.run)) linger = FAREWELL_MS
      }
    } finally {
      this.#slots.delete(invited.run)
    }
    await session.linger(linger)
  }

  /** Gives whether it did its part. */
  async #perform(slot: Slot, run: ManufacturerRun): Promise<boolean> {
    const { identity, network, records } = this.#around
    const { session, designer, invited } = slot
    try {
      let witness: Witness | undefined
      await run.perform(network, this.#stopping.signal, async start => {
        witness = await Witness.of(identity, designer, invited, start)
        await witness?.keepReceipt(records.receipts, null)
        records.usage.add(
          designer,
          { [invited.run]: new Date().toISOString() },
          invited.fingerprint
        )
        slot.started = true
        records.log(entryFor(slot, 'started', 'every manufacturer has accepted'))
      })
      if (witness !== undefined) {
        const { part } = run
        await witness.keepReceipt(records.receipts, part)
        session.send(await witness.attest(part))
      }
      records.tryLog(entryFor(slot, 'done', `did its part for ${slot.name}`))
      return true
    } catch (error) {
      const reason = this.#stopping.signal.aborted ? 'stopping' : run.reasonFor(error)
      const designerLeft = error instanceof LinkError && error.link === session
      const leaving = slot.started
        ? 'ended the run, or its link failed'
        : 'did not start the run; another manufacturer may have refused'
      const text = designerLeft ? `${slot.name} ${leaving}` : failureForOwner(reason, error)
      records.tryLog(entryFor(slot, 'failed', text))
      session.send({ kind: 'failed', reason })
      return false
    }
  }

  /**
   * Takes the slot before its first wait, so that invitations which come together cannot slip under
   * a limit together.
   */
  async #decide(slot: Slot, settings: Settings): Promise<Admission | Refusal> {
    const { identity, network, records, warn } = this.#around
    const { designer, invited } = slot
    // Checks may crowd out each other, but never a run.
    const others = [...this.#slots.values()].filter(other => invited.trial || !other.invited.trial)
    const aboutToStart = others.filter(
      other => other.designer === designer && !other.started && !other.invited.trial
    )
    const terms = termsText(termsOf(designer, invited), settings.peers)
    this.#slots.set(invited.run, slot)
    try {
      if (!invited.trial) records.log(entryFor(slot, 'request', terms))
      const used = records.usage.of(designer)
      const { run, fingerprint = '' } = invited
      const coming = [slot, ...aboutToStart].flatMap(other => other.invited.fingerprint ?? [])
      let answer = await admit(designer, invited, {
        identity,
        protocol: slot.protocol,
        settings,
        approvals: records.approvals,
        isRepeat: run in used.runs || records.receipts?.has(run) === true,
        runsUnderWay: others.length,
        runsToday: Object.keys(used.runs).length + aboutToStart.length,
        designs: used.designs.includes(fingerprint)
          ? 0
          : new Set([...used.designs, ...coming]).size,
        tellOwner: warn
      })
      if (invited.trial && answer.kind === 'accept' && answer.next !== undefined) {
        const reached = await network.reaches(answer.next, this.#stopping.signal)
        if (!reached) answer = { kind: 'refuse', reason: 'next-unreachable' }
      }
      const why = reasonsFor(answer, slot, settings.policy)
      if (invited.trial) records.logSparingly(entryFor(slot, 'check', `${terms}: ${why}`))
      else records.log(entryFor(slot, eventFor(answer), why))
      return answer
    } catch (error) {
      warn((error as Error).message)
      records.logSparingly(
        entryFor(slot, 'refused', 'this node has a fault; "survseal status" says which')
      )
      return { kind: 'refuse', reason: 'internal' }
    }
  }

  async #serveTable(link: Link, protocol: Protocol, peer: string): Promise<void> {
    const { run } = await orAbort(link.receive(tableStart), AbortSignal.timeout(OPENING_MS))
    const slot = this.#slots.get(run)
    if (slot?.protocol !== protocol || slot.run?.offerTable(link, peer) !== true) link.close()
  }
}
