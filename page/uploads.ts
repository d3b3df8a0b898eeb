/** Files that the owner has dropped on the page. They wait in the home until they are used. */
import { randomBytes } from 'node:crypto'
import { createWriteStream, existsSync, mkdirSync, rmSync } from 'node:fs'
import { join, parse, sep } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { causeOf } from '../config/formats/file-cause.ts'
import { MAX_TABLE_BYTES } from '../config/formats/tables/table-file.ts'
import { MEBIBYTE } from '../config/formats/text-file.ts'
import { draftPath, removeStaleDrafts } from '../library/drafts.ts'
import { MAX_BYTES as MAX_DOCUMENT_BYTES } from '../library/enrol/document-files.ts'
import { safeStem } from '../library/enrol/file-names.ts'
import { refusal } from '../reliability/diagnostic.ts'

const PREFIX = '.uploads-'
const ID_LENGTH = 16
const MOST_IN_ALL = 1024 * MEBIBYTE
/** No file of a study may be larger than a table. */
export const LIMITS = { document: MAX_DOCUMENT_BYTES, table: MAX_TABLE_BYTES }

export class Uploads {
  readonly #home: string
  readonly #folder: string
  readonly #files = new Map<string, { readonly path: string; readonly size: number }>()

  constructor(home: string) {
    this.#home = home
    this.#folder = draftPath(home, PREFIX)
  }

  /** A file that is too large is refused before the browser sends any of it. */
  announce(name: string, size: number, kind: keyof typeof LIMITS): string {
    if (size > LIMITS[kind]) {
      const problem = `this file is larger than the limit of ${LIMITS[kind] / MEBIBYTE} MiB`
      throw refusal('too-large', problem, 'Check that it is the right file.', { file: name })
    }
    if (this.#files.values().reduce((sum, file) => sum + file.size, size) > MOST_IN_ALL)
      throw refusal('too-large', 'too many files were dropped here', 'Start survseal again.')
    const id = randomBytes(ID_LENGTH / 2).toString('hex')
    const { name: stem, ext } = parse(name.replace(/[/\\]/g, '_'))
    const safeName = (safeStem(stem) || 'file') + (/^\.\w{1,9}$/.test(ext) ? ext : '')
    this.#files.set(id, { path: join(this.#folder, id, safeName), size })
    return id
  }

  async receive(id: string, length: number, body: Readable): Promise<void> {
    const path = this.pathOf(id)
    if (length !== this.#files.get(id)?.size)
      throw refusal('file-changed', 'the file changed as it was sent', 'Drop it again.')
    try {
      mkdirSync(join(this.#folder, id), { recursive: true, mode: 0o700 })
      removeStaleDrafts(this.#home, PREFIX)
      await pipeline(body, createWriteStream(path, { flags: 'wx', mode: 0o600 }))
    } catch (error) {
      const problem = `cannot keep the file here (${causeOf(error)})`
      const hint = 'Free some disk space, or name another folder with --home.'
      throw refusal('unwritable-file', problem, hint, { file: this.#home })
    }
  }

  pathOf(id: string): string {
    const file = this.#files.get(id)
    if (file !== undefined) return file.path
    throw refusal('missing-file', 'that file is no longer here', 'Drop it on the page again.')
  }

  /** For JSON. The owner knows an upload by its name, and not by where it waits. */
  readonly shorten = (_key: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value
    const [first, ...rest] = value.split(this.#folder + sep)
    return first + rest.map(part => part.slice(ID_LENGTH + 1)).join('')
  }

  remove(): void {
    if (existsSync(this.#folder)) rmSync(this.#folder, { recursive: true, force: true })
  }
}
