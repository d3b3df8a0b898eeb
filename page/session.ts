/** What one start of the page holds: the home's node, uploads, the open study and its run. */
import type { DaemonEvent } from '../node/daemon.ts'
import { type Home, homeAt } from '../node/home/home.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { newToken } from './gate.ts'
import { OpenStudy } from './open-study.ts'
import { PageNode } from './page-node.ts'
import { Helpers } from './tasks/helpers.ts'
import { Uploads } from './uploads.ts'
import type { WatchedRun } from './watched-run.ts'

const TICKET_MS = 30_000

export interface SessionOptions {
  readonly home?: string
  /** A study that the owner names here may be anywhere. The page can open only those in the home. */
  readonly chainFile?: string
  readonly onNodeEvent: (event: DaemonEvent) => void
}

export class Session implements AsyncDisposable {
  readonly home: Home
  readonly node: PageNode
  readonly uploads: Uploads
  readonly helpers = new Helpers()
  readonly quit = Promise.withResolvers<void>()
  study: OpenStudy | undefined
  run: WatchedRun | undefined
  readonly #reports = new Map<string, string>()

  constructor({ home, chainFile, onNodeEvent }: SessionOptions) {
    this.home = homeAt(home)
    this.node = new PageNode(this.home, onNodeEvent)
    this.uploads = new Uploads(this.home.folder)
    if (chainFile !== undefined) this.study = new OpenStudy(chainFile, this, false)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.helpers.stop()
    await this.node.stop()
    this.uploads.remove()
  }

  get openStudy(): OpenStudy {
    if (this.study !== undefined) return this.study
    throw refusal('no-study', 'no study is open', 'Open one under "Design".')
  }

  /** Another tab may have opened another study since this one was shown. */
  studyShown(chainFile: string): OpenStudy {
    if (this.openStudy.chainFile === chainFile) return this.openStudy
    throw refusal('file-changed', 'another study has been opened', 'Look at it under "Design".')
  }

  /** A run starts only from files whose warnings have been shown. */
  studyToRun(chainFile: string): OpenStudy {
    const study = this.studyShown(chainFile)
    study.readIfSaved()
    if (!study.view.isReading) return study
    throw refusal(
      'file-changed',
      'the study has just been saved',
      'Read its checks, and try again.'
    )
  }

  /** A frame cannot send the secret, so each report gets an address that works once. */
  offerReport(report: string): string {
    const path = `/report/${newToken()}`
    this.#reports.set(path, report)
    setTimeout(() => this.#reports.delete(path), TICKET_MS).unref()
    return path
  }

  takeReport(path: string): string | undefined {
    const report = this.#reports.get(path)
    this.#reports.delete(path)
    return report
  }
}
