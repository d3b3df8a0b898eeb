/**
 * Loaded into an otherwise unchanged daemon with --import, as clock.ts?offset=MILLISECONDS. Its
 * clock runs at the real rate, and leaps when the soak says so. The soak leaps only between checks,
 * so a round trip takes no more simulated time than real time. Under a clock that simply ran 10,000
 * times as fast, 30 ms of waiting for a core would use up the 5 minutes that libp2p leaves for
 * renewing a reservation, and a sound node would fail.
 *
 * Timers of 30 s or more follow the leaps, and the result means little without each of these:
 * - a reservation's expiry and its renewal, which is where the release goes wrong;
 * - the minute for which an idle connection is kept, or one circuit would serve every check and no
 *   reservation would be put to use;
 * - limits of a day, which would otherwise hold their memory to the end and look like a leak.
 * Date follows too, as it ages libp2p's peer store and our daily counts.
 *
 * No leap falls within a handshake or a run, so their limits keep real time whatever their length.
 * Heartbeats, the pause before a redial, worker threads and a socket's own idle limit never leap.
 */
import { syncBuiltinESMExports } from 'node:module'
import timers from 'node:timers'
import promisedTimers from 'node:timers/promises'
import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

export type Order =
  /** Moves the clock on by so many milliseconds. */
  | { readonly leap: number }
  /** Fires the timers that are due. */
  | { readonly fire: true }
  /** Answered with the milliseconds until a timer of at least this length is due, or null. */
  | { readonly nextOfAtLeast: number }
  /** Answered with the bytes that are live in the main thread, buffers included. */
  | { readonly collect: true }

interface LongTimer {
  readonly delay: number
  readonly fire: () => void
  due: number
}

const LONG_MS = 30_000
/** Node takes a longer delay for 1 ms, and so it must here. */
const LONGEST_MS = 2 ** 31 - 1
const COLLECTIONS = 3

const real = {
  ...timers,
  now: Date.now,
  uptime: performance.now.bind(performance),
  sleep: promisedTimers.setTimeout,
  timeout: AbortSignal.timeout.bind(AbortSignal)
}
const offset = Number(new URL(import.meta.url).searchParams.get('offset'))
const longTimers = new Map<NodeJS.Timeout, LongTimer>()
let leapt = 0

const isLong = (delay = 0): boolean => delay >= LONG_MS && delay <= LONGEST_MS

Date.now = () => real.now() + offset + leapt
performance.now = () => real.uptime() + leapt
globalThis.Date = new Proxy(Date, {
  construct: (target, args, newTarget) =>
    Reflect.construct(target, args.length === 0 ? [Date.now()] : args, newTarget) as Date
})

/** The timer is a real one, so whatever clears it or lets go of it works as ever. */
function followingLeaps(start: typeof setTimeout | typeof setInterval): unknown {
  return (callback: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) => {
    if (!isLong(delay)) return start(callback, delay, ...args)
    const fire = (): void => {
      entry.due = Date.now() + delay
      if (start === real.setTimeout) real.clearTimeout(timer)
      callback(...args)
    }
    const entry: LongTimer = { delay, fire, due: Date.now() + delay }
    const timer = start(fire, delay)
    longTimers.set(timer, entry)
    return timer
  }
}

for (const holder of [globalThis, timers])
  Object.assign(holder, {
    setTimeout: followingLeaps(real.setTimeout),
    setInterval: followingLeaps(real.setInterval)
  })

promisedTimers.setTimeout = async <T>(
  delay?: number,
  value?: T,
  options: Parameters<typeof real.sleep>[2] = {}
): Promise<T> => {
  if (!isLong(delay)) return real.sleep(delay, value, options)
  const { signal, ref = true } = options
  const woken = Promise.withResolvers<void>()
  const wake = (): void => {
    woken.resolve()
  }
  using timer = setTimeout(wake, delay)
  if (!ref) timer.unref()
  signal?.addEventListener('abort', wake)
  if (signal?.aborted !== true) await woken.promise
  signal?.removeEventListener('abort', wake)
  // Node's own function makes the error for a signal that has aborted.
  return real.sleep(0, value, options)
}
syncBuiltinESMExports()

AbortSignal.timeout = delay => {
  if (!isLong(delay)) return real.timeout(delay)
  const controller = new AbortController()
  setTimeout(() => {
    controller.abort(new DOMException('The operation was aborted due to timeout', 'TimeoutError'))
  }, delay).unref()
  return controller.signal
}

/** Node has no public way to ask this, and several ways to clear a timer. */
const isCleared = (timer: NodeJS.Timeout): boolean =>
  (timer as unknown as { _destroyed: boolean })._destroyed

/** The soonest first. */
function pending(): [NodeJS.Timeout, LongTimer][] {
  for (const timer of longTimers.keys()) if (isCleared(timer)) longTimers.delete(timer)
  return [...longTimers].sort(([, first], [, second]) => first.due - second.due)
}

async function fireDue(): Promise<void> {
  for (const [timer, { due, fire }] of pending()) {
    if (due > Date.now()) return
    if (!isCleared(timer)) fire()
    // As between real timers, promises settle before the next one fires.
    await promisedTimers.setImmediate()
  }
}

function untilNext(leastDelay: number): number | null {
  const next = pending().find(([, { delay }]) => delay >= leastDelay)
  return next === undefined ? null : next[1].due - Date.now()
}

async function liveBytes(): Promise<number> {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc') as () => void
  pending()
  // Finalisers run after one collection, and free more for the next.
  for (let round = 0; round < COLLECTIONS; round++) {
    collect()
    await real.sleep(20)
  }
  const statistics = getHeapStatistics()
  return statistics.used_heap_size + statistics.external_memory
}

async function obey(order: Order): Promise<number | null> {
  if ('nextOfAtLeast' in order) return untilNext(order.nextOfAtLeast)
  if ('collect' in order) return liveBytes()
  if ('leap' in order) leapt += order.leap
  else await fireDue()
  return null
}

process.on('message', (order: Order) => {
  void obey(order).then(answer => process.send?.({ answer }))
})
