/**
 * What might help without anyone changing anything here, from the quickest to the slowest:
 * another try at once, a party's return, its approval, or a change that only a queue waits for.
 */
const REMEDIES = ['retry', 'later', 'wait', 'queue', undefined] as const

/** A run that did not finish. The command exits with 3 if a peer refused, and otherwise with 1. */
export class RunError extends Error {
  override readonly name = 'RunError'
  readonly outcome: 'failed' | 'refused'
  readonly hint: string
  readonly remedy: (typeof REMEDIES)[number]
  /** The errors that it combines. */
  causes: readonly RunError[] | undefined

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
  const slowest = Math.max(...errors.map(({ remedy }) => REMEDIES.indexOf(remedy)))
  const messages = errors.map(error => error.message)
  const hints = [...new Set(errors.map(error => error.hint))]
  const combined = new RunError(outcome, messages.join('\n'), hints.join('\n'), REMEDIES[slowest])
  combined.causes = errors.flatMap(error => error.causes ?? error)
  return combined
}
