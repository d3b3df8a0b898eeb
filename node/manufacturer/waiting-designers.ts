/** The designers whose runs wait for this node to approve them, or to stay online. */
import { waiting } from '../../protocol/wire/messages.ts'
import type { Records } from '../home/records.ts'
import type { Link } from '../network/link.ts'
import { peerIn, type Settings } from '../settings.ts'

/** A designer that waits says so several times a minute. */
const FORGET_MS = 60_000
const LINGER_MS = 5000

export interface WaitingDesigner {
  readonly name: string
  readonly id: string
  /** Since when this node has known of it, in ISO 8601. */
  readonly since: string
}

export class WaitingDesigners {
  readonly #records: Records
  readonly #heard = new Map<string, { designer: WaitingDesigner; last: number }>()

  constructor(records: Records) {
    this.#records = records
  }

  get all(): WaitingDesigner[] {
    const recent = this.#heard.values().filter(({ last }) => performance.now() - last < FORGET_MS)
    return [...recent].map(({ designer }) => designer)
  }

  forget(id: string): void {
    this.#heard.delete(id)
  }

  async serve(link: Link, id: string, settings: Settings): Promise<void> {
    const { request } = await link.receive(waiting)
    const { name } = peerIn(settings, id, 'designer') ?? {}
    if (name !== undefined) this.#note(name, id)
    // A node that is no designer here gets its refusal from an invitation.
    const isManual = name !== undefined && settings.policy.approval === 'manual'
    link.send({ kind: 'noted', request: isManual ? this.#stateOf(request, id) : 'decided' })
    await link.linger(LINGER_MS)
  }

  #note(name: string, id: string): void {
    const known = this.all.find(designer => designer.id === id)
    const designer = known ?? { name, id, since: new Date().toISOString() }
    this.#heard.set(id, { designer, last: performance.now() })
    if (known !== undefined) return
    const text = `${name} has a run that waits until all its manufacturers are ready; leave this node running`
    this.#records.logSparingly({ event: 'waiting', role: 'manufacturer', peer: id, text })
  }

  /** A designer learns only of its own requests. */
  #stateOf(shortId: string | undefined, designer: string): 'pending' | 'decided' | 'unknown' {
    const request =
      shortId === undefined ? undefined : this.#records.approvals?.startingWith(shortId)
    if (request?.terms.designer !== designer) return 'unknown'
    return request.state === 'pending' ? 'pending' : 'decided'
  }
}
