/** Hands a run's evidence to its keeper as the run streams, and signs the list of it at the end. */
import { createHash, type Hash } from 'node:crypto'
import type { PrivateKey } from '@libp2p/interface'
import type { DesignerKey } from '../../protocol/kinds.ts'
import type { Plan } from '../../protocol/planning/plan.ts'
import { rowOf } from '../../protocol/seal/seal-format.ts'
import { packed } from '../../protocol/wire/bit-packing.ts'
import { documentText, versionFor, type Manifest } from './documents.ts'
import { type EvidenceKeeper, keyPrimesOf, MANIFEST, SECRET_KEY } from './files.ts'
import { sign } from './signing.ts'

export class Recorder {
  readonly #run: string
  readonly #plan: Plan
  readonly #keeper: EvidenceKeeper
  readonly #hashes = new Map<string, Hash>()

  constructor(run: string, plan: Plan, keeper: EvidenceKeeper) {
    this.#run = run
    this.#plan = plan
    this.#keeper = keeper
  }

  async keep(file: string, pieces: readonly Uint8Array[]): Promise<void> {
    const hash = this.#hashes.get(file) ?? createHash('sha256')
    this.#hashes.set(file, hash)
    for (const bytes of pieces) {
      hash.update(bytes)
      await this.#keeper({ run: this.#run, file, bytes })
    }
  }

  /** The key goes last, so that nothing which a run leaves half written can be opened. */
  async finish(
    identity: PrivateKey,
    secret: DesignerKey,
    facts: Pick<Manifest, 'survseal' | 'simulated' | 'manufacturers' | 'summary'>
  ): Promise<void> {
    const { degree, primes, plainPrimes, layout, axes, levels, repeated } = this.#plan
    const keyPrimes = keyPrimesOf(this.#plan)
    const rows = keyPrimes.map(prime => new BigUint64Array(rowOf(secret, prime).slice().buffer))
    await this.keep(SECRET_KEY, [packed(rows, keyPrimes)])
    for (const row of [...rows.map(row => new Uint8Array(row.buffer)), ...secret.values()])
      row.fill(0)
    const content = {
      version: versionFor(facts.manufacturers.map(({ attestation }) => attestation)),
      ...facts,
      plan: { degree, primes: primes.map(String), plainPrimes, layout, axes, levels, repeated },
      files: Object.fromEntries(
        this.#hashes.entries().map(([file, hash]) => [file, hash.digest('hex')])
      )
    } as const
    const signature = await sign(identity, 'evidence', content)
    const bytes = Buffer.from(documentText({ ...content, signature }))
    await this.#keeper({ run: this.#run, file: MANIFEST, bytes })
  }
}
