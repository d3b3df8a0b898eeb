/**
 * Waits until every manufacturer is online and would accept. Each gets its request whenever it is
 * there. After that it is only asked whether it has decided, which leaves nothing in its log.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import type { PrivateKey } from '@libp2p/interface'
import type * as z from 'zod'
import { noted } from '../../protocol/wire/messages.ts'
import type { Reason } from '../../protocol/wire/answers.ts'
import type { Attendee, Job } from '../job.ts'
import { LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { PRESENCE_PROTOCOL, WAITING_PROTOCOL } from '../network/protocols.ts'
import { combineErrors, RunError } from '../run-error.ts'
import { orAbort, within } from '../waiting.ts'
import { inviteAll, newRunId } from './invitations.ts'
import { asRunError, openSessions } from './sessions.ts'

const POLL_MS = 2000
/** It slows by the clock alone, as a pace that followed one party would tell the others of it. */
const SLOW_POLL_MS = 15_000
const EAGER_MS = 600_000
/** For a manufacturer that is busy, or too old to say when it has decided. */
const ASK_AGAIN_MS = 10_000
const REPLY_MS = 30_000
const NOT_ASKED = new RunError('failed', 'it is not asked this time', '')

interface Party {
  /** Why it is out of reach, if it is. */
  absence?: RunError
  lastSeen: string | null
  /** When it last answered an invitation, and what then stood in the way. */
  answered?: number
  obstacle?: RunError
  /** The id of the request that it has yet to approve, and what it says of that. */
  request?: string
  decision?: z.infer<typeof noted>['request']
  delivered?: string
}

export interface Surroundings {
  readonly identity: PrivateKey
  readonly network: Network
  readonly idleMinutes: () => number
  /** Whether an obstacle is worth waiting for. Any other is thrown. */
  readonly mayPass: (error: RunError) => boolean
}

export class Attendance {
  readonly #job: Job
  readonly #around: Surroundings
  readonly #parties: Party[]

  constructor(job: Job, around: Surroundings, earlier: readonly Attendee[] = []) {
    this.#job = job
    this.#around = around
    this.#parties = job.stops.map((_, hop) => ({ lastSeen: earlier.at(hop)?.lastSeen ?? null }))
  }

  get attendees(): Attendee[] {
    return this.#parties.map(({ absence, obstacle, request, lastSeen }, hop) => {
      const whys = [absence && `it is offline (${briefly(absence)})`]
      if (request !== undefined)
        whys.push(`it has yet to approve these terms (its request ${request})`)
      else if (absence === undefined) whys.push(obstacle?.message)
      const why = whys.filter(Boolean).join(', and ') || undefined
      return { name: this.#job.stops[hop].name, why, lastSeen }
    })
  }

  async untilAllReady(
    signal: AbortSignal,
    onRound: (attendees: Attendee[]) => void
  ): Promise<void> {
    for (const party of this.#parties) party.answered = undefined
    const began = performance.now()
    for (let isWaiting = false; ; isWaiting = true) {
      await this.#round(isWaiting, signal)
      const { attendees } = this
      if (attendees.every(({ why }) => why === undefined)) return
      onRound(attendees)
      await pause(performance.now() - began < EAGER_MS ? POLL_MS : SLOW_POLL_MS, signal)
    }
  }

  async #round(isWaiting: boolean, signal: AbortSignal): Promise<void> {
    const hopsWhere = (test: (party: Party) => boolean): number[] =>
      this.#parties.flatMap((party, hop) => (party.absence === undefined && test(party) ? hop : []))
    await Promise.all(this.#parties.map(async (_, hop) => this.#poll(hop, isWaiting, signal)))
    const asked = hopsWhere(isDue)
    await this.#invite(asked, true, signal)
    const deciding = asked.filter(hop => this.#parties[hop].request !== undefined)
    await Promise.all(deciding.map(async hop => this.#poll(hop, true, signal)))
    await this.#invite(hopsWhere(lacksRequest), false, signal)
    const obstacles = this.#parties.flatMap(({ absence, obstacle }) => absence ?? obstacle ?? [])
    const lasting = obstacles.filter(error => !this.#around.mayPass(error))
    if (lasting.length > 0) throw combineErrors(lasting)
  }

  /** A manufacturer is told that a run waits only once it really does. */
  async #poll(hop: number, isWaiting: boolean, signal: AbortSignal): Promise<void> {
    const { network } = this.#around
    const party = this.#parties[hop]
    party.absence = party.decision = undefined
    if (this.#job.stops[hop].id === network.id) return
    try {
      using cleanup = new DisposableStack()
      const link = await network.open(
        this.#job.stops[hop],
        [WAITING_PROTOCOL, PRESENCE_PROTOCOL],
        signal
      )
      cleanup.defer(() => link.close())
      if (isWaiting && link.protocol === WAITING_PROTOCOL) {
        link.send({ kind: 'waiting', request: party.request })
        const silent = (): Error => new LinkError(link, 'silent')
        party.decision = (
          await within(REPLY_MS, orAbort(link.receive(noted), signal), silent)
        ).request
      }
      party.lastSeen = new Date().toISOString()
    } catch (error) {
      signal.throwIfAborted()
      party.absence = asRunError(this.#job, hop, error, network.id)
    }
  }

  /** A trial only asks. Otherwise the request is filed, and the run is not started. */
  async #invite(hops: readonly number[], trial: boolean, signal: AbortSignal): Promise<void> {
    if (hops.length === 0) return
    const { identity, network, idleMinutes } = this.#around
    using cleanup = new DisposableStack()
    // All who are online settle the protocol, which is part of the terms.
    const absent = this.#parties.map(({ absence }) => absence)
    const sessions = await openSessions(network, this.#job, cleanup, signal, absent)
    const links = sessions.links.map((link, hop) => (hops.includes(hop) ? link : NOT_ASKED))
    const refusals = new Map<number, readonly Reason[]>()
    const onRefusal = refusals.set.bind(refusals)
    const asking = { run: newRunId(), trial, idleMinutes: idleMinutes(), onRefusal }
    const answers = await inviteAll(identity, this.#job, { ...sessions, links }, asking, signal)
    for (const hop of hops) {
      const [party, answer, reasons] = [this.#parties[hop], answers[hop], refusals.get(hop)]
      if (answer instanceof RunError && reasons === undefined) {
        party.absence = answer
        continue
      }
      // It cannot be expected to reach a neighbour that is offline.
      const isExcused = ({ reason }: Reason): boolean =>
        reason === 'next-unreachable' && absent[hop + 1] !== undefined
      party.answered = performance.now()
      party.obstacle = answer instanceof RunError && !reasons?.every(isExcused) ? answer : undefined
      party.request = reasons?.find(({ reason }) => reason === 'pending')?.request
      if (!trial) party.delivered = party.request
    }
  }
}

/** A relayed address fills two lines, and would bury the cause. */
const briefly = ({ cause, message }: RunError): string =>
  cause instanceof Error ? cause.message : message

function isDue({ answered, obstacle, request, decision }: Party): boolean {
  if (answered === undefined) return true
  if (request !== undefined && decision !== undefined) return decision === 'decided'
  return obstacle !== undefined && performance.now() - answered > ASK_AGAIN_MS
}

/** Each request is delivered once, so that one which an owner deletes does not come straight back. */
const lacksRequest = ({ request, decision, delivered }: Party): boolean =>
  request !== undefined && request !== delivered && (decision ?? 'unknown') === 'unknown'

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => signal.throwIfAborted())
}
