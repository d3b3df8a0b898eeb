/** Hands a run's evidence to its keeper as the run streams, and signs the list of it at the end. */
import { createHash, type Hash } from 'node:crypto'
import type { PrivateKey } from '@libp2p/interface'
import { documentText, versionFor, type Manifest } from './documents.ts'
import { type EvidenceKeeper, MANIFEST } from './files.ts'
import { sign } from './signing.ts'

export class Recorder {
  readonly #run: string
  readonly #keeper: EvidenceKeeper
  readonly #hashes = new Map<string, Hash>()

  constructor(run: string, keeper: EvidenceKeeper) {
    this.#run = run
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

  async finish(
    identity: PrivateKey,
    facts: Omit<Manifest, 'version' | 'files' | 'signature'>
  ): Promise<void> {
    const content = {
      version: versionFor(facts.manufacturers.map(({ attestation }) => attestation)),
      ...facts,
      files: Object.fromEntries(
        this.#hashes.entries().map(([file, hash]) => [file, hash.digest('hex')])
      )
    } as const
    const signature = await sign(identity, 'evidence', content)
    const bytes = Buffer.from(documentText({ ...content, signature }))
    await this.#keeper({ run: this.#run, file: MANIFEST, bytes })
  }
}
