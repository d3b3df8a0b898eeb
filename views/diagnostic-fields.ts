import type { Diagnostic } from '../reliability/diagnostic.ts'

export type DiagnosticFields = Omit<Diagnostic, 'affectsCurve'>

/** An entry of `diagnostics`, as JSON and the library give it. */
export function diagnosticFields(diagnostic: Diagnostic): DiagnosticFields {
  const { code, severity, message, place, fix } = diagnostic
  return { code, severity, message, ...(place && { place }), ...(fix && { fix }) }
}
