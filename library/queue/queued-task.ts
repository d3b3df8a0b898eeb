/** Sees one queued run to its end. It may be stopped or killed at any point, and taken up again. */
import { pause } from '../../node/designer/attendance.ts'
import type { Records } from '../../node/home/records.ts'
import type { Attendee, Queued, RunEvent, RunResult } from '../../node/job.ts'
import type { RunningNode } from '../../node/node.ts'
import { RunError } from '../../node/run-error.ts'
import { InputError } from '../../reliability/input-error.ts'
import { outputFiles } from '../../views/output-files.ts'
import { EvidenceFolder, placeEvidence } from '../evidence-folder.ts'
import { outcomeWith } from '../outcome-of.ts'
import { UnkeptOutputs, writeFolder } from '../output-folder.ts'
import { VERSION } from '../../node/version.ts'
import {
  type Finished,
  isOpen,
  type Order,
  type QueuedRun,
  type QueuedRuns
} from './queued-runs.ts'

const PATIENCE_DAYS = 14
const PATIENCE_MS = PATIENCE_DAYS * 24 * 3600 * 1000
/** How stale the stored times of last sight may get. */
const SAVE_MS = 60_000
/** How long a fault of this machine, such as a full disk, is given before the next try. */
const MENDING_MS = 10_000
const CANCELLED = new Error('cancelled')
const STOPPED = new Error('stopped')

export interface Surroundings {
  readonly runs: QueuedRuns
  readonly node: RunningNode
  readonly records: Records
}

export class QueuedTask {
  run: QueuedRun
  /** Why its state could not be stored, if the last try failed. */
  problem: string | undefined
  readonly ended: Promise<void>
  readonly #around: Surroundings
  readonly #ending = new AbortController()
  #saved = 0
  #finished: Finished | undefined

  constructor(run: QueuedRun, around: Surroundings) {
    this.run = { ...run, state: 'waiting' }
    this.#around = around
    this.ended = this.#work().catch((error: unknown) => this.#giveUp(error))
  }

  async cancel(): Promise<void> {
    this.#ending.abort(CANCELLED)
    await this.ended
  }

  /** Leaves it for the next daemon. */
  async stop(): Promise<void> {
    this.#ending.abort(STOPPED)
    await this.ended
  }

  async #work(): Promise<void> {
    this.#finished = this.#around.runs.finished(this.run.id)
    while (isOpen(this.run)) {
      try {
        if (this.#finished === undefined) await this.#compute()
        else this.#publish(this.#finished)
      } catch (error) {
        const isOfThisMachine = error instanceof InputError && error.code !== 'damaged-run'
        if (!isOfThisMachine && !(error instanceof UnkeptOutputs)) throw error
        this.#wait(this.run.attendees, explained(error))
        await pause(MENDING_MS, this.#ending.signal)
      }
    }
  }

  async #compute(): Promise<void> {
    const { runs, node } = this.#around
    const order = runs.order(this.run.id)
    using evidence =
      this.run.evidence === undefined
        ? undefined
        : new EvidenceFolder(this.run.evidence, order.evidenceBytes)
    const job = { ...order.job, evidence: evidence && { survseal: VERSION, simulated: false } }
    const queued: Queued = {
      attendees: this.run.attendees,
      onWaiting: (attendees, broken) => this.#wait(attendees, broken),
      onResult: async result => this.#finish(order, result, evidence)
    }
    const onEvent = ({ kind }: RunEvent): void => {
      if (kind === 'accepted') this.#begin()
    }
    const options = { signal: this.#ending.signal, onEvent, keep: evidence?.keep, queued }
    await node.run(job, options).catch((error: unknown) => {
      throw evidence?.salvage(error) ?? error
    })
  }

  #begin(): void {
    const lastSeen = new Date().toISOString()
    const attendees = this.run.attendees.map(({ name }) => ({ name, lastSeen }))
    this.#update({ state: 'running', attendees, why: undefined })
  }

  #wait(attendees: readonly Attendee[], broken: string | undefined): void {
    const textOf = (all: readonly Attendee[]): string =>
      all.flatMap(({ name, why }) => (why === undefined ? [] : `${name}: ${why}`)).join('; ')
    const why =
      broken === undefined ? undefined : `the last try failed, and there will be another: ${broken}`
    const isNews =
      this.run.state !== 'waiting' ||
      why !== this.run.why ||
      textOf(attendees) !== textOf(this.run.attendees)
    this.run = { ...this.run, state: 'waiting', attendees, why }
    if (isNews || performance.now() - this.#saved > SAVE_MS) this.#update({})
    if (Date.now() - Date.parse(this.run.queued) < PATIENCE_MS) return
    const cause = broken ?? `it was still waiting for ${textOf(attendees)}`
    this.#ending.abort(
      new RunError(
        'failed',
        `it was given up after ${PATIENCE_DAYS} days: ${cause}`,
        'Queue it again.'
      )
    )
  }

  /** Once the result is stored, the run is never made again. */
  async #finish(
    { facts, job }: Order,
    result: RunResult,
    evidence: EvidenceFolder | undefined
  ): Promise<void> {
    const outcome = await outcomeWith(
      facts,
      { ...result, hasEvidence: evidence !== undefined },
      job.shape
    )
    const run = result.run ?? ''
    const finished: Finished = { run, files: outputFiles(outcome) }
    finished.trouble = troubleWith(() => (finished.evidenceDraft = evidence?.sealed(run)))
    this.#finished = finished
    this.#storing(() => this.#around.runs.saveFinished(this.run.id, finished))
    this.#publish(finished)
  }

  /** It may be done twice, with the same outcome. The run stays open until its files are kept. */
  #publish({ run, files, evidenceDraft, trouble }: Finished): void {
    const { id, out, evidence } = this.run
    const refuge = this.#around.runs.pathOf(id, 'results')
    const troubles = [
      trouble,
      troubleWith(() => evidence && evidenceDraft && placeEvidence(evidenceDraft, evidence)),
      troubleWith(() => writeFolder(out, files, { refuge }))
    ]
    this.#end('done', troubles.filter(Boolean).join(' ') || undefined, run)
  }

  #giveUp(error: unknown): void {
    const cause: unknown = this.#ending.signal.reason ?? error
    if (!isOpen(this.run)) return
    if (cause === STOPPED) this.#update({ state: 'waiting' })
    else if (cause === CANCELLED) this.#end('cancelled')
    else this.#end('failed', explained(cause))
  }

  #end(state: QueuedRun['state'], why?: string, run?: string): void {
    this.#update({ state, why, run, ended: new Date().toISOString() })
    const where =
      state === 'done' && why === undefined ? `, with its results in ${this.run.out}` : ''
    const ending = state === 'failed' ? 'has failed' : `is ${state}`
    const text = `the queued run ${this.run.id} ${ending}${where}${why ? `: ${why}` : ''}`
    this.#around.records.tryLog({ event: 'queue', role: 'designer', run, text })
  }

  #update(changes: Partial<QueuedRun>): void {
    this.run = { ...this.run, ...changes }
    this.#saved = performance.now()
    this.#storing(() => this.#around.runs.save(this.run))
  }

  /** A full disk at home must not lose a result that can be written elsewhere. */
  #storing(write: () => void): void {
    try {
      write()
      this.problem = undefined
    } catch (error) {
      this.problem = explained(error)
    }
  }
}

/** What went wrong in a step that the run can end without. */
function troubleWith(step: () => unknown): string | undefined {
  try {
    step()
    return undefined
  } catch (error) {
    if (error instanceof UnkeptOutputs) throw error
    return explained(error)
  }
}

export function explained(error: unknown): string {
  const hint = error instanceof RunError || error instanceof InputError ? ` ${error.hint}` : ''
  return `${(error as Error).message}.${hint}`.replaceAll('\n', ' ')
}
