/** What is said of a user's file, as data. Programs read the code, and people the message. */
import { atPlace, type Fix, InputError, type Place } from './input-error.ts'

export interface Diagnostic {
  /** Names the kind of problem, as in "unused-column". */
  readonly code: string
  readonly severity: 'note' | 'warning' | 'error'
  /** The cause and what to do about it, without the place. */
  readonly message: string
  /** What such a warning means, in a sentence that shows nothing of the file. */
  readonly about?: string
  readonly place?: Place
  readonly fix?: Fix
  /** Whether the curve may be wrong because of it, so that whoever relies on it must be told. */
  readonly affectsCurve: boolean
}

export function warning(code: string, message: string, place?: Place, fix?: Fix): Diagnostic {
  return { code, severity: 'warning', message, place, ...(fix && { fix }), affectsCurve: true }
}

export const asNote = (diagnostic: Diagnostic): Diagnostic => ({
  ...diagnostic,
  severity: 'note',
  affectsCurve: false
})

export const isWarning = ({ severity }: Diagnostic): boolean => severity === 'warning'

/** The error that refuses a file. */
export function refusal(
  code: string,
  problem: string,
  hint: string,
  place?: Place,
  fix?: Fix
): InputError {
  return new InputError(problem, hint, place, code, fix)
}

export function diagnosticOf({ code, problem, hint, place, fix }: InputError): Diagnostic {
  return { code, severity: 'error', message: `${problem}. ${hint}`, place, fix, affectsCurve: true }
}

/** As a line of a terminal or a log. */
export const diagnosticText = ({ place, message }: Diagnostic): string => atPlace(place, message)
