/** The `policy` of node.yaml: what a manufacturer lets its listed designers ask for. */
import * as z from 'zod'
import { MAX_PRECISION } from '../protocol/planning/plan.ts'
import { boolean, number, parsed, parseDecimal, wholeNumber } from './formats/yaml/yaml-values.ts'

const MOST_PROOF_DAYS = 36_500

export const DEFAULT_POLICY = {
  approval: 'auto' as 'auto' | 'manual',
  bounds: false,
  minProtocol: 1,
  neighbours: 'listed' as 'listed' | 'all-listed' | 'any',
  keepProofs: 0,
  layers: false,
  maxTimes: 5000,
  maxComponents: 1000,
  maxPrecision: MAX_PRECISION,
  maxBytes: 50e9,
  runsPerDay: 1000,
  runsAtOnce: 16,
  maxIdleMinutes: 30
}
export type Policy = Readonly<typeof DEFAULT_POLICY & { maxDesigns?: number }>

/** The key that rules out a protocol, if any does. */
export function whatRulesOut(protocol: number, policy: Policy): string | undefined {
  const { minProtocol, neighbours, maxDesigns } = policy
  if (protocol < 3 && neighbours === 'all-listed') return 'neighbours: all-listed'
  if (protocol > 1) return undefined
  if (minProtocol === 2) return 'minProtocol: 2'
  if (neighbours === 'any') return 'neighbours: any'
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

function parseBytes(text: string): number | undefined {
  const [, amount = '', unit = ''] = /^(.*?)\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? []
  const bytes = Math.round((parseDecimal(amount) ?? NaN) * (BYTE_UNITS.get(unit) ?? NaN))
  return Number.isSafeInteger(bytes) && bytes >= 0 ? bytes : undefined
}

const limit = (
  rule: Exclude<keyof typeof DEFAULT_POLICY, 'approval' | keyof OwnPolicy>,
  description: string
): z.ZodDefault<z.ZodType<number, string>> =>
  wholeNumber({ min: 0 }).default(DEFAULT_POLICY[rule]).describe(description)

const bounds = boolean().describe('whether to contribute to a confidence bound')
const minProtocol = wholeNumber({ min: 1, max: 2 }).describe(
  '2 refuses a run without locks, which an older node anywhere in the chain would bring about'
)
const neighbours = z
  .enum(['listed', 'all-listed', 'any'])
  .describe(
    `"any" takes the designer's word for who is next to this node, and "all-listed" needs every link of the chain to be between nodes that list each other`
  )
const keepProofs = number({ min: 0, max: MOST_PROOF_DAYS }).describe(
  'for how many days to keep a proof of each run; 0 keeps none, and refuses runs that ask for one'
)
const layers = boolean().describe(
  'whether to take part in runs in layers, which designs with many secret types need'
)

/** What may differ for one designer, so that agreeing to it changes nothing for the others. */
export const ownPolicySchema = z.strictObject({
  bounds: bounds.optional(),
  minProtocol: minProtocol.optional(),
  neighbours: neighbours.optional(),
  keepProofs: keepProofs.optional(),
  layers: layers.optional()
})
export type OwnPolicy = z.infer<typeof ownPolicySchema>

export const policySchema = z
  .strictObject({
    approval: z
      .enum(['auto', 'manual'])
      .default(DEFAULT_POLICY.approval)
      .describe('whether new terms wait for "survseal approve"'),
    bounds: bounds.default(DEFAULT_POLICY.bounds),
    minProtocol: minProtocol.default(DEFAULT_POLICY.minProtocol),
    neighbours: neighbours.default(DEFAULT_POLICY.neighbours),
    keepProofs: keepProofs.default(DEFAULT_POLICY.keepProofs),
    layers: layers.default(DEFAULT_POLICY.layers),
    maxTimes: limit('maxTimes', 'the most times in a run'),
    maxComponents: limit('maxComponents', "the most of this party's components in a design"),
    maxPrecision: limit('maxPrecision', 'the most decimal digits'),
    maxBytes: parsed(parseBytes, 'must be a size, not', 'Write it like 500 MB or 20 GB.')
      .default(DEFAULT_POLICY.maxBytes)
      .describe('the most that this node receives and sends in a run, such as 20 GB'),
    maxDesigns: wholeNumber({ min: 0 })
      .optional()
      .describe('the most different designs that one designer may run; needs protocol 2'),
    runsPerDay: limit('runsPerDay', 'the most runs of one designer in 24 hours'),
    runsAtOnce: limit('runsAtOnce', 'the most runs under way, of all designers'),
    maxIdleMinutes: number({ above: 0 })
      .default(DEFAULT_POLICY.maxIdleMinutes)
      .describe('how long a run may go on with nothing moving')
  })
  .default(DEFAULT_POLICY)
