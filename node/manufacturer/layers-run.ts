/** A manufacturer's side of one run in layers. Its only link is the one to the designer. */
import type { PrivateKey } from '@libp2p/interface'
import type { Seed } from '../../protocol/kinds.ts'
import type { LayersManufacturer } from '../../protocol/layers/manufacturer.ts'
import { KEY_SHARE_BYTES, layersTraffic, type Turn, turnsOf } from '../../protocol/layers/plan.ts'
import type { LayersInvitation } from '../../protocol/wire/invitations.ts'
import { type FailureReason, keySignatures } from '../../protocol/wire/messages.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { weightCounts, weightsOf } from '../../reliability/layered/weighing.ts'
import type { Part } from '../evidence/documents.ts'
import { isKeyShareSigned, signKeyShare } from '../evidence/key-share.ts'
import { canonicalHash } from '../evidence/signing.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import type { Remote, Workers } from '../threads/workers.ts'
import { follow, orAbort } from '../waiting.ts'
import { abortOnStall, type AcceptedRun, awaitStart, type Hooks, Stall } from './accepted-run.ts'
import type { Admission } from './admission.ts'

export class LayersRun implements AcceptedRun {
  fraction = 0
  readonly #session: Link
  readonly #invitation: LayersInvitation
  readonly #admission: Admission
  readonly #identity: PrivateKey
  readonly #party: Remote<LayersManufacturer>
  /** The reason to report if the designer's data are faulty at this point of the run. */
  #reading: 'bad-signature' | 'bad-key' | 'bad-round' = 'bad-signature'

  /** Builds its SEAL contexts at once, while the other manufacturers are still answering. */
  constructor(
    session: Link,
    invitation: LayersInvitation,
    admission: Admission,
    { workers, identity, seed }: { workers: Workers; identity: PrivateKey; seed: Seed }
  ) {
    this.#session = session
    this.#invitation = invitation
    this.#admission = admission
    this.#identity = identity
    const { plan, place, types } = invitation
    const weights = weightsOf(types, admission.survivors)
    this.#party = workers.create('layersManufacturer', plan, plan.manufacturers[place], weights, {
      seed
    })
  }

  [Symbol.dispose](): void {
    this.#party[Symbol.dispose]()
  }

  async perform(
    _: Network,
    idleMinutes: number,
    stopping: AbortSignal,
    hooks: Hooks
  ): Promise<void> {
    // However the run ends, the key is forgotten at once.
    using _party = this.#party
    const ended = new AbortController()
    using _link = follow(this.#session.signal, ended)
    using _watch = abortOnStall(() => [this.#session], idleMinutes, ended)
    await orAbort(orAbort(this.#work(hooks), ended.signal), stopping)
  }

  get part(): Part {
    const { read, written } = this.#session.hashes
    return {
      plan: canonicalHash('plan', this.#invitation.plan),
      methods: this.#admission.statements,
      fromDesigner: read,
      toDesigner: written,
      fromPrevious: null,
      toNext: null
    }
  }

  reasonFor(error: unknown): FailureReason {
    if (error instanceof Stall) return 'stalled'
    if (error instanceof ProtocolError) return this.#reading
    if (!(error instanceof LinkError)) return 'internal'
    return error.fault === 'malformed' ? this.#reading : 'link-in'
  }

  async #work({ onStart }: Hooks): Promise<void> {
    const session = this.#session
    const { run, plan, place, types } = this.#invitation
    const counts = weightCounts(types)
    const { reads, writes } = layersTraffic(plan, counts)
    session.expect(reads)
    await onStart(await awaitStart(session, this.#invitation))
    for (const turn of turnsOf(plan, counts)) {
      const written = await this.#party.call('takeTurn', await this.#inputOf(turn))
      await session.write(written)
      this.fraction += written.length / writes
      if (turn.step !== 'key share') continue
      const signature = await signKeyShare(this.#identity, { run, plan, place, share: written })
      session.send({ kind: 'key', signature })
    }
    session.send({ kind: 'done', linkBytes: 0 })
  }

  async #inputOf({ step, reads }: Turn): Promise<Uint8Array> {
    if (reads === 0) return new Uint8Array()
    this.#reading = step === 'relinearisation key' ? 'bad-key' : 'bad-round'
    return step === 'relinearisation key' ? this.#readKeyShares(reads) : this.#session.read(reads)
  }

  /** Without the signatures, the designer could put shares of its own in place of the others'. */
  async #readKeyShares(bytes: number): Promise<Uint8Array> {
    const { run, plan } = this.#invitation
    const { signatures } = await this.#session.receive(keySignatures)
    const shares = await this.#session.read(bytes)
    for (const place of plan.manufacturers.keys()) {
      const share = shares.subarray(place * KEY_SHARE_BYTES, (place + 1) * KEY_SHARE_BYTES)
      if (!(await isKeyShareSigned({ run, plan, place, share }, signatures.at(place) ?? '')))
        throw new ProtocolError('a share of the joint key is not as its manufacturer signed it')
    }
    return shares
  }
}
