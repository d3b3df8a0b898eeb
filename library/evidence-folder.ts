/**
 * The folder of --evidence. It is written under another name beside its place, for its owner alone,
 * and moved there once it is whole.
 */
import {
  appendFileSync,
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statfsSync,
  statSync
} from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { causeOf } from '../config/formats/file-cause.ts'
import type { EvidenceKeeper } from '../node/evidence/files.ts'
import { MANIFEST } from '../node/evidence/files.ts'
import { draftPath, freeName, removeStaleDrafts } from './drafts.ts'
import { RunError } from '../node/run-error.ts'
import { InputError } from '../reliability/input-error.ts'

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`

const targetOf = (given: string): string =>
  existsSync(given) ? realpathSync(given) : resolve(given)

/** Moves sealed evidence into place, unless that has been done. If the place is taken, it goes beside it. */
export function placeEvidence(sealed: string, given: string): void {
  const target = targetOf(given)
  using cleanup = new DisposableStack()
  cleanup.defer(() => rmSync(dirname(sealed), { recursive: true, force: true }))
  if (!existsSync(sealed) && existsSync(join(target, MANIFEST))) return
  try {
    if (existsSync(target)) rmdirSync(target)
    renameSync(sealed, target)
  } catch (error) {
    const instead = join(dirname(target), freeName(dirname(target), basename(target)))
    const problem = `${given}: cannot put the evidence here (${causeOf(error)})`
    if (!existsSync(sealed))
      throw new RunError('failed', problem, 'Its draft has been deleted. Run again.')
    renameSync(sealed, instead)
    throw new RunError('failed', problem, `It is in ${instead} instead.`)
  }
}

export class EvidenceFolder implements Disposable {
  readonly #given: string
  readonly #target: string
  readonly #draft: string
  /** Where a simulation's manufacturers keep their proofs meanwhile, each in a folder of its name. */
  readonly proofsFolder: string

  /** Refuses, before a run, a place that could not take `bytes` of evidence after it. */
  constructor(given: string, bytes: number) {
    this.#given = given
    if (given === '')
      throw new InputError('--evidence is empty', 'Name a new folder, such as --evidence evidence.')
    try {
      this.#target = targetOf(given)
      this.#checkTarget(bytes)
      const [parent, prefix] = [dirname(this.#target), `.${basename(this.#target)}-partial-`]
      removeStaleDrafts(parent, prefix)
      this.#draft = draftPath(parent, prefix)
      this.proofsFolder = draftPath(parent, prefix)
      mkdirSync(this.#draft, { mode: 0o700 })
    } catch (error) {
      if (error instanceof InputError) throw error
      throw this.#refusal(`cannot write here (${causeOf(error)})`)
    }
  }

  [Symbol.dispose](): void {
    for (const draft of [this.#draft, this.proofsFolder])
      rmSync(draft, { recursive: true, force: true })
  }

  readonly keep: EvidenceKeeper = async ({ run, file, bytes }) => {
    this.#writing(() => {
      if (!existsSync(join(this.#draft, run))) {
        // What an earlier try left is of no use.
        rmSync(this.#draft, { recursive: true, force: true })
        mkdirSync(join(this.#draft, run), { recursive: true, mode: 0o700 })
      }
      appendFileSync(join(this.#draft, run, file), bytes, { mode: 0o600 })
    })
  }

  /** `run` is the try that succeeded. */
  finish(run: string): void {
    const whole = this.sealed(run)
    const names = existsSync(this.proofsFolder) ? readdirSync(this.proofsFolder) : []
    this.#writing(() => {
      for (const name of names) {
        mkdirSync(join(whole, 'proofs'), { recursive: true, mode: 0o700 })
        renameSync(join(this.proofsFolder, name, run), join(whole, 'proofs', name))
      }
    })
    placeEvidence(whole, this.#given)
  }

  /** Keeps the evidence of a run that all have signed for, but that gave no curve. Gives the error to report. */
  salvage(error: unknown): unknown {
    const tries = existsSync(this.#draft) ? readdirSync(this.#draft) : []
    const run = tries.find(name => existsSync(join(this.#draft, name, MANIFEST)))
    if (run === undefined || !(error instanceof RunError)) return error
    this.finish(run)
    const kept = `The evidence is in ${this.#given}. An audit with the manufacturers' proofs can show who spoilt the run.`
    return new RunError(error.outcome, error.message, `${error.hint} ${kept}`)
  }

  /** Makes sure that the evidence is on the disk, and says where. */
  sealed(run: string): string {
    const whole = join(this.#draft, run)
    this.#writing(() => {
      for (const file of readdirSync(whole)) {
        using cleanup = new DisposableStack()
        fsyncSync(cleanup.adopt(openSync(join(whole, file), 'r+'), closeSync))
      }
    })
    return whole
  }

  #checkTarget(bytes: number): void {
    const parent = dirname(this.#target)
    mkdirSync(parent, { recursive: true })
    const found = lstatSync(this.#target, { throwIfNoEntry: false })
    if (found?.isDirectory() === false)
      throw this.#refusal('needs a folder here, but this is a file or a broken link')
    if (found !== undefined && readdirSync(this.#target).length > 0)
      throw this.#refusal('never replaces anything, and this folder is not empty')
    if (
      found !== undefined &&
      (found.dev !== statSync(parent).dev || this.#target === process.cwd())
    )
      throw this.#refusal('cannot take the place of the current folder, or of a whole disk')
    const { bavail, bsize } = statfsSync(parent)
    if (bavail * bsize < bytes)
      throw this.#refusal(
        `needs ${megabytes(bytes)}, and this disk has ${megabytes(bavail * bsize)} free`
      )
  }

  #refusal(problem: string): InputError {
    const hint = 'Name a new folder, on a disk that has room and that you may write to.'
    return new InputError(`--evidence ${problem}`, hint, { file: this.#given })
  }

  #writing(write: () => void): void {
    try {
      write()
    } catch (error) {
      throw new RunError(
        'failed',
        `${this.#given}: cannot write the evidence (${causeOf(error)}), so none was kept`,
        'Check that the disk has room and that the folder is still new or empty, and run again.'
      )
    }
  }
}
