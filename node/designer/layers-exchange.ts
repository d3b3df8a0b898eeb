/** The designer gathers the keys and weights, and then sends one round for each layer. */
import { errorBound } from '../../protocol/fixed-point.ts'
import type { LayersDesigner } from '../../protocol/layers/designer.ts'
import {
  layersBytesByParty,
  type LayersPlan,
  phasesOf,
  type Turn
} from '../../protocol/layers/plan.ts'
import { integersOf } from '../../protocol/layers/program.ts'
import { chancesIn } from '../../protocol/layers/result.ts'
import { newSeed } from '../../protocol/randomness.ts'
import { keyReport, report } from '../../protocol/wire/messages.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import type { Curve } from '../../reliability/curve.ts'
import type { Manifest } from '../evidence/documents.ts'
import { LAYERS, receivedFile, SEED } from '../evidence/files.ts'
import { isKeyShareSigned } from '../evidence/key-share.ts'
import type { Recorder } from '../evidence/recorder.ts'
import type { LayersJob } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Remote } from '../threads/workers.ts'
import type { Exchange, Stage } from './exchange.ts'
import { explainFailure } from './explanations.ts'
import { RoundClock } from './round-clock.ts'

export class LayersExchange implements Exchange {
  clock: RoundClock | undefined
  readonly #job: LayersJob
  readonly #plan: LayersPlan
  readonly #stage: Stage
  readonly #seed = newSeed()
  /** It has a thread of its own, as a busy network thread would show in the timing of heartbeats. */
  readonly #designer: Remote<LayersDesigner>
  /** For each manufacturer. */
  readonly #phases: readonly Turn[][][]
  /** For each hop. */
  readonly #bytes: readonly number[]
  readonly #bytesRead: number[]
  readonly #awaited: Set<number>
  /** By `performance.now()`. */
  #lastArrival = 0

  constructor(job: LayersJob, plan: LayersPlan, stage: Stage) {
    const { counts } = job.shape
    this.#job = job
    this.#plan = plan
    this.#stage = stage
    this.#phases = counts.map(ofOne => phasesOf(plan, ofOne))
    this.#bytes = layersBytesByParty(plan, counts)
    this.#bytesRead = counts.map(() => 0)
    this.#awaited = new Set(counts.keys())
    const secrets = { seed: this.#seed }
    this.#designer = stage.workers.create('layersDesigner', plan, counts, job.program, secrets)
  }

  [Symbol.dispose](): void {
    this.#seed.fill(0)
    this.#designer[Symbol.dispose]()
  }

  async carryOut(links: readonly Link[]): Promise<number> {
    links.forEach((link, hop) => link.expect(this.#bytes[hop + 1]))
    const signatures = await Promise.all(links.map(async (link, hop) => this.#takeKey(link, hop)))
    for (const link of links) link.send({ kind: 'keys', signatures })
    await Promise.all([
      this.#lead(links),
      ...links.map(async (link, hop) => this.#follow(link, hop))
    ])
    this.#bytes.forEach((bytes, hop) => this.#stage.onSent(hop, bytes))
    return 0
  }

  waitedFor(): number[] {
    return [...(this.#awaited.size > 0 ? this.#awaited : this.#phases.keys())]
  }

  async decrypt(): Promise<Omit<Curve, 'times'>> {
    return chancesIn(await this.#designer.call('failure'), errorBound(this.#job.shape))
  }

  async completeEvidence(recorder: Recorder): Promise<Manifest['plan']> {
    await recorder.keep(LAYERS, [new Uint8Array(integersOf(this.#job.program).buffer)])
    await recorder.keep(SEED, [this.#seed.slice()])
    return this.#plan
  }

  /** Gives the manufacturer's signature on its key share. */
  async #takeKey(link: Link, hop: number): Promise<string> {
    const signed = async (): Promise<string> => {
      const message = await link.receive(keyReport)
      if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
      return message.signature
    }
    const [[turn]] = this.#phases[hop]
    const [share, signature] = await Promise.all([this.#take(link, hop, turn), signed()])
    const { run } = this.#stage
    if (!(await isKeyShareSigned({ run, plan: this.#plan, place: hop, share }, signature)))
      throw new LinkError(link, 'malformed', 'it did not sign its share of the key')
    this.#awaited.delete(hop)
    return signature
  }

  async #lead(links: readonly Link[]): Promise<void> {
    const { length } = this.#phases[0]
    for (let phase = 1; phase < length; phase++) {
      const sent = await this.#ask(this.#phases[0][phase][0])
      await Promise.all(
        links.map(async (link, hop) => {
          this.#awaited.add(hop)
          await link.write(sent)
          for (const turn of this.#phases[hop][phase]) await this.#take(link, hop, turn)
          this.#awaited.delete(hop)
        })
      )
      this.#stage.onProgress(0, phase / length)
    }
  }

  async #ask(turn: Turn): Promise<Uint8Array> {
    if (!('round' in turn)) return this.#designer.call('ask', turn)
    if (this.clock === undefined) {
      this.clock = await RoundClock.setBy(async () => this.#designer.call('rehearse'))
      this.#lastArrival = performance.now()
    }
    return this.clock.onTheTick(this.#lastArrival, this.#designer.call('askEvenly', turn))
  }

  async #take(link: Link, hop: number, turn: Turn): Promise<Uint8Array> {
    const written = await link.read(turn.writes)
    this.#lastArrival = performance.now()
    const taking = this.#designer.call('take', hop, turn, written).catch((error: unknown) => {
      throw error instanceof ProtocolError ? new LinkError(link, 'malformed', error.message) : error
    })
    await Promise.all([taking, this.#stage.recorder?.keep(receivedFile(hop), [written])])
    this.#bytesRead[hop] += written.length
    this.#stage.onProgress(hop + 1, this.#bytesRead[hop] / this.#bytes[hop + 1])
    return written
  }

  /** A manufacturer says nothing more until it has done, or has failed. */
  async #follow(link: Link, hop: number): Promise<void> {
    const message = await link.receive(report)
    if (message.kind === 'failed') throw explainFailure(this.#job, hop, message.reason)
    if (message.kind !== 'done') throw new LinkError(link, 'malformed', 'it spoke out of turn')
    link.checkAllCame()
  }
}
