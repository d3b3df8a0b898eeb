import type { Rule } from '../../../rule.ts'
import { convertRate } from '../../../units.ts'
import { DIMENSIONS, failureKind, namesFailure } from '../headings.ts'
import type { PartRow } from '../types.ts'

/** A part that lasts ten hours is more likely a number in FIT, or per million hours. */
const HIGHEST_LIKELY_RATE_PER_HOUR = 0.1

export const unlikelyValue: Rule<PartRow> = {
  code: 'unlikely-value',
  about: 'A value in a parts list may be in another unit, or mean its opposite.',
  *check({ values, unit, hasSeveralUnits }) {
    for (const { column, amount, mayBeThousands, unit: own } of values) {
      const { parameter, label, name } = column
      if (mayBeThousands)
        yield {
          problem: `the point in ${label} is read as a decimal mark, but could separate thousands`,
          hint: 'Write the number with no separator, or without its last zero.'
        }
      if (parameter === 'probability' && amount > 0.5 && amount < 1 && !namesFailure(name))
        yield {
          problem: `${label} is read as that of failing, and is high`,
          hint: 'If it is, say so in the header.'
        }
      const needsUnit = ['time', 'rate'].includes(DIMENSIONS[parameter]) && amount > 0
      if (own !== undefined || unit === undefined || !needsUnit) continue
      const hint = 'Put its unit in the header.'
      const perHour = parameter === 'rate' ? (convertRate(amount, unit, 'hours') ?? 0) : 0
      // MTTFd is in years by custom, whatever the design's unit.
      const hasCustomaryUnit = parameter === 'mttf' && failureKind(name) !== undefined
      if (perHour >= HIGHEST_LIKELY_RATE_PER_HOUR)
        yield { problem: `the rate in ${label} is very high in ${unit}`, hint }
      else if (hasSeveralUnits || hasCustomaryUnit)
        yield { problem: `${label} states no unit, and is read in ${unit}`, hint }
    }
  }
}
