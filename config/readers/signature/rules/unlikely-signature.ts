import { rowCount } from '../../../../reliability/signature.ts'
import { quote } from '../../../formats/wording.ts'
import type { Rule } from '../../../rule.ts'
import { ROUNDING, type SignatureTable } from '../types.ts'

export const unlikelySignature: Rule<SignatureTable> = {
  code: 'unlikely-signature',
  about: 'By a signature, the system works with no component, or a type never matters.',
  *check({ signature: { types, counts, working }, lines }) {
    if (working[0] > ROUNDING) {
      const problem = 'the system may work with no component working'
      yield { problem, hint: 'Check this row.', place: { line: lines[0] } }
    }
    for (const [index, type] of types.entries()) {
      const stride = rowCount(counts.slice(index + 1))
      const matters = (value: number, row: number): boolean =>
        Math.floor(row / stride) % (counts[index] + 1) > 0 && value > working[row - stride]
      if (working.some(matters)) continue
      const problem = `type ${quote(type)} never matters: the probability is the same however many of it work`
      yield { problem, hint: 'Check its column.' }
    }
  }
}
