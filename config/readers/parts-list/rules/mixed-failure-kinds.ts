import type { Rule } from '../../../rule.ts'
import { say, toIgnore } from '../../../sheets/hints.ts'
import { failureKind } from '../headings.ts'
import type { PartsSheet } from '../types.ts'

export const mixedFailureKinds: Rule<PartsSheet> = {
  code: 'mixed-failure-kinds',
  about: 'A parts list has rates for different kinds of failure, such as λDU and λDD.',
  *check(sheet) {
    const shares = sheet.laws.filter(({ name, cells }) => failureKind(name) && cells.length > 0)
    if (new Set(shares.map(({ name }) => failureKind(name))).size < 2) return
    const [first, ...others] = shares
    yield {
      problem:
        `${shares.map(({ label }) => label).join(' and ')} are for different kinds of failure, ` +
        'and nothing says which of them fail the design',
      hint: say`Ignore those that do not: to keep ${first.label}, write
        ${toIgnore(sheet, ...others)}. If several do, put their sum in one column "Rate".`,
      refuses: true
    }
  }
}
