/** All that stands against an invitation, of what can be seen without touching the data. */
import { type Policy, whatRulesOut } from '../../config/policy.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { allReceivedBy, bytesSentBy } from '../../protocol/planning/traffic.ts'
import type { Invitation, Protocol, Reason, Rule } from '../../protocol/wire/messages.ts'
import { columnCount } from '../../reliability/bound.ts'
import { areDistinctAxes, MOST_IN_POOL } from '../../reliability/service/service.ts'
import { rowCount } from '../../reliability/signature.ts'
import { peerIn, policyFor, type Settings } from '../settings.ts'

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
  const { previous, next } = invitation
  if (peerIn(settings, designer, 'designer') === undefined) return [{ reason: 'designer' }]
  // The designer holds the key, so it may never sit between two manufacturers, whatever else it is
  // listed as.
  if (previous === designer || next?.id === designer) return [{ reason: 'designer-in-chain' }]
  return policyFor(settings, designer).neighbours === 'any'
    ? []
    : unlistedNeighbours(invitation, settings)
}

export function unlistedNeighbours({ previous, next }: Invitation, settings: Settings): Reason[] {
  const neighbours = [
    ['previous', previous],
    ['next', next?.id ?? null]
  ] as const
  return neighbours
    .filter(([, id]) => id !== null && peerIn(settings, id, 'manufacturer') === undefined)
    .map(([reason]) => ({ reason }))
}

export function objectionsOfPolicy(
  { types, times, plan, confidence, proofs }: Invitation,
  protocol: Protocol,
  policy: Policy,
  { runsToday, runsUnderWay, designs, hasRoomForProof }: Load
): Reason[] {
  const reasons: Reason[] = []
  // An older protocol has no name for this rule, but does allow a refusal by policy that names none.
  if (whatRulesOut(protocol, policy) !== undefined) reasons.push({ reason: 'policy' })
  if (confidence !== undefined && !policy.bounds) reasons.push({ reason: 'bounds' })
  if (proofs && policy.keepProofs === 0) reasons.push({ reason: 'proofs' })
  else if (proofs && !hasRoomForProof) reasons.push({ reason: 'no-room' })
  const asked: [Rule, number][] = [
    ['maxTimes', times.length],
    ['maxComponents', types.reduce((sum, type) => sum + type.count, 0)],
    ['maxPrecision', plan.precision],
    ['maxBytes', allReceivedBy(plan) + bytesSentBy(plan)],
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

/**
 * The plan must be the one for these types, times and neighbours. Above all, whoever answers the
 * designer must blind the result, and under protocol 2 no table may pass without locks.
 */
export function objectionsToPlan(invitation: Invitation, protocol: Protocol): Reason[] {
  const { plan, types, times, previous, next } = invitation
  const columns = columnCount(invitation)
  const hasNeighbour = previous !== null || next !== null
  const consistent =
    (plan.locks !== undefined) === (protocol > 1 && hasNeighbour) &&
    (next === null) === (plan.drownedDigits !== null) &&
    (previous === null) === (plan.source !== 'manufacturer') &&
    plan.axis.size === rowCount(types.map(type => type.count)) &&
    areDistinctAxes(types) &&
    plan.layout.timeCount === columns &&
    times.every((time, index) => index === 0 || time > times[index - 1])
  if (!consistent || !isSoundPlan(plan)) return [{ reason: 'parameters' }]
  const probabilities = types.reduce((sum, type) => sum + (type.count + 1) * columns, 0)
  const weights = plan.axis.size * plan.layout.timesPerBlock
  const hasLargePool = types.some(({ count, service }) => service?.spares && count > MOST_IN_POOL)
  if (weights > MAX_WEIGHTS || probabilities > MAX_PROBABILITIES || hasLargePool)
    return [{ reason: 'size' }]
  return []
}
