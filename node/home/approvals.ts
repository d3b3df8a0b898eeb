/**
 * Requests for manual approval, one JSON file each, named by the SHA-256 of its terms. The daemon
 * only creates them and the owner's commands only decide them, so the two need no lock.
 */
import { createHash } from 'node:crypto'
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync
} from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../reliability/input-error.ts'
import { errorCode } from './home.ts'
import type { Terms } from '../manufacturer/terms.ts'

/** Version 2 adds a confidence. Terms without one keep their version and their id. */
const versionOf = ({ confidence }: Terms): number => (confidence === undefined ? 1 : 2)
export const MAX_PENDING = 100
export const SHORT_ID = 8

export interface Request {
  readonly id: string
  readonly state: 'pending' | 'approved' | 'rejected'
  readonly asked: string
  readonly terms: Terms
}

export function idOfTerms(terms: Terms): string {
  const { designer, types, times, unit, precision, previous, next, confidence } = terms
  const counts = types.map(({ name, count }) => [name, count])
  const bound = confidence === undefined ? [] : [confidence]
  const text = JSON.stringify([designer, counts, times, unit, precision, previous, next, ...bound])
  return createHash('sha256').update(text).digest('hex')
}

export class Approvals {
  readonly #folder: string

  constructor(folder: string) {
    this.#folder = folder
  }

  find(terms: Terms): Request | undefined {
    const id = idOfTerms(terms)
    return existsSync(this.#fileOf(id)) ? this.#read(id) : undefined
  }

  /** False if the designer has too many waiting already. */
  add(terms: Terms): boolean {
    const pending = this.list().filter(
      request => request.state === 'pending' && request.terms.designer === terms.designer
    )
    if (pending.length >= MAX_PENDING) return false
    this.save({ id: idOfTerms(terms), state: 'pending', asked: new Date().toISOString(), terms })
    return true
  }

  /** Oldest first. */
  list(): Request[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : []
    return names
      .filter(name => /^[0-9a-f]{64}\.json$/.test(name))
      .map(name => this.#read(name.slice(0, 64)))
      .sort((one, other) => one.asked.localeCompare(other.asked))
  }

  save({ id, ...request }: Request): void {
    const file = this.#fileOf(id)
    const draft = `${file}.${process.pid}.tmp`
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 })
      const text = `${JSON.stringify({ version: versionOf(request.terms), ...request })}\n`
      writeFileSync(draft, text, { mode: 0o600, flush: true })
      renameSync(draft, file)
    } catch (error) {
      throw new InputError(
        `cannot write the request (${errorCode(error)})`,
        'Free some disk space, or run survseal as the user who owns the folder.',
        { file }
      )
    }
  }

  #fileOf(id: string): string {
    return join(this.#folder, `${id}.json`)
  }

  #read(id: string): Request {
    try {
      const text = readFileSync(this.#fileOf(id), 'utf8')
      const { version, state, asked, terms } = JSON.parse(text) as Request & { version: number }
      const knownState = ['pending', 'approved', 'rejected'].includes(state)
      if (version === versionOf(terms) && idOfTerms(terms) === id && knownState)
        return { id, state, asked: String(asked), terms }
    } catch {
      // Reported below, like any other damage.
    }
    throw new InputError(
      'this request is damaged, unreadable, or from a newer survseal',
      'Delete the file. The designer can then ask again.',
      { file: this.#fileOf(id) }
    )
  }
}
