/** What a designer asks of its queue: to take a run, to list its runs, and to cancel one. */
import { resolve } from 'node:path'
import { askDaemon } from '../../node/home/control.ts'
import { existingHome, type Home } from '../../node/home/home.ts'
import { type Attendee, makeJob } from '../../node/job.ts'
import { RunError } from '../../node/run-error.ts'
import { type Diagnostic, diagnosticOf, refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type Folders, prepare } from '../curves.ts'
import { forecastRun } from '../forecast.ts'
import { studyFacts } from '../study-facts.ts'
import type { Watcher } from '../watcher.ts'
import { isOpen, type QueuedRun, QueuedRuns } from './queued-runs.ts'
import type { QueueRequest } from './run-queue.ts'

const OWN_NODE = {
  name: 'your own node',
  why: 'it is not running; start it with "survseal node"',
  lastSeen: null
}

export interface ListedRun extends Omit<QueuedRun, 'attendees'> {
  readonly waitingFor: readonly Attendee[]
}

const ask = async (home: Home, request: QueueRequest): Promise<QueuedRun[] | undefined> =>
  (await askDaemon(home, 'queue', request)) as QueuedRun[] | undefined

/** The design is worked out now, so that later edits of its files do not reach the run. */
export async function queueRun(
  chainFile: string,
  { home, out, evidence }: Folders & { readonly home?: string },
  watcher: Watcher
): Promise<ListedRun> {
  if (out === undefined)
    throw new InputError('--queue needs a folder for the results', 'Add one, as in --out results.')
  const study = await prepare(chainFile, { out, evidence }, watcher)
  const job = makeJob(study)
  const { evidenceBytes } = forecastRun(study)
  const order = { job, facts: studyFacts(study), evidenceBytes }
  const paths = {
    chain: resolve(chainFile),
    out: resolve(out),
    evidence: evidence && resolve(evidence)
  }
  const [run] = (await ask(existingHome(home), { add: { order, ...paths } })) ?? []
  if (run !== undefined) return listed(run, true)
  const hint = 'Start it with "survseal node", leave it running, and queue the run again.'
  throw new RunError('failed', 'your own node is not running, so nothing was queued', hint)
}

/** Oldest first. A run that cannot be read must not hide the others. */
export async function listRuns(
  folder: string | undefined
): Promise<{ runs: ListedRun[]; diagnostics: Diagnostic[] }> {
  const home = existingHome(folder)
  const stored = new QueuedRuns(home.queueFolder)
  const live = stored.ids().length === 0 ? [] : await ask(home, {})
  const diagnostics: Diagnostic[] = []
  const runs = stored.ids().flatMap(id => {
    try {
      return listed(live?.find(run => run.id === id) ?? stored.read(id), live !== undefined)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      diagnostics.push({ ...diagnosticOf(error), severity: 'warning' })
      return []
    }
  })
  return { runs: runs.sort((one, other) => one.queued.localeCompare(other.queued)), diagnostics }
}

/** It works whether or not the daemon is up. */
export async function cancelRun(folder: string | undefined, id: string): Promise<ListedRun> {
  const home = existingHome(folder)
  const stored = new QueuedRuns(home.queueFolder)
  const [run] = (await ask(home, { cancel: id })) ?? [stored.read(id)]
  if (run.state === 'cancelled') return listed(run, true)
  if (!isOpen(run) || stored.finished(id) !== undefined)
    throw refusal('run-ended', `the run ${id} has ended already`, 'See how with "survseal runs".')
  const cancelled = {
    ...run,
    state: 'cancelled',
    why: undefined,
    ended: new Date().toISOString()
  } as const
  stored.save(cancelled)
  return listed(cancelled, true)
}

function listed({ attendees, ...run }: QueuedRun, isDaemonUp: boolean): ListedRun {
  const awaited = attendees.filter(({ why }) => why !== undefined)
  if (!isOpen({ ...run, attendees })) return { ...run, waitingFor: [] }
  if (isDaemonUp) return { ...run, waitingFor: awaited }
  return { ...run, state: 'waiting', waitingFor: [OWN_NODE, ...awaited] }
}
