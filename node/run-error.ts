/** A run that did not finish. The command exits with 3 if a peer refused, and otherwise with 1. */
export class RunError extends Error {
  override readonly name = 'RunError'
  readonly outcome: 'failed' | 'refused'
  readonly hint: string

  constructor (outcome: RunError['outcome'], message: string, hint: string) {
    super(message)
    this.outcome = outcome
    this.hint = hint
  }
}
