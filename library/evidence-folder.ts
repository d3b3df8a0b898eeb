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
  mkdtempSync,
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
import { RunError } from '../node/run-error.ts'
import { InputError } from '../reliability/input-error.ts'

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`

export class EvidenceFolder implements Disposable {
  readonly #given: string
  readonly #target: string
  readonly #draft: string

  /** Refuses, before a run, a place that could not take `bytes` of evidence after it. */
  constructor(given: string, bytes: number) {
    this.#given = given
    if (given === '')
      throw new InputError('--evidence is empty', 'Name a new folder, such as --evidence evidence.')
    try {
      this.#target = existsSync(given) ? realpathSync(given) : resolve(given)
      this.#checkTarget(bytes)
      this.#draft = mkdtempSync(join(dirname(this.#target), `.${basename(this.#target)}-partial-`))
    } catch (error) {
      if (error instanceof InputError) throw error
      throw this.#refusal(`cannot write here (${causeOf(error)})`)
    }
  }

  [Symbol.dispose](): void {
    rmSync(this.#draft, { recursive: true, force: true })
  }

  readonly keep: EvidenceKeeper = async ({ run, file, bytes }) => {
    this.#writing(() => {
      if (!existsSync(join(this.#draft, run))) mkdirSync(join(this.#draft, run), { mode: 0o700 })
      appendFileSync(join(this.#draft, run, file), bytes, { mode: 0o600 })
    })
  }

  /** `run` is the try that succeeded. */
  finish(run: string): void {
    const whole = join(this.#draft, run)
    this.#writing(() => {
      for (const file of readdirSync(whole)) {
        using cleanup = new DisposableStack()
        fsyncSync(cleanup.adopt(openSync(join(whole, file), 'r+'), closeSync))
      }
      if (existsSync(this.#target)) rmdirSync(this.#target)
      renameSync(whole, this.#target)
    })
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
