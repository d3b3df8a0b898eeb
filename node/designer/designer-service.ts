/** A designer's runs from request to outcome: waiting for approval, the one retry, and the log. */
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { PrivateKey } from '@libp2p/interface'
import { planRun } from '../../protocol/planning/planner.ts'
import { DesignerRun } from './designer-run.ts'
import { askAll } from './invitations.ts'
import { openSessions } from './sessions.ts'
import type { Job, RunEvent, RunOptions, RunResult, RunStatus, Verdict } from '../job.ts'
import type { LogEvent } from '../home/log.ts'
import type { Network } from '../network/network.ts'
import type { Records } from '../home/records.ts'
import { RunError } from '../run-error.ts'
import { boundText, timesText } from '../manufacturer/terms.ts'
import type { Settings } from '../settings.ts'
import { follow, sharedController } from '../waiting.ts'
import type { Workers } from '../threads/workers.ts'

const POLL_MS = 2000
const GRACE_POLLS = 15
/** Time for a party whose connection to its relay dropped to make a new one. */
const REJOIN_MS = 3000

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

  async check(job: Job, options: RunOptions): Promise<Verdict[]> {
    using cleanup = new DisposableStack()
    return await this.#ask(job, this.#signalOf(options, cleanup))
  }

  async run(job: Job, options: RunOptions): Promise<RunResult> {
    const { onEvent = () => {}, keep } = options
    using cleanup = new DisposableStack()
    const signal = this.#signalOf(options, cleanup)
    // A run that no plan can carry is refused before anyone is dialled.
    planRun(job.shape)
    let retried = false
    for (;;) {
      try {
        return await this.#attempt(job, signal, onEvent, keep)
      } catch (error) {
        signal.throwIfAborted()
        if (!(error instanceof RunError)) throw error
        if (error.remedy === 'wait' && job.wait === true) {
          onEvent({ kind: 'notice', text: `${error.message}.\nWaiting. Stop with Ctrl-C.` })
          await this.#awaitDecisions(job, signal)
        } else if (error.remedy === 'retry' && !retried) {
          onEvent({ kind: 'notice', text: `${error.message}.\nTrying once more, under a new key.` })
          retried = true
          if (job.stops.some(stop => stop.relay !== undefined)) await sleep(REJOIN_MS)
        } else {
          throw error
        }
      }
    }
  }

  async #attempt(
    job: Job,
    signal: AbortSignal,
    onEvent: (event: RunEvent) => void,
    keep: RunOptions['keep']
  ): Promise<RunResult> {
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

  /**
   * Until all would accept, or one refuses. A node that is down may only be restarting, so it gets
   * a while.
   */
  async #awaitDecisions(job: Job, signal: AbortSignal): Promise<void> {
    let pollsLeft = GRACE_POLLS
    while (pollsLeft > 0) {
      await sleep(POLL_MS, undefined, { signal }).catch(() => {
        signal.throwIfAborted()
      })
      const verdicts = await this.#ask(job, signal)
      const statuses = verdicts.map(verdict => verdict.status)
      if (statuses.includes('refuses') || statuses.every(status => status === 'accepts')) return
      pollsLeft = statuses.includes('needs approval') ? GRACE_POLLS : pollsLeft - 1
    }
  }

  async #ask(job: Job, signal: AbortSignal): Promise<Verdict[]> {
    const idleMinutes = this.#settings().policy.maxIdleMinutes
    return askAll(this.#network, this.#identity, job, { run: newRunId(), idleMinutes }, signal)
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

const newRunId = (): string => randomBytes(16).toString('hex')
