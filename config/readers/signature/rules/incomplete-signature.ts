import { workingInRow } from '../../../../reliability/signature.ts'
import { quote } from '../../../formats/wording.ts'
import type { Rule } from '../../../rule.ts'
import { ROUNDING, type SignatureTable } from '../types.ts'

export const incompleteSignature: Rule<SignatureTable> = {
  code: 'incomplete-signature',
  about: 'A signature lacks rows.',
  *check({ signature: { types, counts, working }, lines }) {
    const missing = lines.indexOf(0)
    if (missing >= 0) {
      const combination = workingInRow(counts, missing)
        .map((count, type) => `${quote(types[type])} = ${count}`)
        .join(', ')
      const absent = lines.filter(line => line === 0).length
      const more = absent > 1 ? `, and lacks ${absent - 1} more` : ''
      yield {
        problem: `the signature is incomplete: it has no row for ${combination}${more}`,
        hint: `Give all ${lines.length} combinations, even those whose probability is 0.`,
        place: { line: missing > 0 ? lines[missing - 1] : lines.find(line => line > 0) },
        refuses: true
      }
    }
    // A table that has lost its last rows can look like a complete one for fewer components.
    if (working[working.length - 1] >= 1 - ROUNDING) return
    yield {
      problem:
        'the signature is incomplete: with every component working, the probability is still below 1',
      hint: 'Check that the last rows are not missing, and correct this one if they are not.',
      place: { line: lines[lines.length - 1] },
      refuses: true
    }
  }
}
