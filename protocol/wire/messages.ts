/**
 * What nodes say to each other. Keys and ciphertexts travel apart, as bytes whose lengths the plan
 * fixes.
 */
import { decode, encode } from 'cborg'
import * as z from 'zod'
import { isUsable, MOST_SPARES } from '../../reliability/service/service.ts'
import {
  MAX_MANUFACTURERS,
  MAX_PRECISION,
  MAX_PRIMES,
  MAX_RESIDUES,
  MAX_TIMES
} from '../planning/plan.ts'
import { MAX_CONFIDENCE, MIN_CONFIDENCE } from '../../reliability/bound.ts'
import type { SlotLayout } from '../planning/layout.ts'
import { ProtocolError } from './protocol-error.ts'

export type Protocol = 1 | 2 | 3

export const MAX_MESSAGE_BYTES = 256 * 1024
const MAX_TYPES = 32
const MAX_DEGREE = 32768

const count = (most: number): z.ZodInt => z.int().min(1).max(most)
export const label = z
  .string()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u)
export const peerId = z.string().regex(/^[1-9A-Za-z]{40,100}$/)
export const hex = (bytes: number): z.ZodString =>
  z.string().regex(new RegExp(`^[0-9a-f]{${2 * bytes}}$`))
const runId = hex(16)
/** A signature by a node's identity key, in hexadecimal. */
export const signature = z.string().regex(/^([0-9a-f]{2}){1,128}$/)
/** CBOR gives a number for an integer that fits in one. */
const prime = z.union([z.int().positive(), z.bigint().positive()]).transform(BigInt)

const layout = (mostColumns: number): z.ZodType<SlotLayout> =>
  z.strictObject({
    timeCount: count(mostColumns),
    timesPerBlock: count(mostColumns),
    packedRows: count(MAX_DEGREE)
  })

export const hopPlan = z.strictObject({
  degree: count(MAX_DEGREE),
  primes: z.array(prime).min(1).max(MAX_PRIMES),
  outLevel: count(MAX_PRIMES),
  plainPrimes: z.array(z.int().positive()).min(1).max(MAX_RESIDUES),
  precision: count(MAX_PRECISION),
  layout: layout(MAX_TIMES),
  axis: z.strictObject({
    size: count(2 ** 31),
    packed: count(MAX_DEGREE),
    stride: count(MAX_DEGREE)
  }),
  groups: count(2 ** 31),
  source: z.enum(['designer', 'designer-once', 'manufacturer']),
  drownedDigits: count(MAX_MANUFACTURERS * MAX_PRECISION).nullable()
})

/**
 * Designer to manufacturer: its own part of the run, its neighbours' ids, and the size of the table
 * around it.
 */
export const invitation = z.strictObject({
  kind: z.literal('invite'),
  run: runId,
  /** Asks only whether the run would be accepted. */
  trial: z.boolean(),
  types: z
    .array(z.strictObject({ name: label, count: count(2 ** 24) }))
    .min(1)
    .max(MAX_TYPES),
  times: z.array(z.number().nonnegative()).min(1).max(MAX_TIMES),
  unit: label.nullable(),
  plan: hopPlan,
  /** Null for the first manufacturer. */
  previous: peerId.nullable(),
  /** Null for the last. */
  next: z.strictObject({ id: peerId, address: z.string().max(1000) }).nullable()
})

const locks = z.strictObject({
  resultLevel: count(MAX_PRIMES),
  drownedDigits: count(MAX_MANUFACTURERS * MAX_PRECISION)
})

export const layout2 = layout(2 * MAX_TIMES)

export const invitation2 = invitation.extend({
  plan: hopPlan.extend({ layout: layout2, locks: locks.optional() }),
  /** Asks for a bound: a second column for each time, after all the first. */
  confidence: z.number().min(MIN_CONFIDENCE).max(MAX_CONFIDENCE).optional(),
  fingerprint: hex(32)
})
const positive = z.number().positive().optional()
const service = z
  .strictObject({
    duty: positive,
    exposure: positive,
    proofTest: positive,
    firstTest: positive,
    repair: positive,
    spares: count(MOST_SPARES).optional(),
    dormancy: z.number().positive().max(1).optional()
  })
  .refine(isUsable)

/** Protocol 3 names a type once for each of its services, whose times are in the run's unit. */
export const invitation3 = invitation2.extend({
  types: z
    .array(invitation.shape.types.element.extend({ service: service.optional() }))
    .min(1)
    .max(MAX_TYPES),
  /** Asks the manufacturer to keep a proof of its step. */
  proofs: z.literal(true).optional()
})
export type Invitation = Omit<z.infer<typeof invitation3>, 'fingerprint'> & { fingerprint?: string }
export const INVITATIONS: Record<Protocol, z.ZodType<Invitation>> = {
  1: invitation,
  2: invitation2,
  3: invitation3
}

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
    'no-room'
  ])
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
type Answer = z.infer<typeof answer | typeof answer3>
export const ANSWERS: Record<Protocol, z.ZodType<Answer>> = { 1: answer, 2: answer2, 3: answer3 }

/**
 * Designer to manufacturer, once all have accepted. The first then gets the public key and the
 * table. Without locks, the others get a public key too.
 */
export const start = z.strictObject({ kind: z.literal('start') })

/**
 * Under protocol 2 it has the designer's signature on the terms, and the rest of what that covers.
 */
export const signedStart = start.extend({
  date: z.iso.datetime({ precision: 3 }),
  evidence: z.boolean(),
  signature
})
export type Start = z.infer<typeof start | typeof signedStart>

const failure = z.strictObject({
  kind: z.literal('failed'),
  reason: z.enum([
    'link-in',
    'link-out',
    'unreachable',
    'turned-away',
    'version',
    'bad-key',
    'bad-table',
    'bad-unlock',
    'bad-signature',
    'unlisted-link',
    'stalled',
    'stopping',
    'internal'
  ])
})
export type FailureReason = z.infer<typeof failure>['reason']

/** Manufacturer to designer, while it works. */
export const report = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('progress'), sent: z.int().nonnegative() }),
  /** `linkBytes` crossed its link to the next manufacturer, both ways. */
  z.strictObject({ kind: z.literal('done'), linkBytes: z.int().nonnegative() }),
  failure
])

/** With locks, once the designer has the whole result. The challenges follow. */
export const unlock = z.strictObject({ kind: z.literal('unlock') })
/** The reply, after the shares. */
export const unlockReport = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('unlocked') }),
  failure
])

/**
 * A manufacturer's last word under protocol 2: its signature on its part of the run, and what of
 * that the designer has not seen for itself.
 */
export const attest = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('attest'),
    fromPrevious: hex(32).nullable(),
    toNext: hex(32).nullable(),
    /** From protocol 3 on. */
    commitment: hex(32).optional(),
    signature
  }),
  failure
])

/** With locks, from each manufacturer to the one before it: the key that signs the results. */
export const signer = z.strictObject({
  kind: z.literal('signer'),
  key: hex(32)
})

/**
 * From protocol 3 on, forward after `table` and backward before `signer`: whether every link from
 * that end of the chain up to this one is between nodes that list each other.
 */
export const links = z.strictObject({ kind: z.literal('links'), listed: z.boolean() })

/** Between manufacturers: `table`, the ciphertexts, `end`, and in reply `received`. */
export const tableStart = z.strictObject({ kind: z.literal('table'), run: runId })
export const tableEnd = z.strictObject({ kind: z.literal('end') })
export const tableReceived = z.strictObject({ kind: z.literal('received') })

/** Designer to manufacturer, while a run waits. `request` is the one that it has yet to approve. */
export const waiting = z.strictObject({ kind: z.literal('waiting'), request: hex(4).optional() })
/** The reply, with what has become of that request. */
export const noted = z.strictObject({
  kind: z.literal('noted'),
  request: z.enum(['pending', 'decided', 'unknown'])
})

export type DeepReadonly<T> = { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
export type Message =
  | DeepReadonly<Invitation>
  | DeepReadonly<
      z.infer<
        | typeof attest
        | typeof answer
        | typeof answer3
        | typeof start
        | typeof signedStart
        | typeof report
        | typeof unlock
        | typeof unlockReport
        | typeof links
        | typeof signer
        | typeof tableStart
        | typeof tableEnd
        | typeof tableReceived
        | typeof waiting
        | typeof noted
      >
    >

export const encodeMessage = (message: Message): Uint8Array =>
  encode(message, { float64: true, ignoreUndefinedProperties: true })

export function decodeMessage<T>(bytes: Uint8Array, schema: z.ZodType<T>): T {
  try {
    const strictly = { strict: true, allowIndefinite: false, rejectDuplicateMapKeys: true }
    return schema.parse(decode(bytes, strictly))
  } catch {
    throw new ProtocolError('a message is malformed or out of turn')
  }
}
