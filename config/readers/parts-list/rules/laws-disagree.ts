import type { Rule } from '../../../rule.ts'
import { agree, gap } from '../row-law.ts'
import type { PartRow } from '../types.ts'

const NOTICEABLE_GAP = 0.05

export const lawsDisagree: Rule<PartRow> = {
  code: 'laws-disagree',
  about: 'Two columns of one row, such as a rate and an MTBF, give different laws.',
  *check({ statement }) {
    for (const other of statement.others ?? []) {
      const both = `${statement.from.column.label} and ${other.from.column.label}`
      const hint = 'Correct one of them, or leave it blank.'
      if (!agree(statement, other))
        yield { problem: `${both} give different laws`, hint, refuses: true }
      if (gap(statement, other) > NOTICEABLE_GAP)
        yield { problem: `${both} agree only roughly, and the first is used`, hint }
    }
  }
}
