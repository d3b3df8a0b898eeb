import { type Diagnostic, diagnosticText, warning } from '../reliability/diagnostic.ts'
import type { Place } from '../reliability/input-error.ts'

/** A warning about how a node is set up or is running, which makes no curve wrong. */
export function nodeWarning(code: string, message: string, place?: Place): Diagnostic {
  return { ...warning(code, message, place), affectsCurve: false }
}

const HOUR_MS = 3_600_000
const MOST_REMEMBERED = 1000

/** A peer that keeps asking, as a waiting run does for days, must not fill the owner's journal. */
export function atMostHourly(warn: (diagnostic: Diagnostic) => void): typeof warn {
  const given = new Set<string>()
  return diagnostic => {
    const text = diagnosticText(diagnostic)
    if (given.has(text) || given.size >= MOST_REMEMBERED) return
    given.add(text)
    setTimeout(() => given.delete(text), HOUR_MS).unref()
    warn(diagnostic)
  }
}
