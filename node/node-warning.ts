import { type Diagnostic, warning } from '../reliability/diagnostic.ts'
import type { Place } from '../reliability/input-error.ts'

/** A warning about how a node is set up or is running, which makes no curve wrong. */
export function nodeWarning(code: string, message: string, place?: Place): Diagnostic {
  return { ...warning(code, message, place), affectsCurve: false }
}
