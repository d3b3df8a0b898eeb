/**
 * How long a silence has lasted. While tables pour in, a peer's few bytes may only be queued behind
 * them on a slow line, so that time counts for less.
 */
import { follow } from '../waiting.ts'

const BUSY_SHARE = 0.1

let bulkFrames = 0

export function noteBulk(): void {
  bulkFrames++
}

/** Counted in ticks, so that a pause of this process is not blamed on a peer. */
export class Silence {
  #ticks = 0
  #seen = bulkFrames

  /** Gives its length. */
  tick(): number {
    this.#ticks += this.#seen === bulkFrames ? 1 : BUSY_SHARE
    this.#seen = bulkFrames
    return this.#ticks
  }

  end(): void {
    this.#ticks = 0
  }
}

export interface Patience extends Disposable {
  /** Aborts when the patience has run out, or with the caller's signal. */
  readonly signal: AbortSignal
  readonly ranOut: () => boolean
}

export function patience(seconds: number, cancelled: AbortSignal): Patience {
  const ended = new AbortController()
  const silence = new Silence()
  const timer = setInterval(() => {
    if (silence.tick() >= seconds) ended.abort(new DOMException('no answer', 'TimeoutError'))
  }, 1000)
  const following = follow(cancelled, ended)
  return {
    signal: ended.signal,
    ranOut: () => ended.signal.aborted && !cancelled.aborted,
    [Symbol.dispose]: () => {
      clearInterval(timer)
      following[Symbol.dispose]()
    }
  }
}
