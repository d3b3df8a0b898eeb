import { loadDesign } from '../config/designs/design-table.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import type { Signature } from '../reliability/signature.ts'

/** A design's exact survival signature, with the warnings about the design. */
export async function signatureOf(
  designFile: string,
  onProgress?: (fraction: number) => void
): Promise<Signature & { readonly diagnostics: readonly Diagnostic[] }> {
  const { signature, warnings } = await loadDesign(designFile, onProgress)
  return { ...signature, diagnostics: warnings }
}
