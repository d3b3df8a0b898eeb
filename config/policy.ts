/** The `policy` of node.yaml: what a manufacturer lets its listed designers ask for. */
import * as z from 'zod'
import { MAX_PRECISION } from '../protocol/planning/plan.ts'
import { quote } from './formats/wording.ts'
import { boolean, parseDecimal, refuse, wholeNumber } from './formats/yaml/yaml-values.ts'

export const DEFAULT_POLICY = {
  approval: 'auto' as 'auto' | 'manual',
  bounds: false,
  minProtocol: 1,
  maxTimes: 5000,
  maxComponents: 1000,
  maxPrecision: MAX_PRECISION,
  maxBytes: 50e9,
  runsPerDay: 1000,
  runsAtOnce: 16
}
export type Policy = Readonly<typeof DEFAULT_POLICY & { maxDesigns?: number }>

/** The key that rules out protocol 1, if any does. */
export function whatNeedsProtocol2({ minProtocol, maxDesigns }: Policy): string | undefined {
  if (minProtocol === 2) return 'minProtocol: 2'
  return maxDesigns === undefined ? undefined : `maxDesigns: ${maxDesigns}`
}

const BYTE_UNITS = new Map([
  ['', 1],
  ['b', 1],
  ['kb', 1e3],
  ['mb', 1e6],
  ['gb', 1e9],
  ['tb', 1e12],
  ['kib', 2 ** 10],
  ['mib', 2 ** 20],
  ['gib', 2 ** 30],
  ['tib', 2 ** 40]
])

const byteCount = z.string().transform((text, context) => {
  const [, amount = '', unit = ''] = /^(.*?)\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? []
  const bytes = Math.round((parseDecimal(amount) ?? NaN) * (BYTE_UNITS.get(unit) ?? NaN))
  return Number.isSafeInteger(bytes) && bytes >= 0
    ? bytes
    : refuse(context, `must be a size, not ${quote(text)}`, 'Write it like 500 MB or 20 GB.')
})

const limit = (
  rule: Exclude<keyof typeof DEFAULT_POLICY, 'approval' | 'bounds' | 'minProtocol'>,
  description: string
): z.ZodDefault<z.ZodType<number, string>> =>
  wholeNumber({ min: 0 }).default(DEFAULT_POLICY[rule]).describe(description)

export const policySchema = z
  .strictObject({
    approval: z
      .enum(['auto', 'manual'])
      .default(DEFAULT_POLICY.approval)
      .describe('whether new terms wait for "survseal approve"'),
    bounds: boolean()
      .default(DEFAULT_POLICY.bounds)
      .describe('whether to contribute to a confidence bound'),
    minProtocol: wholeNumber({ min: 1, max: 2 })
      .default(DEFAULT_POLICY.minProtocol)
      .describe(
        '2 refuses a run without locks, which an older node anywhere in the chain would bring about'
      ),
    maxTimes: limit('maxTimes', 'the most times in a run'),
    maxComponents: limit('maxComponents', "the most of this party's components in a design"),
    maxPrecision: limit('maxPrecision', 'the most decimal digits'),
    maxBytes: byteCount
      .default(DEFAULT_POLICY.maxBytes)
      .describe('the most that this node receives and sends in a run, such as 20 GB'),
    maxDesigns: wholeNumber({ min: 0 })
      .optional()
      .describe('the most different designs that one designer may run; needs protocol 2'),
    runsPerDay: limit('runsPerDay', 'the most runs of one designer in 24 hours'),
    runsAtOnce: limit('runsAtOnce', 'the most runs under way, of all designers')
  })
  .default(DEFAULT_POLICY)
