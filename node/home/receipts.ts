/**
 * A manufacturer's receipts: one JSON file for each run under protocol 2, named by the run's id.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../reliability/input-error.ts'
import { documentText, type Receipt, receiptSchema } from '../evidence/documents.ts'
import { store } from './store.ts'

export class Receipts {
  readonly #folder: string

  constructor(folder: string) {
    this.#folder = folder
  }

  runs(): string[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : []
    return names.filter(name => /^[0-9a-f]{32}\.json$/.test(name)).map(name => name.slice(0, 32))
  }

  has(run: string): boolean {
    return existsSync(this.#fileOf(run))
  }

  read(run: string): Receipt {
    const file = this.#fileOf(run)
    try {
      return receiptSchema.parse(JSON.parse(readFileSync(file, 'utf8')))
    } catch {
      throw new InputError(
        'this receipt is damaged, unreadable, or from a newer survseal',
        'Restore it from a backup.',
        { file }
      )
    }
  }

  save(receipt: Receipt): void {
    store(this.#fileOf(receipt.terms.run), documentText(receipt), 'the receipt')
  }

  #fileOf(run: string): string {
    return join(this.#folder, `${run}.json`)
  }
}
