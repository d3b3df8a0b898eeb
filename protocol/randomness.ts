/**
 * All of a party's randomness in a run, from one seed, so that an auditor who is given the seed can
 * repeat its steps. Each purpose has a stream of its own, so the order of the work does not matter.
 */
import { createCipheriv, createHmac, randomBytes } from 'node:crypto'
import type { Seed } from './kinds.ts'

export const RUN_SEED_BYTES = 32

/** Gives the stream's next bytes. */
export type Stream = (length: number) => Uint8Array

export const newSeed = (): Seed => new Uint8Array(randomBytes(RUN_SEED_BYTES)) as Seed

/** AES-256 in counter mode, under the HMAC-SHA-256 of the purpose. */
export function streamOf(seed: Uint8Array, purpose: string): Stream {
  const key = createHmac('sha256', seed).update(`survseal stream ${purpose}`).digest()
  const cipher = createCipheriv('aes-256-ctr', key, new Uint8Array(16))
  key.fill(0)
  return length => new Uint8Array(cipher.update(new Uint8Array(length)))
}

/** One thread's streams. To use one twice would let a reader subtract it away. */
export class Randomness implements Disposable {
  #seed: Seed | undefined
  readonly #used = new Set<string>()

  constructor(seed: Seed) {
    this.#seed = seed.slice() as Seed
  }

  [Symbol.dispose](): void {
    this.#seed?.fill(0)
    this.#seed = undefined
  }

  take(purpose: string): Stream {
    if (this.#seed === undefined) throw new Error("the run's seed has been forgotten")
    if (this.#used.has(purpose)) throw new Error('a random stream would have been used twice')
    this.#used.add(purpose)
    return streamOf(this.#seed, purpose)
  }

  /** Does work that takes no turns, in which SEAL's own samples come from the purpose's stream too. */
  drawing<Result>(purpose: string, work: (stream: Stream) => Result): Result {
    const stream = this.take(purpose)
    // SEAL seeds its generator for each sample through this function, and offers no other way in.
    const getRandomValues = (view: Uint8Array): Uint8Array => {
      view.set(stream(view.length))
      return view
    }
    Object.defineProperty(crypto, 'getRandomValues', { value: getRandomValues, configurable: true })
    try {
      return work(stream)
    } finally {
      Reflect.deleteProperty(crypto, 'getRandomValues')
    }
  }
}
