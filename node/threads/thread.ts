/** A worker thread that answers requests in the order in which they were made. */
import { extname } from 'node:path'
import { parentPort, Worker } from 'node:worker_threads'
import { fromPortable, type PortableError, toPortable } from '../portable-error.ts'

type Reply = { readonly value: unknown } | { readonly error: PortableError }

const LOADED = 'loaded'

export class Thread<Request> {
  ended = false
  readonly #worker: Worker
  readonly #loaded = Promise.withResolvers<void>()
  readonly #waiting: PromiseWithResolvers<unknown>[] = []

  /** `name` is that of a module in this folder which calls `answerRequests`. */
  constructor(name: string) {
    this.#worker = new Worker(new URL(`./${name}${extname(import.meta.url)}`, import.meta.url), {
      execArgv: []
    })
    this.#worker.on('message', (reply: Reply | typeof LOADED) => {
      if (reply === LOADED) return this.#loaded.resolve()
      const waiter = this.#waiting.shift()
      if ('value' in reply) waiter?.resolve(reply.value)
      else waiter?.reject(fromPortable(reply.error))
    })
    this.#worker.on('error', (error: Error) => {
      this.#end(error)
    })
    this.#worker.on('exit', () => {
      this.#end(new Error('a worker thread stopped'))
    })
  }

  async ask(request: Request): Promise<unknown> {
    if (this.ended) throw new Error('a worker thread stopped')
    const waiter = Promise.withResolvers<unknown>()
    this.#worker.postMessage(request)
    this.#waiting.push(waiter)
    return waiter.promise
  }

  async stop(): Promise<void> {
    // V8 aborts the whole process if a thread is ended just as its top-level await resumes.
    await this.#loaded.promise
    await this.#worker.terminate()
  }

  #end(error: Error): void {
    this.ended = true
    this.#loaded.resolve()
    for (const waiter of this.#waiting.splice(0)) waiter.reject(error)
  }
}

export function answerRequests<Request>(perform: (request: Request) => unknown): void {
  let latest = Promise.resolve()
  const answer = async (request: Request): Promise<void> => {
    try {
      const value = await perform(request)
      parentPort?.postMessage(
        { value } satisfies Reply,
        value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []
      )
    } catch (error) {
      // SEAL throws a WebAssembly.Exception, which is no Error. Its heap may be unsound after that,
      // so the thread ends.
      if (!(error instanceof Error) || error.name === 'RuntimeError') process.exit(1)
      parentPort?.postMessage({ error: toPortable(error) } satisfies Reply)
    }
  }
  setImmediate(() => parentPort?.postMessage(LOADED))
  parentPort?.on('message', (request: Request) => {
    latest = latest.then(async () => answer(request))
  })
}
