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

/**
 * Everything that stands in the way at once, so that the user need not find it one run at a time.
 */
export function combineErrors(errors: readonly RunError[]): RunError {
  const outcome = errors.some(error => error.outcome === 'refused') ? 'refused' : 'failed'
  const { remedy } = errors[0]
  const shared = errors.every(error => error.remedy === remedy)
  const messages = errors.map(error => error.message)
  const hints = [...new Set(errors.map(error => error.hint))]
  return new RunError(outcome, messages.join('\n'), hints.join('\n'), shared ? remedy : undefined)
}
