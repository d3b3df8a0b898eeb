/** What only the finished curve can show about a study. */
import type { Curve } from '../reliability/curve.ts'
import type { LocalType, Study } from '../config/study.ts'
import { formatNumber } from './number-text.ts'

/** From here on, the common-cause models understate a joint failure by a tenth or more. */
const LARGE_FAILURE = 0.2

/**
 * `made` are the manufacturers' types, where their data are at hand. Otherwise the system's own
 * curve has to stand in for them.
 */
export function curveWarnings(
  { design, own, lawTimes }: Study,
  curve: Curve,
  made: readonly LocalType[] = []
): string[] {
  if (!('groups' in design)) return []
  const failureOf = (members: readonly string[]): readonly number[] => {
    const part = members.map(member => design.parts.get(member)).find(found => found !== undefined)
    if (part !== undefined)
      return lawTimes.map(time => (part.law.constant ? 0 : part.law.at(time).failing))
    const type = [...own, ...made].find(({ name }) =>
      members.some(member => design.types.get(name)?.includes(member))
    )
    if (type === undefined) return curve.failure
    const estimates = type.survivors(1).slice(0, curve.times.length)
    return estimates.map(([failing]) => (type.constant ? 0 : failing))
  }
  const firsts = design.groups
    .map(({ members }) => failureOf(members).findIndex(value => value > LARGE_FAILURE))
    .filter(index => index >= 0)
  if (firsts.length === 0) return []
  const from = formatNumber(curve.times[Math.min(...firsts)])
  return [
    `from time ${from} on, the curve may be optimistic: the models of common causes share out ` +
      "a part's probability of failure, which is accurate only while that is under about " +
      `${LARGE_FAILURE}.`
  ]
}
