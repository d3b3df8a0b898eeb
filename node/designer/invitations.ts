/** Step 1: every manufacturer is asked, and told only its own part. */
import { hash } from 'node:crypto'
import { serialize } from 'node:v8'
import type { PrivateKey } from '@libp2p/interface'
import { hopPlan, type Plan, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import {
  ANSWERS,
  type DeepReadonly,
  type Invitation,
  type Statement
} from '../../protocol/wire/messages.ts'
import { pledgedTerms, type RunTerms, runTermsOf } from '../evidence/documents.ts'
import { fingerprintKey, fingerprintOf } from '../evidence/fingerprint.ts'
import { sign } from '../evidence/signing.ts'
import { idOf } from '../home/identity.ts'
import type { Job, TypeMethod, Verdict } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { RunError } from '../run-error.ts'
import { orAbort } from '../waiting.ts'
import { explainRefusal } from './explanations.ts'
import { methodsIn } from './stated-methods.ts'
import { asRunError, openSessions, type Sessions } from './sessions.ts'

export interface Acceptance {
  readonly link: Link
  readonly methods: readonly TypeMethod[]
  /** Of a run under protocol 2: what the designer signed, and what the manufacturer will. */
  readonly pledged?: { readonly terms: RunTerms; readonly methods: readonly Statement[] }
}

type Invite = DeepReadonly<Invitation>

export function invitationFor(
  job: Job,
  plan: Plan,
  hop: number,
  run: string,
  trial: boolean
): Invite {
  const next = job.stops.at(hop + 1)
  return {
    kind: 'invite',
    run,
    trial,
    types: job.stops[hop].types.map(({ name, count }) => ({ name, count })),
    times: job.times,
    unit: job.unit ?? null,
    plan: hopPlan(plan, hop),
    previous: hop === 0 ? null : job.stops[hop - 1].id,
    next: next === undefined ? null : { id: next.id, address: next.address },
    confidence: job.confidence
  }
}

/** Protocol 2 adds the design's fingerprint and, unless it is a trial, a signature on the terms. */
export async function vouchedFor(
  identity: PrivateKey,
  job: Job,
  hop: number,
  invitation: Invite
): Promise<Invite> {
  const { id } = job.stops[hop]
  const designHash = job.designHash ?? hash('sha256', serialize(job.table), 'buffer')
  const fingerprint = fingerprintOf(fingerprintKey(identity, id), designHash)
  if (invitation.trial) return { ...invitation, fingerprint }
  const pledge = { date: new Date().toISOString(), evidence: job.evidence !== undefined }
  const parties = { designer: idOf(identity), manufacturer: id }
  const terms = runTermsOf({ ...parties, fingerprint, ...pledge }, invitation)
  const signature = await sign(identity, 'terms', terms)
  return { ...invitation, fingerprint, pledge: { ...pledge, signature } }
}

/** The plan depends on the protocol that the sessions have settled. */
export const planFor = (job: Job, { protocol }: Sessions): Plan =>
  planRun(shapeUnder(protocol, job.shape))

/** Each manufacturer's acceptance, or why there is none. */
export async function inviteAll(
  identity: PrivateKey,
  job: Job,
  sessions: Sessions,
  { run, trial }: { run: string; trial: boolean },
  signal: AbortSignal
): Promise<(Acceptance | RunError)[]> {
  const { protocol, links, spoken } = sessions
  const designer = idOf(identity)
  const plan = planFor(job, sessions)
  const older = job.stops.filter((_, hop) => spoken[hop] === 1).map(({ name }) => name)
  const invite = async (link: Link, hop: number): Promise<Acceptance | RunError> => {
    const bare = invitationFor(job, plan, hop, run, trial)
    const invitation = protocol === 1 ? bare : await vouchedFor(identity, job, hop, bare)
    link.send(invitation)
    const reply = await orAbort(link.receive(ANSWERS[protocol]), signal)
    if (reply.kind === 'refuse') return explainRefusal(job, hop, reply, designer, older)
    const terms = pledgedTerms(designer, job.stops[hop].id, invitation)
    const pledged = terms && { terms, methods: reply.methods as Statement[] }
    const methods = methodsIn(reply.methods, job.stops[hop], job.times)
    if (methods === undefined)
      throw new LinkError(link, 'malformed', 'it answered for other types or times')
    return { link, methods, pledged }
  }
  const answers = links.map(async (link, hop) => {
    if (link instanceof RunError) return link
    return invite(link, hop).catch((error: unknown) => asRunError(job, hop, error, designer))
  })
  return Promise.all(answers)
}

/** Asks every manufacturer whether it would accept, and runs nothing. */
export async function askAll(
  network: Network,
  identity: PrivateKey,
  job: Job,
  run: string,
  signal: AbortSignal
): Promise<Verdict[]> {
  using cleanup = new DisposableStack()
  const sessions = await openSessions(network, job, cleanup, signal)
  const answers = await inviteAll(identity, job, sessions, { run, trial: true }, signal)
  return answers.map(outcome => {
    if (!(outcome instanceof RunError)) return { status: 'accepts', methods: outcome.methods }
    if (outcome.remedy === 'wait') return { status: 'needs approval' }
    return {
      status: outcome.outcome === 'refused' ? 'refuses' : 'unreachable',
      problem: { kind: outcome.outcome, message: outcome.message, hint: outcome.hint }
    }
  })
}
