/**
 * A daemon's settings, kept in step with node.yaml and the data files. Whatever is broken keeps its
 * last good state.
 */
import { statSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import { loadNodeConfig, type NodeConfig } from '../../config/node-config.ts'
import { type Diagnostic, diagnosticOf, diagnosticText } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { DataRequest, Loaded } from '../threads/data-thread.ts'
import type { Contribution, Offer } from '../manufacturer/offer.ts'
import type { Settings } from '../settings.ts'
import { Thread } from '../threads/thread.ts'

/**
 * A file that changed more lately than this may be half written, and half a life test can look like
 * a whole one.
 */
const SETTLE_MS = 300

export interface SettingsListener {
  /** Is given a type if it is that type's data that have changed. */
  readonly changed: (type?: string) => void
  readonly problem: (diagnostic: Diagnostic) => void
  readonly warning: (diagnostic: Diagnostic) => void
}

interface HeldOffer extends Offer {
  readonly key: number
  readonly disclosure: string
  readonly warnings: readonly Diagnostic[]
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file)
    return [ino, size, mtimeMs, ctimeMs].join()
  } catch {
    return 'missing'
  }
}

function fileOf(entry: ComponentEntry): string | undefined {
  if ('data' in entry) return entry.data
  return 'curve' in entry ? entry.curve : undefined
}

const entryStamp = (entry: ComponentEntry, file = fileOf(entry)): string =>
  JSON.stringify([{ ...entry, place: null }, file && stampOf(file)])
/** What decides how much of the data a designer can learn. */
const disclosureOf = (entry: ComponentEntry): string =>
  JSON.stringify(['curve' in entry, 'distribution' in entry, entry], ['method', 'fit', 'smoothing'])

function describe(error: unknown): Diagnostic {
  if (error instanceof InputError) return diagnosticOf(error)
  return { code: 'internal-fault', severity: 'error', message: String(error), affectsCurve: true }
}

export class LiveSettings {
  config: NodeConfig
  /** What is broken now: node.yaml under the key null, and the types under their names. */
  readonly problems = new Map<string | null, string>()
  readonly #file: string
  readonly #listener: SettingsListener
  readonly #offers = new Map<string, HeldOffer>()
  readonly #stamps = new Map<string, string>()
  #configStamp: string
  #thread: Thread<DataRequest> | undefined
  #nextKey = 0
  #loading = Promise.resolve()
  #stopped = false

  constructor(file: string, listener: SettingsListener) {
    this.#file = file
    this.#listener = listener
    this.#configStamp = stampOf(file)
    this.config = loadNodeConfig(file)
  }

  /** At the start there is no good state to keep, so anything broken is an error. */
  async start(): Promise<void> {
    for (const [type, entry] of this.config.components) await this.#load(type, entry)
  }

  async stop(): Promise<void> {
    this.#stopped = true
    await this.#thread?.stop()
  }

  /** Reads node.yaml again if it has changed, but not the data files. */
  current(): Settings {
    const stamp = stampOf(this.#file)
    if (stamp !== this.#configStamp) {
      this.#configStamp = stamp
      try {
        this.config = loadNodeConfig(this.#file)
        this.problems.delete(null)
        queueMicrotask(this.#listener.changed)
      } catch (error) {
        this.#report(null, error)
      }
    }
    const { peers, policy, relay, proxy } = this.config
    return { peers, policy, relay, proxy, offers: this.#offers }
  }

  /** Reads node.yaml and the data files again if they have changed. */
  async refreshed(): Promise<Settings> {
    this.#loading = this.#loading.then(async () => this.#loadChanges())
    await this.#loading
    return this.current()
  }

  /** The warnings about the data now on offer. */
  warnings(): { type: string; warning: string; diagnostic: Diagnostic }[] {
    return [...this.#offers].flatMap(([type, { warnings }]) =>
      warnings.map(diagnostic => ({ type, warning: diagnosticText(diagnostic), diagnostic }))
    )
  }

  async #loadChanges(): Promise<void> {
    if (this.#stopped) return
    this.current()
    const { components } = this.config
    if (this.#thread?.ended === true) {
      this.#thread = undefined
      this.#offers.clear()
      for (const type of this.#stamps.keys())
        if (!this.problems.has(type)) this.#stamps.delete(type)
    }
    for (const type of this.#stamps.keys()) {
      if (components.has(type)) continue
      this.#replace(type, undefined)
      this.#stamps.delete(type)
      this.problems.delete(type)
    }
    for (const [type, entry] of components) {
      if (entryStamp(entry) === this.#stamps.get(type)) continue
      try {
        let seen = ''
        while (seen !== entryStamp(entry)) {
          seen = entryStamp(entry)
          await sleep(SETTLE_MS)
        }
        await this.#load(type, entry)
        this.problems.delete(type)
        this.#listener.changed(type)
      } catch (error) {
        if (this.#stopped) return
        // An owner who has just asked for more smoothing must not go on offering less.
        const withdrawn =
          this.#offers.has(type) && this.#offers.get(type)?.disclosure !== disclosureOf(entry)
        if (withdrawn) this.#replace(type, undefined)
        const consequence = this.#offers.has(type) ? '' : ' Until then, the type is not offered.'
        this.#report(type, error, consequence)
      }
    }
  }

  async #load(type: string, entry: ComponentEntry): Promise<void> {
    if (this.#stopped) throw new Error('the node is stopping')
    this.#thread ??= new Thread('data-thread')
    const thread = this.#thread
    const key = this.#nextKey++
    this.#stamps.set(type, entryStamp(entry))
    const described = (await thread.ask({ offer: key, load: entry })) as Loaded
    described.warnings.forEach(this.#listener.warning)
    this.#replace(type, {
      ...described,
      key,
      disclosure: disclosureOf(entry),
      contribute: async (count, columns, isForProof) =>
        (await thread.ask({ offer: key, count, columns, isForProof })) as Contribution
    })
  }

  #replace(type: string, offer: HeldOffer | undefined): void {
    const old = this.#offers.get(type)
    if (old !== undefined) this.#thread?.ask({ offer: old.key, forget: true }).catch(() => {})
    if (offer === undefined) this.#offers.delete(type)
    else this.#offers.set(type, offer)
  }

  #report(what: string | null, error: unknown, consequence = ''): void {
    const cause = describe(error)
    const diagnostic = { ...cause, message: cause.message + consequence }
    this.problems.set(what, diagnosticText(diagnostic))
    this.#listener.problem(diagnostic)
  }
}
