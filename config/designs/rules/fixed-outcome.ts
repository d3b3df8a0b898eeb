import type { SolvedDesign } from '../design-structure.ts'
import type { Rule } from '../../rule.ts'

export const fixedOutcome: Rule<SolvedDesign> = {
  code: 'fixed-outcome',
  about: 'The system never fails, or never works, whatever its components do.',
  *check({ fate, structure, files: [file] }) {
    if (fate === true) {
      const cause =
        structure.kind === 'graph' ? 's is linked straight to t' : 'the top event cannot occur'
      const problem = `${cause}, so the system never fails and no component matters`
      yield { place: { file }, problem, hint: `Check the ${structure.kind}.` }
    } else if (fate === false) {
      const problem = 'the system never works, and no component matters'
      yield { place: { file }, problem, hint: 'Check the parts and events whose probability is 1.' }
    }
  }
}
