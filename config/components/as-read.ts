/** A type's values as they were read, with its method: all that an auditor needs to fit it again. */
import * as z from 'zod'

const family = z.enum(['weibull', 'exponential', 'lognormal', 'gamma'])
const amount = z.number().nonnegative()
const count = z.int().nonnegative()
const share = amount.max(1)
const unit = z.string().optional()
const rises = (values: readonly number[]): boolean =>
  values.every((value, at) => at === 0 || value >= values[at - 1])
const times = z.array(amount).refine(rises)
const areAlikeInLength = (...lists: ReadonlyArray<readonly number[]>): boolean =>
  lists.every(({ length }) => length === lists[0].length)

const test = z
  .strictObject({
    times,
    failed: z.array(count),
    withdrawn: z.array(count),
    intervals: z.array(
      z
        .strictObject({ after: amount, by: amount, failed: count })
        .refine(({ after, by }) => after < by)
    ),
    entries: z.strictObject({ times, units: z.array(count) })
  })
  .refine(({ times, failed, withdrawn }) => areAlikeInLength(times, failed, withdrawn))
  .refine(({ entries }) => areAlikeInLength(entries.times, entries.units))
const tested = { unit, test, isAccelerated: z.boolean() }

const curve = z
  .strictObject({ times, survival: z.array(share), failure: z.array(share) })
  .refine(({ times, survival, failure }) => areAlikeInLength(times, survival, failure))
/** JSON has no number for a reach with no limit. */
const limit = z
  .union([z.number(), z.enum(['Infinity', '-Infinity'])])
  .transform(value => Number(value))

export const asReadSchema = z.union([
  z.strictObject({ unit, probability: share }),
  z.strictObject({
    unit,
    distribution: z.enum([...family.options, 'normal']),
    parameters: z.record(z.string(), z.number())
  }),
  z.strictObject({
    unit,
    curve,
    reach: z.strictObject({ supported: limit, tested: limit }).optional()
  }),
  z.strictObject({
    ...tested,
    smoothing: count,
    prior: z.strictObject({ alpha: amount, beta: amount })
  }),
  z.strictObject({
    ...tested,
    method: family,
    fit: z.literal('mle').optional(),
    shape: amount.optional()
  })
])
export type AsRead = z.infer<typeof asReadSchema>

function asJson(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array)
  return value === Infinity || value === -Infinity ? String(value) : value
}

/** It is made only when it is asked for, as a large test gives megabytes. */
export const asReadText = (values: object) => (): string => `${JSON.stringify(values, asJson)}\n`
