/**
 * Requests for manual approval, one JSON file each, named by the SHA-256 of its terms. The daemon
 * only creates them and the owner's commands only decide them, so the two need no lock.
 */
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { canonical } from '../../reliability/service/service.ts'
import { InputError } from '../../reliability/input-error.ts'
import { store } from './store.ts'
import type { Terms } from '../manufacturer/terms.ts'
import { needsProtocol3 } from '../evidence/documents.ts'

/** Version 2 adds a confidence, 3 a design, and 4 all of protocol 3. Terms without keep their version and id. */
function versionOf(terms: Terms): number {
  if (needsProtocol3(terms)) return 4
  if (terms.fingerprint !== undefined) return 3
  return terms.confidence === undefined ? 1 : 2
}

export const MAX_PENDING = 100
export const SHORT_ID = 8

export interface Request {
  readonly id: string
  readonly state: 'pending' | 'approved' | 'rejected'
  readonly asked: string
  readonly terms: Terms
}

export function idOfTerms(terms: Terms): string {
  const { designer, types, times, unit, precision, previous, next, confidence, fingerprint } = terms
  const stated = (all: readonly unknown[]): unknown[] => all.filter(term => term !== undefined)
  const counts = types.map(({ name, count, service, independent }) =>
    stated([name, count, service && canonical(service), independent])
  )
  const added = stated([confidence, fingerprint, terms.proofs, terms.keyHolders])
  const text = JSON.stringify([designer, counts, times, unit, precision, previous, next, ...added])
  return createHash('sha256').update(text).digest('hex')
}

const anyDesign = (terms: Terms): Terms => ({ ...terms, fingerprint: undefined })

export class Approvals {
  readonly #folder: string
  readonly #onAdded: (request: Request) => void

  constructor(folder: string, onAdded: (request: Request) => void = () => {}) {
    this.#onAdded = onAdded
    this.#folder = folder
  }

  /** A request that names no design, as those under protocol 1 do, stands for any. */
  find(terms: Terms): Request | undefined {
    const ids = [terms, anyDesign(terms)].map(idOfTerms)
    const id = ids.find(candidate => existsSync(this.#fileOf(candidate)))
    return id === undefined ? undefined : this.#read(id)
  }

  /** Whether the same terms have been rejected, for whichever design. */
  rejectsAnyDesign(terms: Terms): boolean {
    const id = idOfTerms(anyDesign(terms))
    return this.list().some(
      request => request.state === 'rejected' && idOfTerms(anyDesign(request.terms)) === id
    )
  }

  /** False if the designer has too many waiting already. */
  add(terms: Terms): boolean {
    const pending = this.list().filter(
      request => request.state === 'pending' && request.terms.designer === terms.designer
    )
    if (pending.length >= MAX_PENDING) return false
    const request = {
      id: idOfTerms(terms),
      state: 'pending' as const,
      asked: new Date().toISOString(),
      terms
    }
    this.save(request)
    this.#onAdded(request)
    return true
  }

  /** Oldest first. */
  list(): Request[] {
    return this.#ids()
      .map(id => this.#read(id))
      .sort((one, other) => one.asked.localeCompare(other.asked))
  }

  startingWith(shortId: string): Request | undefined {
    const id = this.#ids().find(whole => whole.startsWith(shortId))
    return id === undefined ? undefined : this.#read(id)
  }

  save({ id, ...request }: Request): void {
    const text = `${JSON.stringify({ version: versionOf(request.terms), ...request })}\n`
    store(this.#fileOf(id), text, 'the request')
  }

  #ids(): string[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : []
    return names.filter(name => /^[0-9a-f]{64}\.json$/.test(name)).map(name => name.slice(0, 64))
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
