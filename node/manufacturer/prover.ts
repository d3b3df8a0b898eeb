/** A manufacturer's seed for one run, its commitment, and the proof that it may keep. */
import type { PrivateKey } from '@libp2p/interface'
import { newSeed } from '../../protocol/randomness.ts'
import type { Attestation } from '../evidence/documents.ts'
import {
  commitmentOf,
  dataFile,
  FROM_DESIGNER,
  FROM_PREVIOUS,
  sha256Of,
  weightBytes,
  WEIGHTS
} from '../evidence/proof.ts'
import { sign } from '../evidence/signing.ts'
import type { ProofDraft } from '../home/proofs.ts'
import { VERSION } from '../version.ts'
import type { AcceptedRun } from './accepted-run.ts'
import type { Admission } from './admission.ts'

const DAY_MS = 24 * 3600 * 1000

export class Prover implements Disposable {
  /** A run is never resumed, so no seed serves twice. */
  readonly seed = newSeed()
  readonly commitment: string
  readonly #files: Record<string, string>
  readonly #contents: ReadonlyArray<readonly [file: string, content: string | Uint8Array]>
  #draft: ProofDraft | undefined
  #hasEnded = false

  constructor({ data, survivors }: Admission) {
    const weights = weightBytes(survivors)
    const hashes = data.map(({ asReadHash }) => asReadHash)
    this.#files = Object.fromEntries(hashes.map((hash, type) => [dataFile(type), hash]))
    this.#files[WEIGHTS] = sha256Of(weights)
    this.commitment = commitmentOf(this.seed, hashes, this.#files[WEIGHTS])
    const ofData = data.map(({ asRead = '' }, type) => [dataFile(type), asRead] as const)
    this.#contents = [...ofData, [WEIGHTS, weights], [FROM_DESIGNER, ''], [FROM_PREVIOUS, '']]
  }

  [Symbol.dispose](): void {
    this.#hasEnded = true
    this.seed.fill(0)
    this.#draft?.[Symbol.dispose]()
  }

  /** Until this is called, nothing is kept. */
  keepIn(begin: () => ProofDraft): void {
    // The run may have ended while its start was being checked, and nothing would then delete a draft.
    if (this.#hasEnded) return
    const draft = (this.#draft = begin())
    for (const [file, content] of this.#contents) draft.add(file, content)
  }

  readonly keepFromDesigner = (bytes: Uint8Array): void => this.#draft?.add(FROM_DESIGNER, bytes)
  readonly keepFromPrevious = (bytes: Uint8Array): void => this.#draft?.add(FROM_PREVIOUS, bytes)

  async finish(
    identity: PrivateKey,
    { terms, part, signature }: Attestation,
    { signer, signatures = [] }: Pick<AcceptedRun, 'signer' | 'signatures'>,
    days: number
  ): Promise<void> {
    if (this.#draft === undefined) return
    const content = {
      version: 1,
      survseal: VERSION,
      run: terms.run,
      manufacturer: terms.manufacturer,
      statement: signature,
      until: new Date(Date.now() + days * DAY_MS).toISOString(),
      seed: Buffer.from(this.seed).toString('hex'),
      signer: signer ?? null,
      signatures,
      files: {
        ...this.#files,
        [FROM_DESIGNER]: part.fromDesigner,
        [FROM_PREVIOUS]: part.fromPrevious ?? sha256Of('')
      }
    } as const
    await this.#draft.finish({ ...content, signature: await sign(identity, 'proof', content) })
  }
}
