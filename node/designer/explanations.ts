/**
 * Peers send reason codes. The designer's node puts them into words, with the names in its own
 * chain file.
 */
import type { FailureReason } from '../../protocol/wire/messages.ts'
import type { Reason, Rule } from '../../protocol/wire/answers.ts'
import { DialError } from '../network/dial-error.ts'
import type { Job } from '../job.ts'
import { LinkError } from '../network/link.ts'
import { RunError } from '../run-error.ts'
import { SLOTS } from '../../protocol/layers/plan.ts'
import { independentHint } from '../../reliability/layered/refusals.ts'

const RUN_AGAIN = 'Ask whether its node is up, and run again.'

const POLICY_HINTS: Record<Rule, string> = {
  maxTimes: 'Ask for fewer times',
  maxComponents: 'State fewer of its components',
  maxPrecision: 'Lower the precision',
  maxBytes: 'Lower the number of times or the precision',
  runsPerDay: 'Wait until fewer of your runs lie in the last 24 hours',
  runsAtOnce: 'Run again when it is less busy',
  maxDesigns: 'Run a design that it has run before'
}

/** Refusals that are not of the terms, and may end by themselves. */
const PASSING = ['runsPerDay', 'runsAtOnce', 'too-many-requests', 'no-room', 'internal']

function policyHint(job: Job, name: string, rule: Rule): string {
  const raise = `ask ${name} to raise the limit.`
  if (rule !== 'maxBytes' || 'table' in job) return `${POLICY_HINTS[rule]}, or ${raise}`
  const usual = `Make fewer types secret, or ask for fewer times if there are over ${SLOTS}. Or ${raise}`
  if (job.scattered.length === 0) return usual
  return `Some types have parts that are scattered through the design, which makes the run larger. ${independentHint(job.scattered)} Or ${raise}`
}

export function explainRefusal(
  job: Job,
  hop: number,
  refusal: Reason,
  designer: string,
  /** Who speaks only protocol 1. */
  older: readonly string[] = []
): RunError {
  const { name, types } = job.stops[hop]
  if (refusal.reason === 'pending') {
    return new RunError(
      'refused',
      `${name} has yet to approve these terms (its request ${refusal.request ?? 'has no id'})`,
      'Run again once it has, or add --wait or --queue.',
      'wait'
    )
  }
  if (refusal.reason === 'next-unreachable') return explainFailure(job, hop, 'unreachable')
  const type = types.at(refusal.type ?? 0)?.name ?? '?'
  const neighbour = job.stops[hop + (refusal.reason === 'previous' ? -1 : 1)] ?? job.stops[hop]
  const holder = job.stops.at(refusal.place ?? hop) ?? job.stops[hop]
  const unlisted = (where: string): [string, string] => [
    `it does not list ${neighbour.name}, which comes ${where} it, as a manufacturer`,
    `Ask ${name} to list ${neighbour.id} among its peers as a manufacturer, ` +
      'or to set "neighbours: any", or change the order of the chain.'
  ]
  const words: Record<typeof refusal.reason, [string, string]> = {
    designer: [
      'it does not list this node as a designer',
      `Ask ${name} to list ${designer} among its peers as a designer.`
    ],
    previous: unlisted('before'),
    next: unlisted('after'),
    'designer-in-chain': [
      'the chain puts the designer next to it, where the designer could decrypt its numbers',
      'Take your own node out of "chain". Types that you make yourself go under "components".'
    ],
    address: [
      `it cannot use the address of ${neighbour.name}`,
      'Give that manufacturer an address with a host, a TCP port and an id.'
    ],
    type: [
      `it offers you no type "${type}"`,
      `Ask ${name} what its node.yaml calls the type, or send it a new invitation.`
    ],
    'type-not-allowed': [
      `its entry for you has "types" without "${type}"`,
      `Ask ${name} to let you use that type.`
    ],
    policy:
      refusal.rule === undefined
        ? [
            'its policy has minProtocol: 2 or another rule that needs it, and this run would use protocol 1, that of the first release',
            `Ask ${older.join(' and ') || 'every party'} to upgrade survseal.`
          ]
        : [`its policy has ${refusal.rule}: ${refusal.limit}`, policyHint(job, name, refusal.rule)],
    bounds: [
      'it has not agreed to contribute to a confidence bound',
      `Ask ${name} to set "bounds: true" in its policy, or remove "confidence" from the chain file.`
    ],
    proofs: [
      'it has not agreed to keep a proof of its step',
      `Send ${name} a new invitation, or ask it to set "keepProofs" in its policy. Or remove "proofs" from the chain file.`
    ],
    layers: [
      'it has not agreed to runs in layers',
      `Send ${name} a new invitation, or ask it to set "layers: true" in its policy.`
    ],
    'key-holder': [
      `it does not list ${holder.name}, with which it would share the run's key, as a manufacturer`,
      `Ask ${name} to list ${holder.id} among its peers as a manufacturer, or to set "neighbours: any".`
    ],
    'no-room': [
      'its disk has no room for the proof of its step',
      `Ask ${name} to free some space. "survseal check" gives the size.`
    ],
    rejected: ['it has rejected these terms', `Ask ${name} which terms it would approve.`],
    'too-many-requests': [
      'too many of your requests are waiting for its approval',
      `Ask ${name} to decide them.`
    ],
    internal: ['its node has a fault', `Ask ${name} to look at its node's messages.`],
    unit: [
      job.unit === undefined
        ? `its data for "${type}" have a unit, and the chain's times have none`
        : `its data for "${type}" have no unit, or one that cannot be converted to ${job.unit}`,
      `Agree on a unit with ${name}, and state it on both sides.`
    ],
    data: [
      `it cannot compute the probabilities of "${type}" at these times`,
      `Ask ${name} to look at its node's messages.`
    ],
    'unusable-service': [
      `the law of "${type}" does not suit its service`,
      'Shared or warm spares need a constant failure rate, and repair needs a law of time. ' +
        `Change the service, or ask ${name} to look at its node's messages.`
    ],
    'service-bound': [
      `"${type}" is inferred from a test, and so has no confidence bound with repair or spares`,
      'Remove "confidence" from the chain file.'
    ],
    parameters: [
      'it does not accept the encryption parameters',
      'Check that both nodes run the same version of survseal.'
    ],
    size: ['its part of the run is too large', 'Lower the number of times, or of components.']
  }
  const [cause, hint] = words[refusal.reason]
  const mayPass = PASSING.includes(refusal.rule ?? refusal.reason) && refusal.limit !== 0
  return new RunError('refused', `${name} refused: ${cause}`, hint, mayPass ? 'queue' : undefined)
}

export function explainFailure(job: Job, hop: number, reason: FailureReason): RunError {
  const { name } = job.stops[hop]
  const neighbours = 'table' in job ? job.stops : []
  const previous = neighbours[hop - 1]?.name ?? 'the designer'
  const next = neighbours[hop + 1]?.name ?? 'the designer'
  const words: Record<FailureReason, [string, string]> = {
    'link-in': [
      `the link from ${previous} to ${name} failed`,
      'Ask whether both nodes are up, and run again.'
    ],
    'link-out': [
      `the link from ${name} to ${next} failed`,
      'Ask whether both nodes are up, and run again.'
    ],
    unreachable: [
      `${name} cannot reach ${next}`,
      `The address of ${next} must work from ${name} too. ` +
        `If ${name} lists an address for it among its peers, that one is used.`
    ],
    'turned-away': [
      `${next} did not let ${name} in, or something between them cut the connection`,
      `Ask ${next} to list ${name} among its peers as a manufacturer. If it does, look at their firewalls and proxies.`
    ],
    version: [
      `${name} and ${next} speak different versions of the protocol`,
      'Ask both to upgrade survseal.'
    ],
    'bad-key': [
      `${name} got a malformed key from the designer`,
      'Check that both nodes run the same version of survseal.'
    ],
    'bad-table': [
      `${name} got a malformed table from ${previous}`,
      'Check that both nodes run the same version of survseal.'
    ],
    'bad-unlock': [
      `${name} would not unlock the result, which is not as ${job.stops[job.stops.length - 1].name} signed it`,
      'It was damaged on the way. Check that all nodes run the same version, and run again.'
    ],
    'bad-signature': [
      `${name} does not accept this node's signature on the terms`,
      'Check that both nodes run the same version of survseal.'
    ],
    'bad-round': [
      `${name} got a malformed round from the designer`,
      'Check that both nodes run the same version of survseal.'
    ],
    'unlisted-link': [
      `${name} stopped the run: its policy has "neighbours: all-listed", and some link of the chain is not between nodes that list each other`,
      'Ask every manufacturer to upgrade survseal, and to list its neighbours with "survseal trust add".'
    ],
    stalled: [
      `${name} gave the run up, as nothing had reached it or left it for too long`,
      `Ask whether ${'table' in job ? `${previous} and ${next}` : 'all the others'} are working, or ${name} to raise maxIdleMinutes.`
    ],
    stopping: [`${name} is shutting down`, 'Run again when its node is back.'],
    internal: [`${name} could not do its part`, `Ask ${name} to look at its node's messages.`]
  }
  const [message, hint] = words[reason]
  const mayPass = ['link-in', 'link-out', 'unreachable'].includes(reason)
  if (reason === 'stalled') return new RunError('failed', message, hint, 'queue')
  if (reason === 'stopping') return new RunError('failed', message, hint, 'later')
  return new RunError('failed', message, hint, mayPass ? 'retry' : undefined)
}

/** It has no remedy, as another try would answer a forger's guess at the design. */
export function explainDamage(job: Job, detail: string): RunError {
  const [sender, where] =
    'table' in job
      ? [job.stops[job.stops.length - 1].name, 'there or by another manufacturer']
      : ['the manufacturers', 'by one of them']
  return new RunError(
    'failed',
    `what ${sender} returned is no curve: ${detail}`,
    `It was damaged ${where}. Check that all nodes run the same version, and run again.`
  )
}

export function explainStall({ stops }: Job, hops: readonly number[], minutes: number): RunError {
  const names = hops.map(hop => stops[hop].name).join(', ')
  return new RunError(
    'failed',
    `nothing has moved for ${minutes} minutes, though all are connected; the run was waiting for ${names}`,
    'Ask them to look at their nodes. For a very slow chain, raise maxIdleMinutes in every policy.'
  )
}

/** What went wrong on the designer's own link to a manufacturer. Other errors pass unchanged. */
export function explainFault(job: Job, hop: number, error: unknown, designer: string): unknown {
  const { name, address, relay } = job.stops[hop]
  if (error instanceof LinkError) {
    const what = {
      dropped: `lost ${name}`,
      silent: `${name} stopped answering`,
      malformed: `${name} broke the protocol`
    }[error.fault]
    const remedy = error.fault === 'malformed' ? undefined : 'retry'
    return new RunError('failed', `${what}: ${error.message}`, RUN_AGAIN, remedy)
  }
  if (!(error instanceof DialError)) return error
  if (error.fault === 'turned-away') {
    const { hint } = explainRefusal(job, hop, { reason: 'designer' }, designer)
    return new RunError(
      'refused',
      `${name} refused: it does not list this node as a designer, ` +
        `unless something between you cuts each connection after its handshake`,
      `${hint} Its log shows whom it has turned away.`,
      'queue'
    )
  }
  if (error.fault === 'version')
    return new RunError(
      'failed',
      `${name} speaks another version of the survseal protocol`,
      'Whichever side is older should upgrade.'
    )
  const usualHint =
    relay === undefined
      ? 'Check the address, that its node is up, and that its firewall lets you in.'
      : 'Check that its node and the relay are up, ' +
        'and that the relay has "relay: true" and lists you both.'
  const remedy = error.fault === 'dropped' ? 'retry' : 'later'
  const problem = `cannot reach ${name} at ${address}: ${error.detail}`
  const hint = error.mend === undefined ? usualHint : `${error.mend}.`
  return Object.assign(new RunError('failed', problem, hint, remedy), { cause: error })
}
