/** Warns where parts fail too often for the models of common causes to be accurate. */
import type { LocalType } from '../config/local-types.ts'
import type { Study } from '../config/study.ts'
import type { Curve } from '../reliability/curve.ts'
import { type Diagnostic, warning } from '../reliability/diagnostic.ts'
import { formatNumber } from '../views/number-text.ts'

/** From here on, the common-cause models understate a joint failure by a tenth or more. */
const LARGE_FAILURE = 0.2

/**
 * For each group of a common cause, the first time at which its members fail too often, or
 * Infinity. It is null where their data are not at hand.
 */
export type CauseLimits = ReadonlyArray<number | null>

const limitOf = (times: readonly number[], failure: readonly number[]): number =>
  times.find((_, index) => failure[index] > LARGE_FAILURE) ?? Infinity

/** `made` are the manufacturers' types, where their data are at hand. */
export function causeLimits(
  { columns, design, own, lawTimes }: Study,
  made: readonly LocalType[]
): CauseLimits {
  if (!('groups' in design)) return []
  return design.groups.map(({ members }) => {
    const part = members.map(member => design.parts.get(member)).find(found => found !== undefined)
    const type = [...own, ...made].find(({ components }) =>
      members.some(member => components?.includes(member))
    )
    if (part?.law.constant ?? type?.constant) return Infinity
    const failure = part ? lawTimes.map(time => part.law.at(time).failing) : type?.failing()
    return failure === undefined ? null : limitOf(columns.times, failure)
  })
}

/** Where a group's limit is unknown, the system's own curve has to stand in for its members'. */
export function commonCauseWarnings(
  limits: CauseLimits,
  { times, failure }: Curve,
  shownTimes: readonly number[]
): Diagnostic[] {
  const first = Math.min(...limits.map(limit => limit ?? limitOf(times, failure)))
  if (first === Infinity) return []
  // The curve may have an average's nodes, which are not for showing.
  const from = formatNumber(shownTimes.find(time => time >= first) ?? Number(first.toPrecision(2)))
  const message =
    `from time ${from} on, the curve may be optimistic: the models of common causes share out ` +
    "a part's probability of failure, which is accurate only while that is under about " +
    `${LARGE_FAILURE}.`
  return [warning('common-cause-inaccurate', message)]
}
