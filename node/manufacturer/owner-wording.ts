/** A manufacturer's own refusals and failures, in words for its log. */
import { type Policy, whatRulesOut } from '../../config/policy.ts'
import type { FailureReason } from '../../protocol/wire/messages.ts'
import type { Reason, Statement } from '../../protocol/wire/answers.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import type { Protocol } from '../../protocol/wire/fields.ts'
import { MAX_PENDING } from '../home/approvals.ts'

export function refusalForOwner(
  { reason, type, rule, limit, request, place = 0 }: Reason,
  { types, previous, next, plan }: Invitation,
  policy: Policy,
  protocol: Protocol
): string {
  const name = JSON.stringify(types[type ?? 0].name)
  const holder = 'manufacturers' in plan ? plan.manufacturers[place] : undefined
  const words: Record<Reason['reason'], string> = {
    designer: 'it is not listed as a designer',
    previous: `the node before this one, ${previous}, is not listed as a manufacturer`,
    next: `the node after this one, ${next?.id}, is not listed as a manufacturer`,
    'designer-in-chain': 'the designer put itself next to this node in the chain',
    address: "the next node's address is not usable",
    type: `there is no component ${name}`,
    'type-not-allowed': `${name} is not among this designer's types`,
    unit: `the unit of ${name} does not go with the designer's`,
    data: `${name} has no answer at these times`,
    parameters: "the encryption parameters are not sound, or the run's id has been used before",
    'unusable-service': `the law of ${name} does not suit the service that was asked for`,
    'service-bound': `${name} is inferred from a test, and has no bound with repair or spares`,
    size: 'the run is too large',
    policy:
      rule === undefined
        ? `the run would use protocol ${protocol}, an older one, and the policy has ${whatRulesOut(protocol, policy)}`
        : `the policy has ${rule}: ${limit}`,
    pending: `the terms need approval, as request ${request}`,
    bounds: 'a confidence bound was asked for, and the policy does not have "bounds: true"',
    proofs: 'a proof was asked for, and the policy has no "keepProofs"',
    layers: 'the run would be in layers, and the policy does not have "layers: true"',
    'key-holder': `${holder}, which would share the run's key, is not listed as a manufacturer`,
    'no-room': 'the disk has no room for the proof',
    rejected: 'these terms have been rejected',
    'too-many-requests': `this designer has ${MAX_PENDING} requests waiting already`,
    'next-unreachable': 'the next node cannot be reached',
    internal: 'this node has a fault'
  }
  return words[reason]
}

export function failureForOwner(reason: FailureReason, error: unknown): string {
  const words: Record<FailureReason, string> = {
    'link-in': 'the link from the previous node failed',
    'link-out': 'the link to the next node failed',
    unreachable: 'the next node cannot be reached',
    'turned-away': 'the next node did not let this one in, or the connection was cut',
    version: 'the next node could not be spoken to',
    'bad-key': "the designer's key was malformed",
    'bad-table': 'the table was malformed',
    'bad-unlock': 'what the designer asked to have unlocked was refused',
    'bad-signature': 'the run was not started as it must be',
    'bad-round': 'a round from the designer was malformed',
    'unlisted-link': 'the policy has "neighbours: all-listed"',
    stalled: 'the run was given up',
    stopping: 'this node is stopping',
    internal: 'this node could not do its part'
  }
  return reason === 'stopping' ? words[reason] : `${words[reason]}: ${(error as Error).message}`
}

/** For a run that falls back. The invitation does not say which node is the older one. */
export function protocol1Text({ previous, next }: Invitation): string {
  const cause = 'the run uses protocol 1, as the designer or a manufacturer has an older survseal'
  const unsaid =
    'there is no receipt, and the designer is not told how far the tests reach, or of unsettled warnings'
  if (previous === null && next === null) return `${cause}, so ${unsaid}`
  return (
    `${cause}. It has no locks, so the designer and other manufacturers could together read this ` +
    `node's numbers, and ${unsaid}. "minProtocol: 2" in the policy refuses such runs`
  )
}

/** What the designer is told of each type, so that its report can be held against this log. */
export function statementsText(
  statements: readonly Statement[],
  { types, times }: Invitation
): string {
  const texts = statements.map((statement, index) => {
    const { method, supported, tested, unsettledWarnings, digest } = statement
    const reach = `gives an estimate at ${supported} of the ${times.length} times, ${tested} of them within its test`
    const unsettled = unsettledWarnings ? ' and unsettled warnings' : ''
    const name = JSON.stringify(types[index].name)
    return `${name} is ${method}, ${reach}, and has the digest ${digest}${unsettled}`
  })
  return texts.join('; ')
}
