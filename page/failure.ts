import { RunError } from '../node/run-error.ts'
import { type Diagnostic, diagnosticOf } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'

/** An error as the page shows it: like any other diagnostic, and with no stack trace. */
export function failureOf(error: unknown): Diagnostic {
  if (error instanceof InputError) return diagnosticOf(error)
  const problem = error instanceof Error ? error.message : String(error)
  const hint =
    error instanceof RunError ? error.hint : 'This may be a fault in survseal. Please report it.'
  return { code: 'failed', severity: 'error', message: `${problem}.\n${hint}`, affectsCurve: true }
}
