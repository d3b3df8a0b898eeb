/** Runs the owner's `onRequest` program for each request that starts to wait, one at a time. */
import { once } from 'node:events'
import spawn from 'cross-spawn'
import type { NodeConfig } from '../../config/node-config.ts'
import { termsText } from '../manufacturer/terms.ts'
import { peerIn } from '../settings.ts'
import type { Request } from './approvals.ts'
import { errorCode, type Home } from './home.ts'

const LIMIT_SECONDS = 60

export class Notifier {
  /** Why the last request may have gone unannounced. */
  problem: string | undefined
  readonly #home: Home
  readonly #onFailure: (text: string) => void
  readonly #stopping = new AbortController()
  #queue = Promise.resolve()

  constructor(home: Home, onFailure: (text: string) => void) {
    this.#home = home
    this.#onFailure = onFailure
  }

  /** A designer's words reach the program on its input alone, never as arguments. */
  notify(request: Request, { onRequest = [], peers }: NodeConfig): void {
    if (onRequest.length === 0) return
    const designer = peerIn({ peers }, request.terms.designer, 'designer')?.name
    const input = JSON.stringify({ ...request, designer, text: termsText(request.terms, peers) })
    this.#queue = this.#queue.then(async () => {
      const failure = await this.#run(onRequest, `${input}\n`)
      this.problem = failure && `the "onRequest" program ${failure}.`
      if (this.problem !== undefined && !this.#stopping.signal.aborted)
        this.#onFailure(this.problem)
    })
  }

  stop(): void {
    this.#stopping.abort()
  }

  /** Gives how it failed. Its output may hold a mail server's secrets, so it is not kept. */
  async #run([program, ...args]: readonly string[], input: string): Promise<string | undefined> {
    try {
      // Node's own spawn refuses a .bat file, which only cmd.exe can run.
      const child = spawn(program, args, {
        cwd: this.#home.folder,
        stdio: ['pipe', 'ignore', 'ignore'],
        signal: this.#stopping.signal,
        killSignal: 'SIGKILL'
      })
      using _limit = setTimeout(() => child.kill('SIGKILL'), 1000 * LIMIT_SECONDS)
      child.stdin?.on('error', () => {}).end(input)
      const [code] = (await once(child, 'exit')) as [number | null]
      if (code === null) return `was killed, or ran for over ${LIMIT_SECONDS} s`
      return code === 0 ? undefined : `exited with ${code}`
    } catch (error) {
      return (
        `could not be started (${errorCode(error)}). ` +
        `There is no shell, so list it and its arguments as in [mail, -s, Request, it@example.com]`
      )
    }
  }
}
