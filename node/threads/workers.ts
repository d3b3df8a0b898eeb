/** SEAL runs in worker threads, so that a node keeps answering while it computes. */
import { availableParallelism } from 'node:os'
import type { Effort } from '../../protocol/planning/cost.ts'
import { collectSoon } from './heap.ts'
import type { Request, Roles } from './seal-thread.ts'
import { Thread } from './thread.ts'

/** Each thread has its own contexts and its own copy of a held table. */
const MAX_THREADS = 8
/** A thread no larger than this is worth keeping for its contexts, whatever it holds. */
const SMALL_BYTES = 160 * 2 ** 20
const MOST_GROWTH = 1.25
const LARGE_IDLE_MS = 600_000

type Methods<T> = {
  [Name in keyof T & string]: T[Name] extends (...args: infer Args) => infer Result
    ? { args: Args; result: Result }
    : never
}

/** An object that lives in a worker. Calls run in the order made. */
export interface Remote<T> extends Disposable {
  call: <Name extends keyof Methods<T>>(
    name: Name,
    ...args: Methods<T>[Name]['args']
  ) => Promise<Methods<T>[Name]['result']>
}

/**
 * SEAL's pool keeps every size that it has allocated, and a thread's memory never shrinks. So an
 * idle thread is retired if other plans have made it grow, or if it is large and goes unused.
 */
class SealThread extends Thread<Request> {
  objects = 0
  retired = false
  #bytesAfterFirstRun: number | undefined
  #idle: NodeJS.Timeout | undefined

  constructor() {
    super('seal-thread')
  }

  take(): void {
    this.objects++
    clearTimeout(this.#idle)
  }

  async release(object: number): Promise<void> {
    this.objects--
    const bytes = (await this.ask({ object, dispose: true })) as number
    if (this.objects > 0) return
    this.#bytesAfterFirstRun ??= bytes
    if (bytes <= SMALL_BYTES) return
    const hasGrown = bytes > MOST_GROWTH * this.#bytesAfterFirstRun
    clearTimeout(this.#idle)
    this.#idle = setTimeout(
      () => {
        this.retired = true
        void this.stop()
      },
      hasGrown ? 0 : LARGE_IDLE_MS
    ).unref()
  }
}

export class Workers {
  readonly #most = Math.min(availableParallelism(), MAX_THREADS)
  #threads = [new SealThread()]
  #nextObject = 0
  #stopped = false

  /** Another thread pays only where its share of the work outweighs building its own contexts. */
  lanesFor(effort: Effort): number {
    return Math.max(1, Math.min(this.#most, Math.floor(effort.workMs / effort.contextMs)))
  }

  /** Starts building the object on the least busy thread. If that fails, so does every call. */
  create<Role extends keyof Roles>(
    role: Role,
    ...args: ConstructorParameters<Roles[Role]>
  ): Remote<InstanceType<Roles[Role]>> {
    if (this.#stopped) throw new Error('the node has stopped')
    const thread = this.#leastBusy()
    const object = this.#nextObject++
    thread.take()
    let failure: unknown
    let disposed = false
    thread.ask({ object, create: role, args }).catch((error: unknown) => {
      failure = error
    })
    return {
      call: async (call, ...args) =>
        thread.ask({ object, call, args }).catch((error: unknown) => {
          throw failure ?? error
        }) as never,
      [Symbol.dispose]: () => {
        if (disposed) return
        disposed = true
        collectSoon()
        thread.release(object).catch(() => {})
      }
    }
  }

  async stop(): Promise<void> {
    this.#stopped = true
    await Promise.all(this.#threads.map(async thread => thread.stop()))
  }

  /** The earliest of equals, as it is the likeliest to have the contexts already. */
  #leastBusy(): SealThread {
    this.#threads = this.#threads.filter(thread => !thread.ended && !thread.retired)
    if (this.#threads.length < this.#most && this.#threads.every(thread => thread.objects > 0))
      this.#threads.push(new SealThread())
    return this.#threads.reduce((best, thread) => (thread.objects < best.objects ? thread : best))
  }
}
