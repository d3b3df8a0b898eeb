/** The study that is open. It is read again whenever one of its files is saved. */
import { statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isWithin } from '../config/formats/confinement.ts'
import type { StudyDetails, StudyOutline, StudyStep } from '../library/study-view.ts'
import type { Home } from '../node/home/home.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { failureOf } from './failure.ts'
import { type Helpers, Superseded } from './tasks/helpers.ts'

export interface StudyView {
  readonly chainFile: string
  /** The last that could be read, which stays while a file is broken. */
  readonly outline?: StudyOutline
  readonly details?: StudyDetails
  readonly failure?: Diagnostic
  readonly isReading: boolean
}

let lastVersion = 0

function stampOf(file: string): string {
  try {
    const { mtimeMs, size } = statSync(file)
    return `${mtimeMs} ${size}`
  } catch {
    return 'missing'
  }
}

export class OpenStudy {
  readonly chainFile: string
  readonly folder: string
  /** Undefined for a study that the owner named on the command line. */
  readonly confinedTo: readonly string[] | undefined
  view: StudyView
  /** Rises with every change of `view`. */
  version = 0
  /** How much of its table has been worked out. */
  fraction = 0
  readonly #helpers: Helpers
  readonly #stamps = new Map<string, string>()

  constructor(chainFile: string, around: { home: Home; helpers: Helpers }, isConfined: boolean) {
    this.chainFile = resolve(chainFile)
    this.folder = dirname(this.chainFile)
    this.confinedTo = isConfined ? [this.folder, around.home.configFile] : undefined
    this.view = { chainFile: this.chainFile, isReading: true }
    this.#helpers = around.helpers
    this.#watch([this.chainFile])
    this.#read()
  }

  readIfSaved(): void {
    const saved = [...this.#stamps].filter(([file, stamp]) => stampOf(file) !== stamp)
    for (const [file] of saved) this.#stamps.set(file, stampOf(file))
    if (saved.length > 0) this.#read()
  }

  #watch(files: readonly string[]): void {
    const mayLook = (file: string): boolean => !this.confinedTo || isWithin(file, this.folder)
    for (const file of files.filter(mayLook))
      if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file))
  }

  #show(changes: Partial<StudyView>): void {
    this.view = { ...this.view, ...changes }
    this.version = ++lastVersion
  }

  #read(): void {
    this.fraction = 0
    this.#show({ isReading: true, details: undefined, failure: undefined })
    const onStep = (step: StudyStep): void => {
      if ('files' in step) this.#watch(step.files)
      else if ('outline' in step) this.#show(step)
      else this.fraction = step.fraction
    }
    const options = { subject: 'study', onStep, confinedTo: this.confinedTo }
    this.#helpers.perform('viewStudy', [this.chainFile], options).then(
      details => this.#show({ details, isReading: false }),
      (error: unknown) => {
        if (error instanceof Superseded) return
        const failure = failureOf(error)
        if (failure.place !== undefined) this.#watch([failure.place.file])
        this.#show({ failure, isReading: false })
      }
    )
  }
}
