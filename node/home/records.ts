/**
 * What a node remembers across restarts: its log, approvals and receipts, and its designers' usage.
 */
import { parseId } from '../../config/peer-id.ts'
import { Approvals, type Request } from './approvals.ts'
import type { Home } from './home.ts'
import { appendToLog, type LogEntry, type LogEvent, readLog } from './log.ts'
import { Proofs } from './proofs.ts'
import { Receipts } from './receipts.ts'
import { isInLastDay, Usage } from './usage.ts'

const HOUR_MS = 3600 * 1000
const MAX_REPEATABLE_AN_HOUR = 100

export class Records {
  readonly approvals: Approvals | undefined
  readonly receipts: Receipts | undefined
  /** A simulation, which has no home, may give it a folder. */
  proofs: Proofs | undefined
  readonly usage: Usage
  /** Why the last entry could not be written, if it could not. */
  logProblem: string | undefined
  readonly #home: Home | undefined
  readonly #echo: (entry: LogEntry) => void
  readonly #repeatable = new Map<string, { since: number; seen: Set<string> }>()

  /** Without a home, as in a simulation, nothing is stored and nothing can be approved. */
  constructor(
    home?: Home,
    echo: (entry: LogEntry) => void = () => {},
    onRequest?: (request: Request) => void
  ) {
    this.#home = home
    this.#echo = echo
    this.approvals = home && new Approvals(home.requestsFolder, onRequest)
    this.receipts = home && new Receipts(home.receiptsFolder)
    this.proofs = home && new Proofs(home.proofsFolder)
    this.usage = new Usage(home?.usageFolder)
  }

  /** The first release kept its count of runs in the log alone. */
  async recallRuns(): Promise<void> {
    if (this.#home === undefined) return
    const logged = new Map<string, Record<string, string>>()
    for await (const { event, role, peer, run, time } of readLog(this.#home.logFile)) {
      const isStart = event === 'started' && role === 'manufacturer' && isInLastDay(time)
      const designer = isStart ? parseId(peer ?? '') : undefined
      if (designer !== undefined && run !== undefined)
        logged.set(designer, { ...logged.get(designer), [run]: time })
    }
    for (const [designer, runs] of logged) {
      const counted = this.usage.of(designer).runs
      if (Object.keys(runs).some(run => !(run in counted))) this.usage.add(designer, runs)
    }
  }

  /** Throws if the log cannot be written, so that nothing is done unrecorded. */
  log(event: LogEvent): void {
    if (this.#home === undefined) return
    try {
      this.#echo(appendToLog(this.#home.logFile, event))
      this.logProblem = undefined
    } catch (error) {
      this.logProblem = (error as Error).message
      throw error
    }
  }

  /** For what has happened whether or not it can be recorded. */
  tryLog(event: LogEvent): void {
    try {
      this.log(event)
    } catch (error) {
      this.#echo({
        ...event,
        version: 0,
        time: new Date().toISOString(),
        text: `${event.text} (${(error as Error).message})`
      })
    }
  }

  /** For what others can repeat at will: the same text once an hour, and only so many of a kind. */
  logSparingly(event: LogEvent): void {
    let hour = this.#repeatable.get(event.event)
    if (hour === undefined || Date.now() - hour.since > HOUR_MS) {
      hour = { since: Date.now(), seen: new Set() }
      this.#repeatable.set(event.event, hour)
    }
    if (hour.seen.has(event.text) || hour.seen.size >= MAX_REPEATABLE_AN_HOUR) return
    hour.seen.add(event.text)
    this.tryLog(event)
  }
}
