/** All that stands against an invitation, of what can be seen without touching the data. */
import { type Policy, whatRulesOut } from '../../config/policy.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { allReceivedBy, bytesSentBy } from '../../protocol/planning/traffic.ts'
import type { Reason, Rule } from '../../protocol/wire/answers.ts'
import type {
  Invitation,
  LayersInvitation,
  TableInvitation
} from '../../protocol/wire/invitations.ts'
import type { Protocol } from '../../protocol/wire/fields.ts'
import { columnCount } from '../../reliability/bound.ts'
import { areDistinctAxes, MOST_IN_POOL, sharesSpares } from '../../reliability/service/service.ts'
import { rowCount } from '../../reliability/signature.ts'
import { peerIn, policyFor, type Settings } from '../settings.ts'
import { isSoundLayersPlan, layersTraffic } from '../../protocol/layers/plan.ts'
import { weightCounts } from '../../reliability/layered/weighing.ts'

/** A block's weights and the types' probabilities are held whole, at 8 bytes each. */
const MAX_WEIGHTS = 2 ** 25
const MAX_PROBABILITIES = 2 ** 24

export interface Load {
  /** Of all designers, not counting this one. */
  readonly runsUnderWay: number
  /** Of this designer. */
  readonly runsToday: number
  /** How many it will then have run, or 0 if it has run this one. That stays allowed. */
  readonly designs: number
  readonly hasRoomForProof: boolean
}

export function objectionsToParties(
  designer: string,
  invitation: Invitation,
  settings: Settings
): Reason[] {
  if (peerIn(settings, designer, 'designer') === undefined) return [{ reason: 'designer' }]
  // The designer could read what a neighbour is given, so it may never be one, whatever else it is
  // listed as.
  if (othersIn(invitation).some(({ id }) => id === designer))
    return [{ reason: 'designer-in-chain' }]
  return policyFor(settings, designer).neighbours === 'any'
    ? []
    : unlistedNeighbours(invitation, settings)
}

/** The manufacturers that this one relies on, each with what to say if it is not listed. In layers that is all of them. */
function othersIn(invitation: Invitation): Array<{ id: string; ifUnlisted: Reason }> {
  if ('place' in invitation)
    return invitation.plan.manufacturers
      .map((id, place) => ({ id, ifUnlisted: { reason: 'key-holder', place } as const }))
      .toSpliced(invitation.place, 1)
  const ids = { previous: invitation.previous, next: invitation.next?.id ?? null }
  return (['previous', 'next'] as const).flatMap(reason =>
    ids[reason] === null ? [] : { id: ids[reason], ifUnlisted: { reason } }
  )
}

export const unlistedNeighbours = (invitation: Invitation, settings: Settings): Reason[] =>
  othersIn(invitation)
    .filter(({ id }) => peerIn(settings, id, 'manufacturer') === undefined)
    .map(({ ifUnlisted }) => ifUnlisted)

/** The bytes of keys and ciphertexts, on all of this manufacturer's links. */
export function trafficOf(invitation: Invitation): Record<'reads' | 'writes', number> {
  if ('place' in invitation) return layersTraffic(invitation.plan, weightCounts(invitation.types))
  return { reads: allReceivedBy(invitation.plan), writes: bytesSentBy(invitation.plan) }
}

export function objectionsOfPolicy(
  invitation: Invitation,
  protocol: Protocol,
  policy: Policy,
  { runsToday, runsUnderWay, designs, hasRoomForProof }: Load
): Reason[] {
  const { types, times, plan, confidence, proofs } = invitation
  const { reads, writes } = trafficOf(invitation)
  const reasons: Reason[] = []
  // An older protocol has no name for this rule, but does allow a refusal by policy that names none.
  if (whatRulesOut(protocol, policy) !== undefined) reasons.push({ reason: 'policy' })
  if (confidence !== undefined && !policy.bounds) reasons.push({ reason: 'bounds' })
  if ('place' in invitation && !policy.layers) reasons.push({ reason: 'layers' })
  if (proofs && policy.keepProofs === 0) reasons.push({ reason: 'proofs' })
  else if (proofs && !hasRoomForProof) reasons.push({ reason: 'no-room' })
  const asked: [Rule, number][] = [
    ['maxTimes', times.length],
    ['maxComponents', types.reduce((sum, type) => sum + type.count, 0)],
    ['maxPrecision', plan.precision],
    ['maxBytes', reads + writes],
    ['maxDesigns', designs],
    ['runsPerDay', runsToday + 1],
    ['runsAtOnce', runsUnderWay + 1]
  ]
  for (const [rule, amount] of asked) {
    const limit = policy[rule]
    if (limit !== undefined && amount > limit) reasons.push({ reason: 'policy', rule, limit })
  }
  return reasons
}

/** The plan must be the one for these types, times and parties. `own` is this node's id. */
export function objectionsToPlan(
  invitation: Invitation,
  protocol: Protocol,
  own: string
): Reason[] {
  const { types, times } = invitation
  const isSound =
    areDistinctAxes(types) &&
    times.every((time, index) => index === 0 || time > times[index - 1]) &&
    ('place' in invitation ? suitsLayers(invitation, own) : suitsTable(invitation, protocol))
  if (!isSound) return [{ reason: 'parameters' }]
  const columns = columnCount(invitation)
  const probabilities = types.reduce((sum, type) => sum + (type.count + 1) * columns, 0)
  const weights =
    'place' in invitation ? 0 : invitation.plan.axis.size * invitation.plan.layout.timesPerBlock
  const hasLargePool = types.some(({ count, service }) => service?.spares && count > MOST_IN_POOL)
  if (weights > MAX_WEIGHTS || probabilities > MAX_PROBABILITIES || hasLargePool)
    return [{ reason: 'size' }]
  return []
}

/** Above all, whoever answers the designer must blind the result, and under protocol 2 no table may pass without locks. */
function suitsTable(invitation: TableInvitation, protocol: Protocol): boolean {
  const { plan, types, previous, next } = invitation
  const hasNeighbour = previous !== null || next !== null
  return (
    (plan.locks !== undefined) === (protocol > 1 && hasNeighbour) &&
    (next === null) === (plan.drownedDigits !== null) &&
    (previous === null) === (plan.source !== 'manufacturer') &&
    plan.axis.size === rowCount(types.map(type => type.count)) &&
    plan.layout.timeCount === columnCount(invitation) &&
    isSoundPlan(plan)
  )
}

function suitsLayers(invitation: LayersInvitation, own: string): boolean {
  const { plan, types, place } = invitation
  const isAlikeInAllServices = Map.groupBy(types, ({ name }) => name)
    .values()
    .every(axes => axes.every(({ independent }) => independent === axes[0].independent))
  return (
    plan.manufacturers.at(place) === own &&
    plan.columns === columnCount(invitation) &&
    isAlikeInAllServices &&
    !types.some(type => type.independent && sharesSpares(type)) &&
    isSoundLayersPlan(plan, weightCounts(types))
  )
}
