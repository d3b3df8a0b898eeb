import type { Rule } from '../../../rule.ts'
import type { Curve } from '../types.ts'

export const unclearScale: Rule<Curve> = {
  code: 'unclear-scale',
  about: "Nothing says whether a curve's shares are fractions or percentages.",
  *check({ shares }) {
    for (const { column, guess } of shares) {
      if (guess === 'mixed')
        yield {
          problem: `only some values in ${column.label} show a scale such as %, and the others are read as fractions`,
          hint: 'Write them all in the same way.'
        }
      else if (guess !== undefined)
        yield {
          problem: `${column.label} ${guess}, so it is read as percentages`,
          hint: 'If that is right, put (%) in its name.'
        }
    }
  }
}
