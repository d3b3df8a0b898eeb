/** A designer's runs from request to outcome: waiting, retries, and the log. */
import type { PrivateKey } from '@libp2p/interface'
import { planRun } from '../../protocol/planning/planner.ts'
import { DesignerRun } from './designer-run.ts'
import { Attendance, pause } from './attendance.ts'
import { askAll, newRunId } from './invitations.ts'
import { openSessions } from './sessions.ts'
import type { Attendee, Job, RunOptions, RunResult, RunStatus, Verdict } from '../job.ts'
import type { LogEvent } from '../home/log.ts'
import type { Network } from '../network/network.ts'
import type { Records } from '../home/records.ts'
import { RunError } from '../run-error.ts'
import { boundText, timesText } from '../manufacturer/terms.ts'
import type { Settings } from '../settings.ts'
import { follow, sharedController } from '../waiting.ts'
import type { Workers } from '../threads/workers.ts'

/** By how often a run has broken. Each try that starts counts towards a manufacturer's limits. */
const RETRY_SECONDS = [1, 1, 3, 10, 30, 60, 300, 1800, 7200]
/** For --wait, at which a person is waiting. */
const MOST_BREAKS = 4
/** Time for a party whose connection to its relay dropped to make a new one. */
const REJOIN_MS = 3000

type Options = RunOptions & Required<Pick<RunOptions, 'signal' | 'onEvent'>>

interface Surroundings {
  readonly identity: PrivateKey
  readonly network: Network
  readonly workers: Workers
  readonly records: Records
  readonly settings: () => Settings
}

export class DesignerService {
  readonly #identity: PrivateKey
  readonly #network: Network
  readonly #workers: Workers
  readonly #records: Records
  readonly #settings: () => Settings
  readonly #runs = new Map<string, RunStatus>()
  readonly #waiting = new Map<Job, readonly Attendee[]>()
  readonly #stopping = sharedController()

  constructor({ identity, network, workers, records, settings }: Surroundings) {
    this.#identity = identity
    this.#network = network
    this.#workers = workers
    this.#records = records
    this.#settings = settings
  }

  stop(): void {
    this.#stopping.abort(
      new RunError('failed', 'your own node is shutting down', 'Run again when it is back.')
    )
  }

  get runs(): RunStatus[] {
    return [...this.#runs.values()]
  }

  /** Whom each run with --wait is waiting for. */
  get waiting(): Array<readonly Attendee[]> {
    return [...this.#waiting.values()]
  }

  async check(job: Job, options: RunOptions): Promise<Verdict[]> {
    using cleanup = new DisposableStack()
    const asked = { run: newRunId(), idleMinutes: this.#settings().policy.maxIdleMinutes }
    return await askAll(this.#network, this.#identity, job, asked, this.#signalOf(options, cleanup))
  }

  async run(job: Job, options: RunOptions): Promise<RunResult> {
    using cleanup = new DisposableStack()
    const { onEvent = () => {} } = options
    const own = { ...options, onEvent, signal: this.#signalOf(options, cleanup) }
    // A run that no plan can carry is refused before anyone is dialled.
    if ('table' in job) planRun(job.shape)
    if (job.wait === true || options.queued !== undefined) return await this.#runPatiently(job, own)
    try {
      return await this.#attempt(job, own)
    } catch (error) {
      own.signal.throwIfAborted()
      if (!(error instanceof RunError) || error.remedy !== 'retry') throw error
      own.onEvent({ kind: 'notice', text: `${error.message}.\nTrying once more, from the start.` })
      if (job.stops.some(stop => stop.relay !== undefined)) await pause(REJOIN_MS, own.signal)
      return await this.#attempt(job, own)
    }
  }

  async #runPatiently(job: Job, options: Options): Promise<RunResult> {
    const { signal, onEvent, queued } = options
    // A damaged result has no remedy. Running again would answer its forger's guess at the design.
    const mayPass = ({ remedy, causes }: RunError): boolean => {
      if (causes !== undefined) return causes.every(mayPass)
      return remedy !== undefined && (queued !== undefined || remedy !== 'queue')
    }
    const idleMinutes = (): number => this.#settings().policy.maxIdleMinutes
    const around = { identity: this.#identity, network: this.#network, idleMinutes, mayPass }
    const attendance = new Attendance(job, around, queued?.attendees)
    let told = ''
    const onRound = (attendees: readonly Attendee[]): void => {
      if (queued) return queued.onWaiting(attendees)
      const awaited = attendees.filter(({ why }) => why !== undefined)
      this.#waiting.set(job, awaited)
      const text = awaited.map(({ name, why }) => `Waiting for ${name}: ${why}.`).join('\n')
      if (text !== told) onEvent({ kind: 'notice', text })
      told = text
    }
    for (let tries = 0, breaks = 0; ; tries++) {
      if (queued || tries > 0)
        await attendance.untilAllReady(signal, onRound).finally(() => this.#waiting.delete(job))
      try {
        return await this.#attempt(job, options)
      } catch (error) {
        signal.throwIfAborted()
        if (!(error instanceof RunError) || !mayPass(error)) throw error
        if (error.remedy !== 'wait') breaks++
        if (!queued && breaks > MOST_BREAKS) throw error
        onEvent({ kind: 'notice', text: `${error.message}.\nWaiting, until you stop it.` })
        queued?.onWaiting(attendance.attendees, error.message)
        await pause(1000 * RETRY_SECONDS[Math.min(breaks, RETRY_SECONDS.length - 1)], signal)
      }
    }
  }

  async #attempt(job: Job, { signal, onEvent, keep, queued }: Options): Promise<RunResult> {
    const run = newRunId()
    const began = performance.now()
    const entry = (event: LogEvent['event'], text: string): LogEvent => ({
      event,
      role: 'designer',
      run,
      text
    })
    const status = {
      run,
      role: 'designer' as const,
      with: job.stops.map(stop => stop.name),
      since: new Date().toISOString(),
      fraction: 0
    }
    const terms = `${timesText(job.times, job.unit)}, precision ${job.shape.precision}${boundText(job.confidence)}`
    this.#records.log(entry('request', `asked ${status.with.join(', ')} for ${terms}`))
    this.#runs.set(run, status)
    try {
      using cleanup = new DisposableStack()
      const sessions = await openSessions(this.#network, job, cleanup, signal)
      const attempt = new DesignerRun(this.#identity, this.#workers, job, sessions, event => {
        if (event.kind === 'accepted')
          this.#records.log(entry('started', 'every manufacturer has accepted'))
        if (event.kind === 'progress' && event.hop === job.stops.length)
          status.fraction = event.fraction
        onEvent(event)
      })
      const idleMinutes = this.#settings().policy.maxIdleMinutes
      const result = await attempt.perform({ run, began, idleMinutes, keep }, signal)
      await queued?.onResult(result)
      this.#records.tryLog(
        entry(
          'done',
          `${result.bytes} bytes in ${result.seconds.toFixed(2)} s, under protocol ${result.protocol}`
        )
      )
      return result
    } catch (error) {
      const text = signal.aborted ? 'cancelled' : (error as Error).message
      this.#records.tryLog(entry(eventFor(error), text))
      throw error
    } finally {
      this.#runs.delete(run)
    }
  }

  #signalOf({ signal }: RunOptions, cleanup: DisposableStack): AbortSignal {
    const ended = sharedController()
    cleanup.use(follow(this.#stopping.signal, ended))
    if (signal !== undefined) cleanup.use(follow(signal, ended))
    return ended.signal
  }
}

function eventFor(error: unknown): LogEvent['event'] {
  if (!(error instanceof RunError)) return 'failed'
  return error.remedy === 'wait' ? 'waiting' : error.outcome
}
