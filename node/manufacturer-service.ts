/** Answers the two protocols: a designer's invitation, and a predecessor's table. */
import { invitation, tableStart } from '../protocol/messages.ts'
import { admit, peerIn, type Settings } from './admission.ts'
import type { Link } from './link.ts'
import { ManufacturerRun } from './manufacturer-run.ts'
import { type Network, RUN_PROTOCOL, TABLE_PROTOCOL } from './network.ts'
import { orAbort } from './waiting.ts'
import type { Workers } from './workers.ts'

const OPENING_MS = 30_000
/** After a failure. The links to the neighbours stay up meanwhile, or they would report this node instead of the cause. */
const LINGER_MS = 5000

export class ManufacturerService {
  readonly #network: Network
  readonly #workers: Workers
  readonly #settings: () => Settings
  readonly #tell: (line: string) => void
  readonly #runs = new Map<string, ManufacturerRun>()
  readonly #stopping = new AbortController()

  constructor (network: Network, workers: Workers, settings: () => Settings, tell: (line: string) => void) {
    this.#network = network
    this.#workers = workers
    this.#settings = settings
    this.#tell = tell
  }

  async start (): Promise<void> {
    await this.#network.handle(RUN_PROTOCOL, (link, peer) => { this.#serveRun(link, peer).catch(() => { link.close() }) })
    await this.#network.handle(TABLE_PROTOCOL, (link, peer) => { this.#serveTable(link, peer).catch(() => { link.close() }) })
  }

  stop (): void {
    this.#stopping.abort()
  }

  async #serveRun (session: Link, designer: string): Promise<void> {
    const invited = await orAbort(session.receive(invitation), AbortSignal.timeout(OPENING_MS))
    const settings = this.#settings()
    const title = `run ${invited.run.slice(0, 8)} for ${peerIn(settings, designer, 'designer')?.name ?? designer}`
    const admission = admit(settings, designer, invited)
    if (this.#runs.has(invited.run)) throw new Error('a run was offered twice')
    session.send(admission.kind === 'refuse' ? admission : { kind: 'accept', methods: admission.methods })
    if (admission.kind === 'refuse') this.#tell(`${title}: refused (${admission.reason})`)
    if (admission.kind === 'refuse' || invited.trial) return session.linger(LINGER_MS)

    using run = new ManufacturerRun(session, invited, admission, this.#workers)
    this.#runs.set(invited.run, run)
    try {
      await run.perform(this.#network, this.#stopping.signal)
      this.#tell(`${title}: done`)
      await orAbort(session.linger(2 ** 30), this.#stopping.signal).catch(() => {})
    } catch (error) {
      const reason = this.#stopping.signal.aborted ? 'stopping' : run.reasonFor(error)
      this.#tell(`${title}: failed (${reason})`)
      session.send({ kind: 'failed', reason })
      await session.linger(LINGER_MS)
    } finally {
      this.#runs.delete(invited.run)
    }
  }

  async #serveTable (link: Link, peer: string): Promise<void> {
    const { run } = await orAbort(link.receive(tableStart), AbortSignal.timeout(OPENING_MS))
    if (this.#runs.get(run)?.offerTable(link, peer) !== true) link.close()
  }
}
