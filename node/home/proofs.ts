/** A manufacturer's proofs: a folder for each run, for its owner alone, until it expires. */
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statfsSync,
  statSync
} from 'node:fs'
import { open } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { documentText } from '../evidence/documents.ts'
import { PROOF, type Proof } from '../evidence/proof.ts'

const DRAFT = '.partial-'
/** For the data as read, and for the log and receipts, which must never find the disk full. */
const SPARE_BYTES = 64 * 2 ** 20

export interface KeptProof {
  readonly run: string
  readonly folder: string
  readonly until: string
  readonly bytes: number
}

/** A proof while its run is under way. It is deleted unless it is finished. */
export class ProofDraft implements Disposable {
  readonly #folder: string
  readonly #target: string
  readonly #onEnd: () => void

  constructor(parent: string, run: string, onEnd: () => void) {
    this.#folder = join(parent, DRAFT + run)
    this.#target = join(parent, run)
    this.#onEnd = onEnd
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 })
  }

  [Symbol.dispose](): void {
    rmSync(this.#folder, { recursive: true, force: true })
    this.#onEnd()
  }

  add(file: string, content: string | Uint8Array): void {
    appendFileSync(join(this.#folder, file), content, { mode: 0o600 })
  }

  /** The seed comes last, so that it is never on the disk before its run has ended. */
  async finish(proof: Proof): Promise<void> {
    this.add(PROOF, documentText(proof))
    for (const file of readdirSync(this.#folder)) {
      await using handle = await open(join(this.#folder, file), 'r+')
      await handle.sync()
    }
    renameSync(this.#folder, this.#target)
  }
}

export class Proofs {
  readonly #folder: string
  /** By run, the bytes that each proof under way will come to. */
  readonly #promised = new Map<string, number>()

  constructor(folder: string) {
    this.#folder = folder
  }

  hasRoomFor(bytes: number): boolean {
    const { bavail, bsize } = statfsSync(
      existsSync(this.#folder) ? this.#folder : dirname(this.#folder)
    )
    return (
      bavail * bsize >=
      this.#promised.values().reduce((sum, more) => sum + more, bytes + SPARE_BYTES)
    )
  }

  begin(run: string, bytes: number): ProofDraft {
    const draft = new ProofDraft(this.#folder, run, () => this.#promised.delete(run))
    this.#promised.set(run, bytes)
    return draft
  }

  /** Deletes those that have expired, and gives the rest. A damaged one is left for its owner. */
  unexpired(): KeptProof[] {
    return this.#names()
      .filter(name => /^[0-9a-f]{32}$/.test(name))
      .flatMap(run => {
        const folder = join(this.#folder, run)
        try {
          const { until } = JSON.parse(readFileSync(join(folder, PROOF), 'utf8')) as Proof
          if (Date.parse(until) <= Date.now()) rmSync(folder, { recursive: true })
          const sizes = readdirSync(folder).map(file => statSync(join(folder, file)).size)
          return { run, folder, until, bytes: sizes.reduce((sum, size) => sum + size) }
        } catch {
          return []
        }
      })
  }

  /** Only the home's node calls this, as it starts. */
  removeDrafts(): void {
    for (const name of this.#names().filter(name => name.startsWith(DRAFT)))
      rmSync(join(this.#folder, name), { recursive: true, force: true })
  }

  #names(): string[] {
    try {
      return readdirSync(this.#folder)
    } catch {
      // There are none yet, or the status says what is wrong with the folder.
      return []
    }
  }
}
