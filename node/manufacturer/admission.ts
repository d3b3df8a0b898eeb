/** Whether a manufacturer takes part in a run that it is invited to. */
import type { PrivateKey } from '@libp2p/interface'
import { inUnitOf, type Request, requestFor } from '../../config/components/contribution.ts'
import type { Reason, Statement } from '../../protocol/wire/answers.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import type { Protocol } from '../../protocol/wire/fields.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type Approvals, idOfTerms, SHORT_ID } from '../home/approvals.ts'
import { type Destination, parseDestination } from '../network/address.ts'
import { ownNameOf, peerIn, policyFor, type Settings } from '../settings.ts'
import { digestOf } from './digest.ts'
import {
  type Load,
  objectionsOfPolicy,
  objectionsToParties,
  objectionsToPlan
} from './objections.ts'
import type { Contribution, Offer } from './offer.ts'
import { termsOf } from './terms.ts'
import { nodeWarning } from '../node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { idOf } from '../home/identity.ts'

export interface Admission {
  readonly kind: 'accept'
  readonly statements: Statement[]
  readonly survivors: SurvivorCounts[]
  /** For each of the invitation's types. */
  readonly data: ReadonlyArray<Pick<Contribution, 'asRead' | 'asReadHash'>>
  readonly next: Destination | undefined
}

export interface Denial {
  readonly kind: 'refuse'
  /** At least one. */
  readonly reasons: readonly Reason[]
  /** Where the neighbours are acceptable. */
  readonly next?: Destination
}

export interface Circumstances extends Load {
  readonly identity: PrivateKey
  readonly protocol: Protocol
  readonly settings: Settings
  readonly approvals: Approvals | undefined
  readonly keepsProof: boolean
  /** Whether the run's id has served before. It would count once, and share one receipt. */
  readonly isRepeat: boolean
  /** For what the owner should know and the designer must not. */
  readonly tellOwner: (diagnostic: Diagnostic) => void
}

interface Ask {
  readonly offer: Offer
  readonly count: number
  /** In the offer's unit. */
  readonly asked: Request
}

/** Gives every reason at once. The data are touched only for terms that pass all other checks. */
export async function admit(
  designer: string,
  invitation: Invitation,
  circumstances: Circumstances
): Promise<Admission | Denial> {
  const { identity, protocol, settings, isRepeat } = circumstances
  const ofParties = objectionsToParties(designer, invitation, settings)
  // A stranger to the list is told nothing else.
  if (ofParties.at(0)?.reason === 'designer') return { kind: 'refuse', reasons: ofParties }
  const asks = invitation.types.map((_, type) => askOf(designer, invitation, type, settings))
  const next = destinationOf(invitation, settings)
  const reasons: Reason[] = [
    ...ofParties,
    ...objectionsOfPolicy(invitation, protocol, policyFor(settings, designer), circumstances),
    ...(isRepeat
      ? [{ reason: 'parameters' as const }]
      : objectionsToPlan(invitation, protocol, idOf(identity))),
    ...(invitation.next !== null && next === undefined ? [{ reason: 'address' as const }] : []),
    ...asks.filter(ask => 'reason' in ask)
  ]
  reasons.push(...objectionsOfOwner(designer, invitation, circumstances, reasons.length === 0))
  if (reasons.length > 0)
    return { kind: 'refuse', reasons, next: ofParties.length === 0 ? next : undefined }
  return { ...(await contributions(designer, invitation, asks as Ask[], circumstances)), next }
}

function destinationOf({ next }: Invitation, settings: Settings): Destination | undefined {
  if (next === null) return undefined
  return parseDestination(
    peerIn(settings, next.id, 'manufacturer')?.address ?? next.address,
    next.id
  )
}

/** Of a type that a designer may not use, it learns nothing else. */
function askOf(
  designer: string,
  { types, times, unit, confidence }: Invitation,
  type: number,
  settings: Settings
): Ask | Reason {
  const { name, count } = types[type]
  const listed = peerIn(settings, designer, 'designer')
  const ownName = ownNameOf(listed ?? {}, name)
  if (listed?.types?.includes(ownName) === false) return { reason: 'type-not-allowed', type }
  const offer = settings.offers.get(ownName)
  if (offer === undefined) return { reason: 'type', type }
  try {
    const asked = requestFor(types, type, { times, confidence })
    return { offer, count, asked: inUnitOf(offer, asked, unit ?? undefined) }
  } catch (error) {
    if (error instanceof InputError) return { reason: 'unit', type }
    throw error
  }
}

/**
 * A rejection stands even if the policy has since become automatic. The owner is asked only about
 * terms that could run.
 */
function objectionsOfOwner(
  designer: string,
  invitation: Invitation,
  { settings, approvals }: Circumstances,
  couldRun: boolean
): Reason[] {
  const terms = termsOf(designer, invitation)
  const request = approvals?.find(terms)
  if (request?.state === 'rejected') return [{ reason: 'rejected' }]
  if (request?.state === 'approved') return []
  if (settings.policy.approval === 'auto')
    return approvals?.rejectsAnyDesign(terms) === true ? [{ reason: 'rejected' }] : []
  if (!couldRun) return []
  if (request === undefined && !invitation.trial && approvals?.add(terms) !== true)
    return [{ reason: 'too-many-requests' }]
  return [{ reason: 'pending', request: (request?.id ?? idOfTerms(terms)).slice(0, SHORT_ID) }]
}

async function contributions(
  designer: string,
  { types }: Invitation,
  asks: readonly Ask[],
  { identity, tellOwner, keepsProof }: Circumstances
): Promise<Omit<Admission, 'next'> | Denial> {
  const outcomes = await Promise.allSettled(
    asks.map(async ({ offer, count, asked }) => offer.contribute(count, asked, keepsProof))
  )
  const reasons: Reason[] = []
  const survivors = []
  const statements = []
  const data = []
  for (const [type, outcome] of outcomes.entries()) {
    if (outcome.status === 'rejected') {
      const problem = `${types[type].name}: ${(outcome.reason as Error).message}`
      tellOwner(nodeWarning('cannot-contribute', problem))
      const { code } = outcome.reason as Partial<InputError>
      const isOfService = code === 'unusable-service' || code === 'service-bound'
      reasons.push({ reason: isOfService ? code : 'data', type })
      continue
    }
    const { survivors: counts, hash, asRead, asReadHash, warnings, ...stated } = outcome.value
    warnings.forEach(tellOwner)
    survivors.push(counts)
    data.push({ asRead, asReadHash })
    const digest = digestOf(identity, designer, types[type].name, hash)
    statements.push({ ...stated, smoothing: asks[type].offer.smoothing, digest })
  }
  return reasons.length > 0
    ? { kind: 'refuse', reasons }
    : { kind: 'accept', statements, survivors, data }
}
