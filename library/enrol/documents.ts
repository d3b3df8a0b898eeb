/** The invitation and the reply: what they hold, how they are signed, and their fingerprints. */
import type { PrivateKey } from '@libp2p/interface'
import * as z from 'zod'
import { name } from '../../config/formats/yaml/yaml-values.ts'
import { parseId } from '../../config/peer-id.ts'
import { canonicalHash, isSignedBy, sign } from '../../node/evidence/signing.ts'
import { parseDestination } from '../../node/network/address.ts'
import { layersInvitation } from '../../protocol/wire/invitations.ts'
import { peerId, signature } from '../../protocol/wire/fields.ts'
import { areDistinctAxes, hasServices } from '../../reliability/service/service.ts'

export const VERSION = 2
const version = z.literal([1, VERSION])
/** Version 2 adds services, proofs and layers. Terms with none keep version 1, which earlier releases read. */
const versionFor = ({ types, proofs, layers }: Terms): 1 | 2 =>
  hasServices(types) || proofs || layers ? 2 : 1

export type Kind = 'invitation' | 'reply'

/** None can be taken for another, as 0 and O, 1 and I, 2 and Z, 5 and S, or 8 and B can. */
const ALPHABET = '34679ACDEFHJKMNPRTWXY'
/** 20 characters of 21 are 87 bits. */
const [GROUPS, GROUP_LENGTH] = [5, 4]

const id = peerId.refine(text => parseId(text) === text)
const address = z.string().max(1000)
const onWire = layersInvitation.shape

const termsSchema = z.strictObject({
  types: onWire.types
    .refine(types => types.every(type => name().safeParse(type.name).success))
    .refine(areDistinctAxes),
  times: onWire.times.refine(times => times.slice(1).every((time, index) => time > times[index])),
  unit: name().optional(),
  precision: onWire.plan.shape.precision,
  confidence: onWire.confidence,
  proofs: onWire.proofs,
  layers: z.literal(true).optional()
})

export const invitationSchema = z.strictObject({
  format: z.literal('survseal invitation'),
  version,
  designer: z.strictObject({ name: name(), id, address: address.optional() }).refine(
    ({ id, address }) => {
      if (address === undefined) return true
      const destination = parseDestination(address, id)
      return destination?.address === address && destination.relay === undefined
    },
    { path: ['address'] }
  ),
  /** Its name in the chain file. */
  manufacturer: name(),
  terms: termsSchema,
  signature
})

export const replySchema = z
  .strictObject({
    format: z.literal('survseal reply'),
    version,
    id,
    address,
    /** Whether it contributes to the bound, where the invitation asks for one. */
    bounds: z.boolean().optional(),
    /** Whole, so that the designer need keep no record of what it has sent. */
    invitation: invitationSchema,
    signature
  })
  .refine(({ id, address }) => parseDestination(address, id)?.address === address, {
    path: ['address']
  })

export type Terms = z.infer<typeof termsSchema>
export type Invitation = z.infer<typeof invitationSchema>
export type Reply = z.infer<typeof replySchema>
type Content<Document> = Omit<Document, 'format' | 'version' | 'signature'>

export async function signInvitation(
  identity: PrivateKey,
  content: Content<Invitation>
): Promise<Invitation> {
  const unsigned = {
    format: 'survseal invitation',
    version: versionFor(content.terms),
    ...content
  } as const
  return { ...unsigned, signature: await sign(identity, 'invitation', unsigned) }
}

export async function signReply(identity: PrivateKey, content: Content<Reply>): Promise<Reply> {
  const unsigned = {
    format: 'survseal reply',
    version: versionFor(content.invitation.terms),
    ...content
  } as const
  return { ...unsigned, signature: await sign(identity, 'reply', unsigned) }
}

export async function isIntact(document: Invitation | Reply): Promise<boolean> {
  const { signature, ...unsigned } = document
  if (document.format === 'survseal invitation')
    return isSignedBy(document.designer.id, 'invitation', unsigned, signature)
  const isSigned = await isSignedBy(document.id, 'reply', unsigned, signature)
  return isSigned && isIntact(document.invitation)
}

/** To read out by telephone. Anyone can sign a file, so only this shows whose key did. */
export function spokenFingerprint(document: Invitation | Reply): string {
  const kind = document.format === 'survseal invitation' ? 'invitation' : 'reply'
  const hash = BigInt(`0x${canonicalHash(kind, { ...document, signature: undefined })}`)
  const digits = hash.toString(ALPHABET.length).slice(-GROUPS * GROUP_LENGTH)
  const letters = digits.replace(/./g, digit => ALPHABET[parseInt(digit, ALPHABET.length)])
  return Array.from({ length: GROUPS }, (_, group) =>
    letters.slice(group * GROUP_LENGTH, (group + 1) * GROUP_LENGTH)
  ).join('-')
}
