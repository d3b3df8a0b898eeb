import { chmodSync, chownSync, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs'
import { refusal } from '../../reliability/diagnostic.ts'
import { causeOf } from '../../config/formats/file-cause.ts'

export const stagedName = (file: string): string => `${file}.${process.pid}.tmp`

/**
 * A file's next contents, written beside it. Stage every file before committing any, and a full
 * disk changes none of them.
 */
export class StagedFile implements Disposable {
  readonly draft: string
  readonly #file: string

  /** `like` gives the permissions and the owner to keep. */
  constructor(file: string, text: string, like?: Stats) {
    this.#file = file
    this.draft = stagedName(file)
    this.#attempt(() => {
      writeFileSync(this.draft, text, { mode: like?.mode, flush: true })
      if (like === undefined) return
      chmodSync(this.draft, like.mode)
      if (process.getuid?.() === 0) chownSync(this.draft, like.uid, like.gid)
    })
  }

  commit(): void {
    this.#attempt(() => {
      renameSync(this.draft, this.#file)
    })
  }

  [Symbol.dispose](): void {
    try {
      rmSync(this.draft, { force: true })
    } catch {
      // Where the path is unusable there is no draft, and the first error says why.
    }
  }

  #attempt(step: () => void): void {
    try {
      step()
    } catch (error) {
      this[Symbol.dispose]()
      const problem = `cannot write the file (${causeOf(error)})`
      const hint = 'Check the path, and run the command as a user who may write to its folder.'
      throw refusal('unwritable-file', problem, hint, { file: this.#file })
    }
  }
}
