export interface Place {
  readonly file: string
  /** Counted from 1. */
  readonly line?: number
}

/** Keys to add to the entry that names a file, each in place of any that it has by that name. */
export type Fix = Readonly<Record<string, unknown>>

export function atPlace(place: Place | undefined, text: string): string {
  if (place === undefined) return text
  return `${place.file}${place.line === undefined ? '' : `, line ${place.line}`}: ${text}`
}

/** Something the user can mend. It is shown without a stack trace, and the command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly problem: string
  readonly hint: string
  readonly place: Place | undefined
  /** Names the kind of problem. Unlike the wording, it stays the same from release to release. */
  readonly code: string
  readonly fix: Fix | undefined

  constructor(problem: string, hint: string, place?: Place, code = 'bad-input', fix?: Fix) {
    super(atPlace(place, problem))
    this.problem = problem
    this.hint = hint
    this.place = place
    this.code = code
    this.fix = fix
  }

  /** The same error at a place, unless it already names one. */
  at(place: Place): InputError {
    return this.place === undefined ? this.with({ place }) : this
  }

  /** The same kind of error, for a caller that can word it better or knows its place. */
  with(changes: { problem?: string; hint?: string; place?: Place }): InputError {
    const { problem = this.problem, hint = this.hint, place = this.place } = changes
    return new InputError(problem, hint, place, this.code, this.fix)
  }
}
