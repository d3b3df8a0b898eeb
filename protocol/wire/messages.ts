/**
 * What nodes say to each other. Keys and ciphertexts travel apart, as bytes whose lengths the plan
 * fixes.
 */
import { decode, encode } from 'cborg'
import * as z from 'zod'
import type { Answer } from './answers.ts'
import { hex, runId, signature } from './fields.ts'
import type { Invitation } from './invitations.ts'
import { ProtocolError } from './protocol-error.ts'

export const MAX_MESSAGE_BYTES = 256 * 1024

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
    'bad-round',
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

/** In layers, from each manufacturer: its signature on the key share that it has just written. */
export const keyReport = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('key'), signature }),
  failure
])
/** The reply has them all, in the plan's order. The shares follow. */
export const keySignatures = z.strictObject({
  kind: z.literal('keys'),
  signatures: z.array(signature)
})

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
  | DeepReadonly<Invitation | Answer>
  | DeepReadonly<
      z.infer<
        | typeof attest
        | typeof keyReport
        | typeof keySignatures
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
