/**
 * A designer that is the relay, and manufacturers with no port behind it, all on leaping clocks.
 */
import { once } from 'node:events'
import { within } from '../../node/waiting.ts'
import { residentBytes } from '../bench/usage.ts'
import type { Daemon, Daemons } from '../daemons.ts'
import { MINUTE } from './calendar.ts'
import type { Order } from './clock.ts'
import type { Weight } from './memory.ts'

const CLOCK = new URL('./clock.ts', import.meta.url).href
const ANSWER_MS = 30_000
/**
 * A leap ends where a timer this long falls due, so that a renewal comes before the expiry that it
 * is to prevent. Shorter timers fire once at the end of each leap, however often they would have.
 */
const PUNCTUAL_MS = 10 * MINUTE
/** So that timers which were set together share one leap. */
const LEAST_LEAP_MS = MINUTE

export class Fleet {
  readonly #daemons: Daemons
  readonly #skews: readonly number[]
  #began = performance.now()
  #leapt = 0

  constructor(daemons: Daemons, skews: readonly number[]) {
    this.#daemons = daemons
    this.#skews = skews
  }

  /** Simulated milliseconds since the manufacturers connected. */
  get now(): number {
    return performance.now() - this.#began + this.#leapt
  }

  async start(): Promise<void> {
    const { designer, manufacturers } = this.#daemons
    designer.settings.relay = true
    await this.#start(designer)
    // It must come back on the port that it was given.
    designer.settings.listen = [designer.address.replace(/\/p2p\/.*/, '')]
    for (const { settings } of manufacturers) settings.listen = [`${designer.address}/p2p-circuit`]
    await Promise.all(manufacturers.map(async daemon => this.#start(daemon)))
    this.#began = performance.now()
  }

  async restart(daemon: Daemon, signal: NodeJS.Signals): Promise<void> {
    await within(ANSWER_MS, daemon.stop(signal), () => new Error(`${daemon.name} did not stop`))
    if (signal !== 'SIGKILL' && daemon.child?.exitCode !== 0)
      throw new Error(`${daemon.name} did not stop cleanly: ${daemon.stderr}`)
    await this.#start(daemon)
  }

  /** To that time, or to a long timer that falls due before it. */
  async leapTowards(time: number): Promise<void> {
    const waits = await this.#orderAll({ nextOfAtLeast: PUNCTUAL_MS })
    const soonest = Math.min(time - this.now, ...waits.filter(wait => wait !== null))
    const leap = Math.ceil(Math.max(soonest, LEAST_LEAP_MS))
    // All clocks move before any timer fires, or a leap could fall within a renewal.
    await this.#orderAll({ leap })
    this.#leapt += leap
    await this.#orderAll({ fire: true })
  }

  async weigh(daemon: Daemon): Promise<Weight> {
    const live = Number(await order(daemon, { collect: true }))
    return { at: this.now, live, resident: residentBytes(daemon.child?.pid, 'now') }
  }

  async #start(daemon: Daemon): Promise<void> {
    const skew = this.#skews[this.#daemons.all.indexOf(daemon)]
    const started = daemon.start([`${CLOCK}?offset=${skew + this.#leapt}`])
    await within(ANSWER_MS, started, () => new Error(`${daemon.name} did not start`))
  }

  async #orderAll(what: Order): Promise<(number | null)[]> {
    return Promise.all(this.#daemons.all.map(async daemon => order(daemon, what)))
  }
}

async function order(daemon: Daemon, what: Order): Promise<number | null> {
  const { child, name } = daemon
  const failure = (): Error =>
    new Error(`${name} ${daemon.alive ? 'hangs' : 'crashed'}: ${daemon.stderr}`)
  if (child?.connected !== true) throw failure()
  child.send(what)
  const [reply] = (await within(ANSWER_MS, once(child, 'message'), failure)) as [
    { answer: number | null }
  ]
  return reply.answer
}
