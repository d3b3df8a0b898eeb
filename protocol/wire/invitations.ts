/** The first message of a run, under each protocol. */
import * as z from 'zod'
import { MAX_CONFIDENCE, MIN_CONFIDENCE } from '../../reliability/bound.ts'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'
import { isUsable, MOST_SPARES } from '../../reliability/service/service.ts'
import type { SlotLayout } from '../planning/layout.ts'
import {
  MAX_MANUFACTURERS,
  MAX_PRECISION,
  MAX_PRIMES,
  MAX_RESIDUES,
  MAX_TABLE_AXES,
  MAX_TIMES
} from '../planning/plan.ts'
import { count, hex, label, peerId, type Protocol, runId } from './fields.ts'

const MAX_DEGREE = 32768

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
const invitation = z.strictObject({
  kind: z.literal('invite'),
  run: runId,
  /** Asks only whether the run would be accepted. */
  trial: z.boolean(),
  types: z
    .array(z.strictObject({ name: label, count: count(2 ** 24) }))
    .min(1)
    .max(MAX_TABLE_AXES),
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

const servedType = invitation.shape.types.element.extend({ service: service.optional() })

/** Protocol 3 names a type once for each of its services, whose times are in the run's unit. */
export const invitation3 = invitation2.extend({
  types: z.array(servedType).min(1).max(MAX_TABLE_AXES),
  /** Asks the manufacturer to keep a proof of its step. */
  proofs: z.literal(true).optional()
})

export const layersPlan = z.strictObject({
  seed: hex(32),
  width: count(LAYER_LIMITS.width),
  rounds: count(LAYER_LIMITS.layers),
  columns: count(2 * MAX_TIMES),
  precision: count(MAX_PRECISION),
  manufacturers: z.array(peerId).min(1).max(LAYER_LIMITS.manufacturers)
})

/** In layers every link runs to the designer, so nobody has a neighbour. */
export const layersInvitation = invitation3.extend({
  types: z
    .array(servedType.extend({ independent: z.literal(true).optional() }))
    .min(1)
    .max(LAYER_LIMITS.types),
  plan: layersPlan,
  /** Of this manufacturer among the plan's. */
  place: z.int().nonnegative(),
  previous: z.null(),
  next: z.null()
})

/** Protocol 1 has no fingerprint. */
type Received<Schema> = Omit<z.infer<Schema>, 'fingerprint'> & { fingerprint?: string }
export type TableInvitation = Received<typeof invitation3>
export type LayersInvitation = Received<typeof layersInvitation>
export type Invitation = TableInvitation | LayersInvitation

export const INVITATIONS: Record<Protocol, z.ZodType<TableInvitation>> = {
  1: invitation,
  2: invitation2,
  3: invitation3
}
