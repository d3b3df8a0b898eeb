import { cellAt } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { isMissing } from '../../../sheets/cells.ts'
import type { PartRow, Statement } from '../types.ts'

const DISTRIBUTION_WORDS: Readonly<Record<Statement['distribution'], RegExp>> = {
  exponential: /^(exp|const|rate|mt[tb]f|fit)/i,
  weibull: /^weibull/i,
  constant: /^(const|fixed|prob|pfd|(on |per )?demand)/i
}

export const otherLaw: Rule<PartRow> = {
  code: 'other-law',
  about: 'A row names another distribution than the one that its values give.',
  *check({ distributions, row, statement: { distribution, from } }) {
    for (const { index, label } of distributions) {
      const cell = cellAt(row, index)
      if (isMissing(cell) || DISTRIBUTION_WORDS[distribution].test(cell)) continue
      if (from.column.parameter === 'scale' && DISTRIBUTION_WORDS.weibull.test(cell)) continue
      const problem = `${label} names another law than the ${distribution} one that the values give`
      const hint =
        'A parts list takes a rate, a probability, or a Weibull shape and scale. ' +
        'For any other law, give the part a type and an entry under "components".'
      yield { problem, hint, refuses: true }
    }
  }
}
