export interface Place {
  readonly file: string
  /** Counted from 1. */
  readonly line?: number
}

function prefixOf(place: Place | undefined): string {
  if (place === undefined) return ''
  return place.line === undefined ? `${place.file}: ` : `${place.file}, line ${place.line}: `
}

/** Something the user can mend. It is shown without a stack trace, and the command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly problem: string
  readonly hint: string
  readonly place: Place | undefined

  constructor(problem: string, hint: string, place?: Place) {
    super(prefixOf(place) + problem)
    this.problem = problem
    this.hint = hint
    this.place = place
  }

  /** The same error at a place, unless it already names one. */
  at(place: Place): InputError {
    return this.place === undefined ? new InputError(this.problem, this.hint, place) : this
  }
}
