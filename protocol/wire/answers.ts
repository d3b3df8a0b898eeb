/** A manufacturer's reply to an invitation, under each protocol. */
import * as z from 'zod'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'
import { MAX_TIMES } from '../planning/plan.ts'
import { hex, label, type Protocol } from './fields.ts'

/** No invitation has more. The designer holds a reply to its own. */
const MAX_TYPES = LAYER_LIMITS.types

const rule = z.enum([
  'maxTimes',
  'maxComponents',
  'maxPrecision',
  'maxBytes',
  'runsPerDay',
  'runsAtOnce'
])
const rule2 = z.enum([...rule.options, 'maxDesigns'])
export type Rule = z.infer<typeof rule2>

const refusal = z.strictObject({
  kind: z.literal('refuse'),
  reason: z.enum([
    'designer',
    'previous',
    'next',
    'designer-in-chain',
    'address',
    'type',
    'type-not-allowed',
    'unit',
    'data',
    'parameters',
    'size',
    'policy',
    'pending',
    'rejected',
    'too-many-requests',
    'next-unreachable',
    'internal'
  ]),
  /** Which of the invitation's types it concerns. */
  type: z
    .int()
    .min(0)
    .max(MAX_TYPES - 1)
    .optional(),
  rule: rule.optional(),
  limit: z.int().nonnegative().optional(),
  /** What the manufacturer's owner knows a pending request as. */
  request: hex(4).optional()
})
const reason2 = refusal.omit({ kind: true }).extend({
  reason: z.enum([...refusal.shape.reason.options, 'bounds']),
  rule: rule2.optional()
})
const reason3 = reason2.extend({
  reason: z.enum([
    ...reason2.shape.reason.options,
    'unusable-service',
    'service-bound',
    'proofs',
    'no-room',
    'layers',
    'key-holder'
  ]),
  /** Which of a plan's manufacturers it concerns. */
  place: z.int().nonnegative().optional()
})
export type Reason = z.infer<typeof reason3>
/** Protocol 2 gives every reason at once. */
const refusal2 = reason2.extend({
  kind: refusal.shape.kind,
  others: z
    .array(reason2)
    .max(4 * MAX_TYPES)
    .optional()
})

const refusal3 = reason3.extend({
  kind: refusal.shape.kind,
  others: z
    .array(reason3)
    .max(4 * MAX_TYPES)
    .optional()
})

const method = z.strictObject({ method: label, smoothing: z.int().nonnegative().optional() })
export type Method = z.infer<typeof method>

export const answer = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('accept'), methods: z.array(method).max(MAX_TYPES) }),
  refusal
])

const statement2 = method.extend({
  /** How many of the times its data support, and how many its test reaches. */
  supported: z.int().min(0).max(MAX_TIMES),
  tested: z.int().min(0).max(MAX_TIMES),
  /** Whether its owner was warned of how the data were read or fitted. No warning is sent. */
  unsettledWarnings: z.boolean(),
  digest: hex(8)
})
export const statement = statement2.extend({
  renewsWear: z.literal(true).optional(),
  priorDecides: z.literal(true).optional()
})
/** What a manufacturer says of one type from protocol 2 on. Only a service brings the last two. */
export type Statement = z.infer<typeof statement>

const answer2 = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('accept'), methods: z.array(statement2).max(MAX_TYPES) }),
  refusal2
])
const answer3 = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('accept'), methods: z.array(statement).max(MAX_TYPES) }),
  refusal3
])
export type Answer = z.infer<typeof answer | typeof answer3>
export const ANSWERS: Record<Protocol, z.ZodType<Answer>> = { 1: answer, 2: answer2, 3: answer3 }
