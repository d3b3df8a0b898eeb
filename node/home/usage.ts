/**
 * What each designer has used of its limits: the runs of the last day, and every design. One JSON
 * file each, apart from the log, so that rotating the log forgets nothing.
 */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { InputError } from '../../reliability/input-error.ts'
import { store } from './store.ts'

const VERSION = 1
const DAY_MS = 24 * 3600 * 1000

const usedSchema = z.strictObject({
  version: z.literal(VERSION),
  /** When each started, by its id. */
  runs: z.record(z.string(), z.iso.datetime()),
  designs: z.array(z.string())
})
type Used = z.infer<typeof usedSchema>

export const isInLastDay = (time: string): boolean => Date.parse(time) > Date.now() - DAY_MS

export class Usage {
  readonly #folder: string | undefined
  readonly #unstored = new Map<string, Used>()

  /** Without a folder, it is forgotten with the process. */
  constructor(folder: string | undefined) {
    this.#folder = folder
  }

  /** Read anew each time, so that its owner can edit or delete the file. */
  of(designer: string): Used {
    const used = this.#read(designer) ?? { version: VERSION, runs: {}, designs: [] }
    const recent = Object.entries(used.runs).filter(([, time]) => isInLastDay(time))
    return { ...used, runs: Object.fromEntries(recent) }
  }

  add(designer: string, runs: Used['runs'], fingerprint?: string): void {
    const before = this.of(designer)
    const designs = new Set(before.designs)
    if (fingerprint !== undefined) designs.add(fingerprint)
    const used = { ...before, runs: { ...before.runs, ...runs }, designs: [...designs] }
    if (this.#folder === undefined) this.#unstored.set(designer, used)
    else
      store(
        join(this.#folder, `${designer}.json`),
        `${JSON.stringify(used, null, 2)}\n`,
        "the count of a designer's runs"
      )
  }

  #read(designer: string): Used | undefined {
    if (this.#folder === undefined) return this.#unstored.get(designer)
    const file = join(this.#folder, `${designer}.json`)
    if (!existsSync(file)) return undefined
    try {
      return usedSchema.parse(JSON.parse(readFileSync(file, 'utf8')))
    } catch {
      throw new InputError(
        "this count of a designer's runs is damaged, unreadable, or from a newer survseal",
        "Restore it from a backup, or delete it to count that designer's runs and designs afresh.",
        { file }
      )
    }
  }
}
