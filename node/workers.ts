/** SEAL runs in worker threads, so that a node keeps answering while it computes. */
import { availableParallelism } from 'node:os'
import { extname } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Effort } from '../protocol/cost.ts'
import { ProtocolError } from '../protocol/protocol-error.ts'
import { collectSoon } from './heap.ts'
import type { Reply, Request, Roles } from './worker-thread.ts'

/** Each thread has its own contexts and its own copy of a held table. */
const MAX_THREADS = 8

type Methods<T> = { [Name in keyof T & string]: T[Name] extends (...args: infer Args) => infer Result ? { args: Args, result: Result } : never }

/** An object that lives in a worker. Calls run in the order made. */
export interface Remote<T> extends Disposable {
  call: <Name extends keyof Methods<T>>(name: Name, ...args: Methods<T>[Name]['args']) => Promise<Methods<T>[Name]['result']>
}

class Thread {
  objects = 0
  ended = false
  readonly #worker = new Worker(new URL(`./worker-thread${extname(import.meta.url)}`, import.meta.url), { execArgv: [] })
  readonly #waiting: PromiseWithResolvers<unknown>[] = []

  constructor () {
    this.#worker.on('message', (reply: Reply) => {
      const waiter = this.#waiting.shift()
      if ('value' in reply) waiter?.resolve(reply.value)
      else waiter?.reject(reply.peersFault ? new ProtocolError(reply.error) : new Error(reply.error))
    })
    this.#worker.on('error', (error: Error) => { this.#end(error) })
    this.#worker.on('exit', () => { this.#end(new Error('the encryption thread stopped')) })
  }

  async ask (request: Request): Promise<unknown> {
    if (this.ended) throw new Error('the encryption thread stopped')
    const waiter = Promise.withResolvers<unknown>()
    this.#worker.postMessage(request)
    this.#waiting.push(waiter)
    return waiter.promise
  }

  async stop (): Promise<void> {
    await this.#worker.terminate()
  }

  #end (error: Error): void {
    this.ended = true
    for (const waiter of this.#waiting.splice(0)) waiter.reject(error)
  }
}

export class Workers {
  readonly #most: number
  #threads = [new Thread()]
  #nextObject = 0

  constructor (most = availableParallelism()) {
    this.#most = Math.min(most, MAX_THREADS)
  }

  /** Another thread pays only where its share of the work outweighs building its own contexts. */
  lanesFor (effort: Effort): number {
    return Math.max(1, Math.min(this.#most, Math.floor(effort.workMs / effort.contextMs)))
  }

  /** Starts building the object on the least busy thread. If that fails, so does every call. */
  create<Role extends keyof Roles> (role: Role, ...args: ConstructorParameters<Roles[Role]>): Remote<InstanceType<Roles[Role]>> {
    const thread = this.#leastBusy()
    const object = this.#nextObject++
    thread.objects++
    let failure: unknown
    thread.ask({ object, create: role, args }).catch((error: unknown) => { failure = error })
    return {
      call: async (call, ...args) => thread.ask({ object, call, args }).catch((error: unknown) => { throw failure ?? error }) as never,
      [Symbol.dispose]: () => {
        thread.objects--
        collectSoon()
        thread.ask({ object, dispose: true }).catch(() => {})
      }
    }
  }

  async stop (): Promise<void> {
    await Promise.all(this.#threads.map(async thread => thread.stop()))
  }

  /** The earliest of equals, as it is the likeliest to have the contexts already. */
  #leastBusy (): Thread {
    this.#threads = this.#threads.filter(thread => !thread.ended)
    if (this.#threads.length < this.#most && this.#threads.every(thread => thread.objects > 0)) this.#threads.push(new Thread())
    return this.#threads.reduce((best, thread) => thread.objects < best.objects ? thread : best)
  }
}
