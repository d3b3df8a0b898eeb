/** A ring buffer, so that unread data take the same memory however a peer cuts them into frames. */
export class ByteQueue {
  length = 0
  readonly #capacity: number
  readonly #bytes: Uint8Array
  #start = 0

  constructor(capacity: number) {
    this.#capacity = capacity
    this.#bytes = Buffer.allocUnsafeSlow(capacity)
  }

  /** The caller sees to it that they fit. */
  put(bytes: Uint8Array): void {
    const end = (this.#start + this.length) % this.#capacity
    const beforeWrap = Math.min(bytes.length, this.#capacity - end)
    this.#bytes.set(bytes.subarray(0, beforeWrap), end)
    this.#bytes.set(bytes.subarray(beforeWrap), 0)
    this.length += bytes.length
  }

  /** Moves some bytes into the target, and says how many. */
  take(target: Uint8Array): number {
    const count = Math.min(target.length, this.length, this.#capacity - this.#start)
    target.set(this.#bytes.subarray(this.#start, this.#start + count))
    this.length -= count
    this.#start = this.length === 0 ? 0 : (this.#start + count) % this.#capacity
    return count
  }
}
