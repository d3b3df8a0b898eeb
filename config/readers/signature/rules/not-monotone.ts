import { rowCount } from '../../../../reliability/signature.ts'
import type { Rule } from '../../../rule.ts'
import { ROUNDING, type SignatureTable } from '../types.ts'

/** Each row is held against the highest of all those below it, so that small falls cannot add up. */
export const notMonotone: Rule<SignatureTable> = {
  code: 'not-monotone',
  about: 'In a signature, more working components give a lower probability.',
  *check({ signature: { counts, working }, lines }) {
    const highest = Int32Array.from(working.keys())
    for (const [type, count] of counts.entries()) {
      const stride = rowCount(counts.slice(type + 1))
      for (let row = 0; row < working.length; row++) {
        const hasOneFewer = Math.floor(row / stride) % (count + 1) > 0
        if (!hasOneFewer || working[highest[row - stride]] <= working[highest[row]]) continue
        highest[row] = highest[row - stride]
        if (working[highest[row]] - working[row] <= ROUNDING) continue
        const problem =
          'the signature is not monotone: this row has more components working than line ' +
          `${lines[highest[row]]}, but a lower probability`
        const hint =
          'Correct one of the two. The table counts working components, not failed ones, ' +
          'and gives the probability that the system works.'
        yield { problem, hint, place: { line: lines[row] }, refuses: true }
      }
    }
  }
}
