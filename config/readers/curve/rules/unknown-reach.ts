import type { Rule } from '../../../rule.ts'
import { markIn } from '../reach.ts'
import type { Curve } from '../types.ts'

export const unknownReach: Rule<Curve> = {
  code: 'unknown-reach',
  about: 'A curve that survseal wrote does not say how far the tests behind it went.',
  *check({ rows, reachColumn }) {
    const marks = reachColumn === undefined ? [] : rows.map(row => markIn(row, reachColumn))
    if (!marks.includes('unknown') && !marks.includes('extrapolated or unsupported')) return
    yield {
      problem:
        'the reach of the tests behind this curve is unknown, so it may overstate survival at late times',
      hint: 'Compute it again, once every manufacturer has upgraded survseal.'
    }
  }
}
