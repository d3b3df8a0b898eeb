/**
 * How long a silence has lasted. While tables pour in, a peer's few bytes may only be queued behind
 * them on a slow line, so that time counts for less.
 */
import type { Connection } from '@libp2p/interface'
import { follow } from '../waiting.ts'
import { bytesReceivedOn } from './internals.ts'

const MAX_STRETCH = 10
/** The side that calls must name a frozen peer within a minute, even if it tries twice. */
export const CALLER_STRETCH = 2
/** In one tick. Heartbeats come to less. */
const BULK_BYTES = 8 * 1024

let bulkFrames = 0

export function noteBulk(): void {
  bulkFrames++
}

export interface Awaited {
  /** The connection that the answer will come on. Bulk there, relayed too, is a sign of life. */
  readonly on?: Connection
  /** How many times longer to wait while this node's links carry tables. */
  readonly stretch?: number
}

/** Counted in ticks, so that a pause of this process is not blamed on a peer. */
export class Silence {
  readonly #received: () => number
  readonly #stretch: number
  #ticks = 0
  #sinceSignOfLife = 0
  #seenFrames = bulkFrames
  #seenBytes: number

  constructor({ on, stretch = MAX_STRETCH }: Awaited) {
    this.#received = () => (on === undefined ? 0 : bytesReceivedOn(on))
    this.#stretch = stretch
    this.#seenBytes = this.#received()
  }

  /** Gives its length. */
  tick(): number {
    this.#ticks++
    this.#sinceSignOfLife += this.#seenFrames === bulkFrames ? 1 : 1 / this.#stretch
    if (this.#received() - this.#seenBytes >= BULK_BYTES) this.#sinceSignOfLife = 0
    this.#seenFrames = bulkFrames
    this.#seenBytes = this.#received()
    return Math.max(this.#sinceSignOfLife, this.#ticks / MAX_STRETCH)
  }

  end(): void {
    this.#ticks = 0
    this.#sinceSignOfLife = 0
  }
}

export interface Patience extends Disposable {
  /** Aborts when the patience has run out, or with the caller's signal. */
  readonly signal: AbortSignal
  readonly ranOut: () => boolean
  /** Starts the wait again, for the next step. */
  readonly renew: () => void
}

export function patience(seconds: number, cancelled: AbortSignal, awaited: Awaited = {}): Patience {
  const ended = new AbortController()
  const silence = new Silence(awaited)
  const timer = setInterval(() => {
    if (silence.tick() >= seconds) ended.abort(new DOMException('no answer', 'TimeoutError'))
  }, 1000)
  const following = follow(cancelled, ended)
  return {
    signal: ended.signal,
    ranOut: () => ended.signal.aborted && !cancelled.aborted,
    renew: () => silence.end(),
    [Symbol.dispose]: () => {
      clearInterval(timer)
      following[Symbol.dispose]()
    }
  }
}
