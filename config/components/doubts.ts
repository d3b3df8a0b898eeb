import type { Component } from './inspection.ts'

/** Whether a warning puts the curve itself in doubt, so that the designer must hear of it. */
export function hasDoubts({ warnings, privacyWarning }: Component): boolean {
  return warnings.some(warning => warning !== privacyWarning)
}
