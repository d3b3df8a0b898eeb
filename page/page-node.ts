/** The home's node as the page sees it. The page starts one only if none is running. */
import { existsSync } from 'node:fs'
import { loadNodeConfig } from '../config/node-config.ts'
import { type HomeNode, startHomeNode } from '../library/daemon.ts'
import { type NodeStatus, nodeStatus } from '../library/status.ts'
import type { DaemonEvent } from '../node/daemon.ts'
import { askDaemon, daemonIsUp } from '../node/home/control.ts'
import type { Home } from '../node/home/home.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { failureOf } from './failure.ts'

/** A status probes the disk and any proxy, so it is not asked for as often as the page looks. */
const FRESH_MS = 2000

export interface NodeView {
  readonly isSetUp: boolean
  readonly name?: string
  /** Absent while no node answers. */
  readonly status?: NodeStatus
  /** Whether it stops when the page's program does. */
  readonly isOwn: boolean
  readonly failure?: Diagnostic
}

export class PageNode {
  readonly #home: Home
  readonly #listener: (event: DaemonEvent) => void
  #own: HomeNode | undefined
  #failure: Diagnostic | undefined
  #changes = Promise.resolve()
  #latest: { view: Promise<NodeView>; taken: number } | undefined

  constructor(home: Home, listener: (event: DaemonEvent) => void) {
    this.#home = home
    this.#listener = listener
  }

  /** A node that cannot start must not keep its owner from the page, which says why. */
  async start(): Promise<void> {
    return this.#change(async () => this.#startIfNone())
  }

  async restart(): Promise<void> {
    return this.#change(async () => {
      if (!(await askDaemon(this.#home, 'restart', undefined))) await this.#startIfNone()
    })
  }

  async stop(): Promise<void> {
    return this.#change(async () => this.#own?.stop())
  }

  async view(): Promise<NodeView> {
    if (this.#latest === undefined || performance.now() - this.#latest.taken > FRESH_MS)
      this.#latest = { view: this.#look(), taken: performance.now() }
    return this.#latest.view
  }

  /** For after anything that changes what the node would say. */
  forgetView(): void {
    this.#latest = undefined
  }

  async #startIfNone(): Promise<void> {
    if (!existsSync(this.#home.configFile) || (await daemonIsUp(this.#home))) return
    this.#own = await startHomeNode(this.#home.folder, this.#listener)
  }

  async #change(step: () => Promise<void>): Promise<void> {
    this.#changes = this.#changes.then(async () => {
      this.#failure = await step().then(() => undefined, failureOf)
      this.forgetView()
    })
    return this.#changes
  }

  async #look(): Promise<NodeView> {
    await this.#changes
    const known = { isSetUp: existsSync(this.#home.configFile), isOwn: this.#own !== undefined }
    if (!known.isSetUp) return known
    try {
      if (!(await daemonIsUp(this.#home))) {
        const { name } = loadNodeConfig(this.#home.configFile)
        return { ...known, name, failure: this.#failure }
      }
      const status = await nodeStatus(this.#home.folder)
      return { ...known, name: status.name, status }
    } catch (error) {
      return { ...known, failure: failureOf(error) }
    }
  }
}
