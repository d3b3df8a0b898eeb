/** A manufacturer in layers. It takes each of its turns once, in the plan's order, and then forgets its key. */
import type { SurvivorCounts } from '../../reliability/component.ts'
import type { KeyShare, KeyShares, RoundChallenge, Seed } from '../kinds.ts'
import { Randomness, type Stream } from '../randomness.ts'
import { ckks } from './ckks.ts'
import type { Encryptor } from '../seal/seal.ts'
import { ProtocolError } from '../wire/protocol-error.ts'
import { encryptWeight, relinearisationShare } from './contribute.ts'
import { joinKeys, OwnKeys } from './keys.ts'
import { KEY_SHARE_BYTES, type LayersPlan, SLOTS, type Turn, turnsOf } from './plan.ts'
import { type Answerer, finish, refresh } from './refresh.ts'

export const countsIn = (types: readonly SurvivorCounts[]): number[] =>
  types.map(([row]) => row.length - 1)

/** Names the turn's own random stream. */
export function turnPurpose(turn: Turn): string {
  if (turn.step === 'weight') return `weight ${turn.batch} ${turn.type} ${turn.working}`
  return 'round' in turn ? `answer ${turn.batch} ${turn.round}` : turn.step
}

export class LayersManufacturer implements Disposable {
  readonly #plan: LayersPlan
  readonly #place: number
  readonly #types: readonly SurvivorCounts[]
  readonly #turns: Turn[]
  readonly #randomness: Randomness
  readonly #keys: OwnKeys
  readonly #cleanup = new DisposableStack()
  #ownShare: KeyShare | undefined
  #joint: { readonly encryptor: Encryptor; readonly answerer: Answerer } | undefined

  constructor(
    plan: LayersPlan,
    id: string,
    types: readonly SurvivorCounts[],
    { seed }: { seed: Seed }
  ) {
    this.#plan = plan
    this.#place = plan.manufacturers.indexOf(id)
    this.#types = types
    this.#turns = [...turnsOf(plan, countsIn(types))].reverse()
    this.#randomness = this.#cleanup.use(new Randomness(seed))
    // Building the ring draws samples too, which must not come from a stream.
    ckks()
    this.#keys = this.#cleanup.use(this.#randomness.drawing('keys', stream => new OwnKeys(stream)))
  }

  [Symbol.dispose](): void {
    this.#turns.length = 0
    this.#cleanup.dispose()
  }

  /** Eight answers to one round would give the key away, so any fault ends the run for good. */
  takeTurn(input: Uint8Array): Uint8Array {
    const turn = this.#turns.pop()
    if (turn === undefined) throw new ProtocolError('every round has been answered')
    try {
      if (input.length !== turn.reads) throw new ProtocolError('a message has the wrong length')
      return this.#randomness.drawing(turnPurpose(turn), stream =>
        this.#perform(turn, input, stream)
      )
    } catch (error) {
      this.#turns.length = 0
      throw error
    } finally {
      if (this.#turns.length === 0) this.#cleanup.dispose()
    }
  }

  #perform(turn: Turn, input: Uint8Array, stream: Stream): Uint8Array {
    if (turn.step === 'key share') return (this.#ownShare = this.#keys.share(this.#plan)).slice()
    if (this.#joint === undefined) return this.#join(input as KeyShares)
    const { encryptor, answerer } = this.#joint
    if (turn.step === 'weight') {
      const rows = this.#types[turn.type].slice(turn.batch * SLOTS, (turn.batch + 1) * SLOTS)
      return encryptWeight(
        encryptor,
        rows.map(row => row[turn.working])
      )
    }
    if (!('round' in turn)) throw new Error('the keys are joined once')
    return (turn.step === 'finish' ? finish : refresh)(
      answerer,
      turn,
      input as RoundChallenge,
      stream
    )
  }

  #join(shares: KeyShares): Uint8Array {
    const [plan, place, keys] = [this.#plan, this.#place, this.#keys]
    const inList = shares.subarray(place * KEY_SHARE_BYTES, (place + 1) * KEY_SHARE_BYTES)
    if (this.#ownShare === undefined || Buffer.compare(inList, this.#ownShare) !== 0)
      throw new ProtocolError("this manufacturer's own key is not part of the joint one")
    const { publicKey, exchangeKeys } = joinKeys(plan, shares)
    const pads = exchangeKeys.flatMap((key, other) => {
      if (other === place) return []
      const secret = this.#cleanup.adopt(keys.secretWith(key), bytes => bytes.fill(0))
      return { secret, sign: other < place ? (1 as const) : (-1 as const) }
    })
    const encryptor = this.#cleanup.use(ckks().encryptorOf(publicKey))
    this.#joint = { encryptor, answerer: { plan, keys, pads } }
    return relinearisationShare(keys, publicKey)
  }
}
