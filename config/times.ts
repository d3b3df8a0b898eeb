// The `times` of chain.yaml: a range or a list.
import * as z from 'zod'
import { MAX_TIMES } from '../protocol/planning/plan.ts'
import { isLater } from '../reliability/component.ts'
import { number, refuse, wholeNumber } from './formats/yaml/yaml-file.ts'

const time = number({ min: 0 })

const rangeSchema = z.strictObject({
  from: time,
  to: time,
  count: wholeNumber({ min: 1, max: MAX_TIMES }),
  scale: z
    .enum(['linear', 'log'])
    .optional()
    .describe('with "log", each time is the same multiple of the one before')
})

export const timesSchema = z
  .union([rangeSchema, z.array(time)])
  .transform((times, context) =>
    Array.isArray(times) ? checkList(times, context) : expandRange(times, context)
  )
  .describe('the times of the curve: { from, to, count }, or an ascending list')

function expandRange(
  { from, to, count, scale }: z.output<typeof rangeSchema>,
  context: z.RefinementCtx
): number[] {
  if (count === 1) {
    if (from === to) return [to]
    const hint = 'Raise it, or give the one time as a list, such as [5].'
    return refuse(context, 'is 1, but the range has two ends', hint, ['count'])
  }
  if (to <= from) {
    const hint = 'Raise it, or give a single time as a list, such as [5].'
    return refuse(context, 'must be later than "from"', hint, ['to'])
  }
  if (scale === 'log' && from === 0) {
    const hint = 'Give the earliest time that matters, such as 1.'
    return refuse(context, 'is 0, where a log scale cannot start', hint, ['from'])
  }
  const between = (step: number): number => {
    if (scale !== 'log') return from + ((to - from) * step) / (count - 1)
    // So that the powers of ten among them are exact.
    return Number((from * (to / from) ** (step / (count - 1))).toPrecision(12))
  }
  // Rounding could leave the last time beside `to`, and a lifetime equal to `to` on the wrong side
  // of it.
  const times = Array.from({ length: count }, (_, step) => between(step))
    .with(0, from)
    .with(-1, to)
  if (firstOutOfOrder(times) === -1) return times
  const hint = 'Lower "count", or change "from" and "to".'
  return refuse(context, `cannot be divided into ${count} different times`, hint)
}

function checkList(times: number[], context: z.RefinementCtx): number[] {
  if (times.length === 0) return refuse(context, 'is empty', 'List at least one time.')
  if (times.length > MAX_TIMES)
    return refuse(
      context,
      `has ${times.length} entries, and the most is ${MAX_TIMES}`,
      'List fewer times.'
    )
  const index = firstOutOfOrder(times)
  if (index === -1) return times
  return refuse(
    context,
    `is ${times[index]}, which is not later than the ${times[index - 1]} before it`,
    'List each time once, in ascending order, with a point as the decimal mark.',
    [index]
  )
}

function firstOutOfOrder(times: readonly number[]): number {
  return times.findIndex((value, index) => index > 0 && value <= times[index - 1])
}

/** The mission takes the place of a time that differs from it only by rounding. */
export function withMission(times: readonly number[], mission: number): number[] {
  const others = times.filter(time => isLater(time, mission) || isLater(mission, time))
  return [...others, mission].sort((one, other) => one - other)
}
