/**
 * The home's `queue/`: a folder for each run. `run.json` says how it stands. `order.bin` is what is
 * to be run, and is as secret as the design. `finished.json` holds a result until it is in place.
 */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import * as z from 'zod'
import { quote } from '../../config/formats/wording.ts'
import { store } from '../../node/home/store.ts'
import type { Job } from '../../node/job.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { StudyFacts } from '../study-facts.ts'

const VERSION = 1
const ID = /^[0-9a-f]{8}$/

const runSchema = z.object({
  id: z.string().regex(ID),
  state: z.enum(['waiting', 'running', 'done', 'failed', 'cancelled']),
  chain: z.string(),
  out: z.string(),
  evidence: z.string().optional(),
  queued: z.iso.datetime(),
  ended: z.iso.datetime().optional(),
  /** Why it failed, or why its last try did, or what is amiss with its outputs. */
  why: z.string().optional(),
  /** The id that the parties' logs and receipts have for the try that succeeded. */
  run: z.string().optional(),
  attendees: z
    .array(
      z.object({ name: z.string(), why: z.string().optional(), lastSeen: z.string().nullable() })
    )
    .readonly()
})
export type QueuedRun = z.infer<typeof runSchema>

export interface Order {
  readonly job: Job
  readonly facts: StudyFacts
  readonly evidenceBytes: number
}

const finishedSchema = z.object({
  run: z.string(),
  files: z.record(z.string(), z.string()),
  /** Where the whole evidence waits to be moved. */
  evidenceDraft: z.string().optional(),
  /** Why there is none, though it was asked for. */
  trouble: z.string().optional()
})
export type Finished = z.infer<typeof finishedSchema>

export const isOpen = ({ state }: QueuedRun): boolean => state === 'waiting' || state === 'running'

export class QueuedRuns {
  readonly #folder: string

  constructor(folder: string) {
    this.#folder = folder
  }

  ids(): string[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : []
    return names.filter(name => ID.test(name) && existsSync(this.pathOf(name, 'run.json')))
  }

  pathOf(id: string, name = ''): string {
    return join(this.#folder, id, name)
  }

  read(id: string): QueuedRun {
    if (!this.ids().includes(id))
      throw refusal(
        'unknown-run',
        `there is no queued run ${quote(id)}`,
        'See their ids with "survseal runs".'
      )
    return this.#read(id, 'run.json', bytes => runSchema.parse(current(JSON.parse(String(bytes)))))
  }

  order(id: string): Order {
    return this.#read(id, 'order.bin', bytes => current(deserialize(bytes)) as Order)
  }

  finished(id: string): Finished | undefined {
    if (!existsSync(this.pathOf(id, 'finished.json'))) return undefined
    return this.#read(id, 'finished.json', bytes =>
      finishedSchema.parse(current(JSON.parse(String(bytes))))
    )
  }

  /** The run exists once `run.json` does, so that goes last. */
  add(run: QueuedRun, order: Order): void {
    store(
      this.pathOf(run.id, 'order.bin'),
      serialize({ version: VERSION, ...order }),
      'the queued run'
    )
    this.save(run)
  }

  save(run: QueuedRun): void {
    this.#write(run.id, 'run.json', run)
    if (!isOpen(run)) this.tidy(run.id)
  }

  saveFinished(id: string, finished: Finished): void {
    this.#write(id, 'finished.json', finished)
  }

  /** Of a run that has ended, nothing of the design is kept. */
  tidy(id: string): void {
    const isSpent = (name: string): boolean => /^(order\.bin|finished\.json)|\.tmp$/.test(name)
    for (const name of readdirSync(this.pathOf(id)).filter(isSpent)) rmSync(this.pathOf(id, name))
  }

  /** A daemon that was killed while it took a run leaves an order that nobody was promised. */
  removeUnfinishedOrders(): void {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : []
    for (const name of new Set(names).difference(new Set(this.ids())))
      if (ID.test(name)) rmSync(this.pathOf(name), { recursive: true })
  }

  #write(id: string, name: string, value: object): void {
    store(
      this.pathOf(id, name),
      `${JSON.stringify({ version: VERSION, ...value }, null, 2)}\n`,
      'the queued run'
    )
  }

  #read<T>(id: string, name: string, parse: (bytes: Buffer) => T): T {
    try {
      return parse(readFileSync(this.pathOf(id, name)))
    } catch {
      const problem = 'this queued run is damaged, unreadable, or from a newer survseal'
      const hint = 'Delete its folder, and queue it again.'
      throw refusal('damaged-run', problem, hint, { file: this.pathOf(id, name) })
    }
  }
}

function current(stored: unknown): unknown {
  if ((stored as { version?: unknown }).version === VERSION) return stored
  throw new Error('another version')
}
