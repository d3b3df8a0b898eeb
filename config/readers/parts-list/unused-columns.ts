// What a parts list passes over may have been meant to change a law, or the design.
import type { Hint } from '../../rule.ts'
import { say, toName } from '../../sheets/hints.ts'
import type { Column } from '../../sheets/sheet.ts'
import { isBeta } from './headings.ts'
import type { PartsSheet } from './types.ts'

const REPAIR = /mttr|mdt|\bmrt\b|repair|down ?time/i
const TEST = /proof.?test|(test|inspection).?(interval|period)|\b(T[1I]|PTI)\b/i
const NO_TIME = /\b(rate|frequency|cost|coverage|units?)\b|%/i

export const ONE_PART_A_ROW =
  'A row is one part with one law. Work what changes that law into its numbers, and write ' +
  'any voting or redundancy, such as 2oo3, in the design.'

export function otherReadings(sheet: PartsSheet, column: Column): Array<Hint | string> {
  const { name } = column
  if (isBeta(name))
    return [
      'A Weibull shape needs a column "eta" or "scale", and a common-cause factor belongs under ' +
        '"commonCause" in the design.'
    ]
  const mayBe = (role: string, pattern: RegExp): boolean =>
    pattern.test(name) && !NO_TIME.test(name) && sheet.declared[role] === undefined
  if (mayBe('proofTest', TEST))
    return [
      say`For parts that are renewed at this interval, write ${toName(sheet, { proofTest: column })}.`
    ]
  if (mayBe('repair', REPAIR))
    return [
      say`For parts that are repaired in this mean time, write ${toName(sheet, { repair: column })}.`
    ]
  return [ONE_PART_A_ROW]
}
