/** A run that did not finish. The command exits with 3 if a peer refused, and otherwise with 1. */
export class RunError extends Error {
  override readonly name = 'RunError'
  readonly outcome: 'failed' | 'refused'
  readonly hint: string
  /** What might help without anyone changing anything here. */
  readonly remedy: 'retry' | 'wait' | undefined

  constructor(
    outcome: RunError['outcome'],
    message: string,
    hint: string,
    remedy?: RunError['remedy']
  ) {
    super(message)
    this.outcome = outcome
    this.hint = hint
    this.remedy = remedy
  }
}

/** Everything that stands in the way at once, so that the user need not find it one run at a time. */
export function combineErrors(errors: readonly RunError[]): RunError {
  const outcome = errors.some(error => error.outcome === 'refused') ? 'refused' : 'failed'
  const remedy = errors.every(error => error.remedy === errors[0].remedy)
    ? errors[0].remedy
    : undefined
  return new RunError(
    outcome,
    errors.map(error => error.message).join('\n'),
    [...new Set(errors.map(error => error.hint))].join('\n'),
    remedy
  )
}
