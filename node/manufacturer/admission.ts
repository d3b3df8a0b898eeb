/** Whether a manufacturer takes part in a run that it is invited to. */
import type { PrivateKey } from '@libp2p/interface'
import { whatNeedsProtocol2 } from '../../config/policy.ts'
import { convertTimes } from '../../config/units.ts'
import type {
  Invitation,
  Protocol,
  Refusal,
  Rule,
  Statement
} from '../../protocol/wire/messages.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { bytesReceivedBy, bytesSentBy } from '../../protocol/planning/traffic.ts'
import { columnCount } from '../../reliability/bound.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { InputError } from '../../reliability/input-error.ts'
import { rowCount } from '../../reliability/signature.ts'
import { type Destination, parseDestination } from '../network/address.ts'
import { type Approvals, idOfTerms, SHORT_ID } from '../home/approvals.ts'
import { peerIn, type Settings } from '../settings.ts'
import { digestOf } from './digest.ts'
import { termsOf } from './terms.ts'

/** A block's weights and the types' probabilities are held whole, at 8 bytes each. */
const MAX_WEIGHTS = 2 ** 25
const MAX_PROBABILITIES = 2 ** 24

export interface Admission {
  readonly kind: 'accept'
  readonly statements: Statement[]
  readonly survivors: SurvivorCounts[]
  readonly next: Destination | undefined
}

export interface Circumstances {
  readonly identity: PrivateKey
  readonly protocol: Protocol
  readonly settings: Settings
  readonly approvals: Approvals | undefined
  /** Whether the run's id has served before. It would count once, and share one receipt. */
  readonly isRepeat: boolean
  /** Of all designers, not counting this one. */
  readonly runsUnderWay: number
  /** Of this designer. */
  readonly runsToday: number
  /** How many it will then have run, or 0 if it has run this one. That stays allowed. */
  readonly designs: number
  /** For what the owner should know and the designer must not. */
  readonly tellOwner: (text: string) => void
}

const refuse = (reason: Refusal['reason'], detail: Partial<Refusal> = {}): Refusal => ({
  ...detail,
  kind: 'refuse',
  reason
})

/** The cheap checks come first, and the data are touched only for terms that pass them all. */
export async function admit(
  designer: string,
  invitation: Invitation,
  circumstances: Circumstances
): Promise<Admission | Refusal> {
  const { identity, protocol, settings, tellOwner } = circumstances
  const refusal =
    checkParties(designer, invitation, settings) ??
    checkPolicy(designer, invitation, circumstances) ??
    checkPlan(invitation, protocol) ??
    (circumstances.isRepeat ? refuse('parameters') : undefined)
  if (refusal !== undefined) return refusal
  const { next, types, times, unit, confidence } = invitation
  let destination: Destination | undefined
  if (next !== null) {
    const address = peerIn(settings, next.id, 'manufacturer')?.address ?? next.address
    destination = parseDestination(address, next.id)
    if (destination === undefined) return refuse('address')
  }

  const asked = []
  for (const [type, { name, count }] of types.entries()) {
    const offer = settings.offers.get(name)
    if (offer === undefined) return refuse('type', { type })
    try {
      const ownTimes = offer.timeless ? times : convertTimes(times, unit ?? undefined, offer.unit)
      asked.push({ offer, count, ownTimes })
    } catch (error) {
      if (error instanceof InputError) return refuse('unit', { type })
      throw error
    }
  }
  const unapproved = checkApproval(designer, invitation, circumstances)
  if (unapproved !== undefined) return unapproved

  const outcomes = await Promise.allSettled(
    asked.map(async ({ offer, count, ownTimes }) =>
      offer.contribute(count, { times: ownTimes, confidence })
    )
  )
  const survivors = []
  const statements = []
  for (const [type, outcome] of outcomes.entries()) {
    if (outcome.status === 'rejected') {
      tellOwner(`${types[type].name}: ${(outcome.reason as Error).message}`)
      return refuse('data', { type })
    }
    const { supported, tested, unsettledWarnings, hash, warnings } = outcome.value
    const { method, smoothing } = asked[type].offer
    warnings.forEach(tellOwner)
    survivors.push(outcome.value.survivors)
    const digest = digestOf(identity, designer, types[type].name, hash)
    statements.push({ method, smoothing, supported, tested, unsettledWarnings, digest })
  }
  return { kind: 'accept', statements, survivors, next: destination }
}

export function checkParties(
  designer: string,
  { previous, next }: Invitation,
  settings: Settings
): Refusal | undefined {
  if (peerIn(settings, designer, 'designer') === undefined) return refuse('designer')
  // The designer holds the key, so it may never sit between two manufacturers, whatever else it is
  // listed as.
  if (previous === designer || next?.id === designer) return refuse('designer-in-chain')
  if (previous !== null && peerIn(settings, previous, 'manufacturer') === undefined)
    return refuse('previous')
  if (next !== null && peerIn(settings, next.id, 'manufacturer') === undefined)
    return refuse('next')
  return undefined
}

function checkPolicy(
  designer: string,
  { types, times, plan, confidence }: Invitation,
  { protocol, settings, runsToday, runsUnderWay, designs }: Circumstances
): Refusal | undefined {
  // Protocol 1 has no name for this rule, but does allow a refusal by policy that names none.
  if (protocol === 1 && whatNeedsProtocol2(settings.policy) !== undefined) return refuse('policy')
  const allowed = peerIn(settings, designer, 'designer')?.types
  const forbidden = types.findIndex(({ name }) => allowed?.includes(name) === false)
  if (forbidden >= 0) return refuse('type-not-allowed', { type: forbidden })
  if (confidence !== undefined && !settings.policy.bounds) return refuse('bounds')
  const { fromDesigner, fromPrevious } = bytesReceivedBy(plan)
  const asked: [Rule, number][] = [
    ['maxTimes', times.length],
    ['maxComponents', types.reduce((sum, type) => sum + type.count, 0)],
    ['maxPrecision', plan.precision],
    ['maxBytes', fromDesigner + fromPrevious + bytesSentBy(plan)],
    ['maxDesigns', designs],
    ['runsPerDay', runsToday + 1],
    ['runsAtOnce', runsUnderWay + 1]
  ]
  const rule = asked.find(([rule, amount]) => amount > (settings.policy[rule] ?? Infinity))?.[0]
  return rule && refuse('policy', { rule, limit: settings.policy[rule] })
}

/**
 * The plan must be the one for these types, times and neighbours. Above all, whoever answers the
 * designer must blind the result, and under protocol 2 no table may pass without locks.
 */
function checkPlan(invitation: Invitation, protocol: Protocol): Refusal | undefined {
  const { plan, types, times, previous, next } = invitation
  const columns = columnCount(invitation)
  const hasNeighbour = previous !== null || next !== null
  const consistent =
    (plan.locks !== undefined) === (protocol === 2 && hasNeighbour) &&
    (next === null) === (plan.drownedDigits !== null) &&
    (previous === null) === (plan.source !== 'manufacturer') &&
    plan.axis.size === rowCount(types.map(type => type.count)) &&
    new Set(types.map(type => type.name)).size === types.length &&
    plan.layout.timeCount === columns &&
    times.every((time, index) => index === 0 || time > times[index - 1])
  if (!consistent || !isSoundPlan(plan)) return refuse('parameters')
  const probabilities = types.reduce((sum, type) => sum + (type.count + 1) * columns, 0)
  const weights = plan.axis.size * plan.layout.timesPerBlock
  if (weights > MAX_WEIGHTS || probabilities > MAX_PROBABILITIES) return refuse('size')
  return undefined
}

/** A rejection stands even if the policy has since become automatic. */
function checkApproval(
  designer: string,
  invitation: Invitation,
  { settings, approvals }: Circumstances
): Refusal | undefined {
  const terms = termsOf(designer, invitation)
  const request = approvals?.find(terms)
  if (request?.state === 'rejected') return refuse('rejected')
  if (request?.state === 'approved') return undefined
  if (settings.policy.approval === 'auto')
    return approvals?.rejectsAnyDesign(terms) === true ? refuse('rejected') : undefined
  if (request === undefined && !invitation.trial && approvals?.add(terms) !== true)
    return refuse('too-many-requests')
  return refuse('pending', { request: (request?.id ?? idOfTerms(terms)).slice(0, SHORT_ID) })
}
