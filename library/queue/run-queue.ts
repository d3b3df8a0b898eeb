/** The queue in a designer's daemon. */
import { randomBytes } from 'node:crypto'
import type { Queue } from '../../node/daemon.ts'
import type { Home } from '../../node/home/home.ts'
import type { Records } from '../../node/home/records.ts'
import type { RunningNode } from '../../node/node.ts'
import { RunError } from '../../node/run-error.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { EvidenceFolder } from '../evidence-folder.ts'
import { prepareFolder } from '../output-folder.ts'
import { isOpen, type Order, type QueuedRun, QueuedRuns } from './queued-runs.ts'
import { explained, QueuedTask, type Surroundings } from './queued-task.ts'

const MOST_OPEN = 100

/** Its paths are absolute, as the daemon has a working folder of its own. */
export type Addition = Pick<QueuedRun, 'chain' | 'out' | 'evidence'> & { readonly order: Order }
/** Each is answered with the runs that it is about. With neither key, those are the open ones. */
export interface QueueRequest {
  readonly add?: Addition
  readonly cancel?: string
}

export class RunQueue implements Queue {
  readonly #around: Surroundings
  readonly #tasks = new Map<string, QueuedTask>()
  readonly #problems: string[] = []

  constructor({ queueFolder }: Home, node: RunningNode, records: Records) {
    this.#around = { runs: new QueuedRuns(queueFolder), node, records }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#tasks.values().map(async task => task.stop()))
  }

  start(): void {
    const { runs } = this.#around
    const trying = (step: () => void): void => {
      try {
        step()
      } catch (error) {
        this.#problems.push(explained(error))
      }
    }
    trying(() => {
      runs.removeUnfinishedOrders()
      for (const id of runs.ids()) trying(() => this.#takeUp(runs.read(id)))
    })
  }

  status(): ReturnType<Queue['status']> {
    const tasks = [...this.#tasks.values()]
    const waiting = tasks.map(({ run }) => run).filter(({ state }) => state === 'waiting')
    return {
      waitingRuns: waiting.map(({ id, attendees }) => ({
        id,
        waitingFor: attendees.filter(({ why }) => why)
      })),
      problems: [...this.#problems, ...tasks.flatMap(({ problem }) => problem ?? [])]
    }
  }

  readonly serve = async (request: unknown): Promise<QueuedRun[]> => {
    const { add, cancel } = request as QueueRequest
    if (add !== undefined) return [this.#add(add)]
    if (cancel === undefined) return [...this.#tasks.values()].map(({ run }) => run)
    const task = this.#tasks.get(cancel)
    await task?.cancel()
    if (task?.problem !== undefined)
      throw new RunError(
        'failed',
        `the run is stopped, but a restart of the node would take it up again: ${task.problem}`,
        'Mend that, and cancel it again after the next restart.'
      )
    return [task?.run ?? this.#around.runs.read(cancel)]
  }

  #add({ order, ...paths }: Addition): QueuedRun {
    this.#checkRoom(paths, order)
    const run: QueuedRun = {
      id: randomBytes(4).toString('hex'),
      state: 'waiting',
      ...paths,
      queued: new Date().toISOString(),
      attendees: order.job.stops.map(({ name }) => ({
        name,
        why: 'it has yet to be asked',
        lastSeen: null
      }))
    }
    const text = `queued the run ${run.id}, whose results go to ${run.out}`
    this.#around.records.log({ event: 'queue', role: 'designer', text })
    this.#around.runs.add(run, order)
    this.#takeUp(run)
    return run
  }

  #checkRoom({ out, evidence }: Omit<Addition, 'order'>, { evidenceBytes }: Order): void {
    const open = [...this.#tasks.values()].map(({ run }) => run).filter(isOpen)
    if (open.length >= MOST_OPEN)
      throw refusal(
        'too-large',
        `${MOST_OPEN} runs are waiting already`,
        'Cancel some, with "survseal runs --cancel ID".'
      )
    for (const file of [out, evidence].filter(folder => folder !== undefined)) {
      const rival = open.find(run => run.out === file || run.evidence === file)
      if (rival === undefined) continue
      const hint = `Name another folder, or cancel that run with "survseal runs --cancel ${rival.id}".`
      throw refusal('folder-in-use', `the queued run ${rival.id} will write here`, hint, { file })
    }
    try {
      prepareFolder(out, [])
      if (evidence !== undefined) new EvidenceFolder(evidence, evidenceBytes)[Symbol.dispose]()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      throw error.with({
        hint: `${error.hint} It is your node that writes there, and it may see fewer folders than you do.`
      })
    }
  }

  #takeUp(run: QueuedRun): void {
    if (!isOpen(run)) return this.#around.runs.tidy(run.id)
    const task = new QueuedTask(run, this.#around)
    this.#tasks.set(run.id, task)
    void task.ended.then(() => task.problem ?? this.#tasks.delete(run.id))
  }
}
