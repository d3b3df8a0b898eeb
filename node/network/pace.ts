/**
 * How much data a link may have on its way. Credit alone lets 4 MiB into the buffers of a slow line,
 * and heartbeats, dials and reservations then wait for minutes behind it. So a link keeps no more
 * on its way than has lately arrived within a short time.
 */
import { MAX_DATA_BYTES } from '../../protocol/wire/frames.ts'

/** The round trip to aim at. It is the longer only on a line that is far away even when empty. */
const AIM_MS = { least: 2000, most: 5000, overQuickest: 1.5 }
const FIRST_BYTES = 16 * 1024
/** Every link gets this on top, so that links which share a line come to equal shares. */
const LEAST_BYTES = 2 * 1024
/** In one round trip. A line may pass a short burst much faster than it can go on. */
const MAX_GROWTH = 4
/** A frame is confirmed only once it is whole, so several must be on their way. */
const FRAMES_ON_THE_WAY = 4

interface Sent {
  /** All the bytes sent up to the end of this frame, and how many of them were on their way. */
  readonly end: number
  readonly onTheWay: number
  readonly at: number
}

export class Pace {
  readonly #unconfirmed: Sent[] = []
  #allowed = FIRST_BYTES
  #quickestMs = Infinity

  get frameBytes(): number {
    const share = Math.floor(this.#allowed / FRAMES_ON_THE_WAY)
    return Math.min(MAX_DATA_BYTES, Math.max(LEAST_BYTES, share))
  }

  hasRoom(onTheWay: number): boolean {
    return onTheWay < this.#allowed
  }

  noteSent(end: number, onTheWay: number, at: number): void {
    this.#unconfirmed.push({ end, onTheWay, at })
  }

  /** `arrived` counts from the link's first byte. */
  noteArrived(arrived: number, now: number): void {
    while (this.#unconfirmed.length > 0 && this.#unconfirmed[0].end <= arrived) {
      const [{ onTheWay, at }] = this.#unconfirmed.splice(0, 1)
      this.#adjust(onTheWay, now - at)
    }
  }

  #adjust(bytes: number, tookMs: number): void {
    this.#quickestMs = Math.min(this.#quickestMs, tookMs)
    const wantedMs = Math.max(AIM_MS.least, AIM_MS.overQuickest * this.#quickestMs)
    const aimMs = Math.min(AIM_MS.most, wantedMs)
    const fitting = LEAST_BYTES + Math.max(0, bytes) * Math.min(MAX_GROWTH, aimMs / tookMs)
    // A few bytes that came quickly show only that there was little to send.
    this.#allowed = tookMs < aimMs ? Math.max(this.#allowed, fitting) : fitting
  }
}
