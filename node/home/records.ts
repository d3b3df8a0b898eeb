/**
 * What a node remembers across restarts: its log, its approvals, and from the log the runs of the
 * last day.
 */
import { Approvals } from './approvals.ts'
import type { Home } from './home.ts'
import { appendToLog, type LogEntry, type LogEvent, readLog } from './log.ts'

const DAY_MS = 24 * 3600 * 1000
const HOUR_MS = 3600 * 1000
const MAX_REPEATABLE_AN_HOUR = 100

export class Records {
  readonly approvals: Approvals | undefined
  readonly #home: Home | undefined
  readonly #echo: (entry: LogEntry) => void
  #starts: { designer: string | undefined; time: number }[] = []
  readonly #repeatable = new Map<string, { since: number; seen: Set<string> }>()

  /** Without a home, as in a simulation, nothing is stored and nothing can be approved. */
  constructor(home?: Home, echo: (entry: LogEntry) => void = () => {}) {
    this.#home = home
    this.#echo = echo
    this.approvals = home && new Approvals(home.requestsFolder)
  }

  async recallRuns(): Promise<void> {
    if (this.#home === undefined) return
    for await (const entry of readLog(this.#home.logFile))
      this.#count(entry, Date.parse(entry.time))
  }

  /** Throws if the log cannot be written, so that nothing is done unrecorded. */
  log(event: LogEvent): void {
    if (this.#home !== undefined) this.#echo(appendToLog(this.#home.logFile, event))
    this.#count(event, Date.now())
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

  runsInLastDay(designer: string): number {
    this.#starts = this.#starts.filter(start => start.time > Date.now() - DAY_MS)
    return this.#starts.filter(start => start.designer === designer).length
  }

  #count({ event, role, peer }: LogEvent, time: number): void {
    if (event === 'started' && role === 'manufacturer' && time > Date.now() - DAY_MS)
      this.#starts.push({ designer: peer, time })
  }
}
