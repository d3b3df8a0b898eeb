/** Step 1: every manufacturer is asked, and told only its own part. */
import { hash, randomBytes } from 'node:crypto'
import { serialize } from 'node:v8'
import type { PrivateKey } from '@libp2p/interface'
import { hopPlan, type Plan, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import type { DeepReadonly } from '../../protocol/wire/messages.ts'
import { ANSWERS, type Method, type Reason, type Statement } from '../../protocol/wire/answers.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import { fingerprintKey, fingerprintOf } from '../evidence/fingerprint.ts'
import { idOf } from '../home/identity.ts'
import type { Job, LayersJob, TableJob, TypeMethod, Verdict } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { combineErrors, RunError } from '../run-error.ts'
import { orAbort, within } from '../waiting.ts'
import { explainRefusal } from './explanations.ts'
import { methodsIn } from './stated-methods.ts'
import { asRunError, openSessions, protocolOf, type Sessions } from './sessions.ts'
import { type LayersPlan, layersPlanOf } from '../../protocol/layers/plan.ts'

/** The others wait this long for a run to start. */
const ANSWER_MINUTES = 10

export interface Acceptance {
  readonly link: Link
  readonly methods: readonly TypeMethod[]
  readonly invitation: Invite
  /** The methods as the manufacturer stated them, and will sign them. */
  readonly stated: readonly (Method | Statement)[]
}

type Invite = DeepReadonly<Invitation>

interface Asking {
  readonly run: string
  readonly trial: boolean
  readonly idleMinutes: number
  readonly onRefusal?: (hop: number, reasons: readonly Reason[]) => void
}

export const newRunId = (): string => randomBytes(16).toString('hex')

export function invitationFor(
  job: Job,
  plan: Plan | LayersPlan,
  hop: number,
  run: string,
  trial: boolean
): Invite {
  const terms = {
    kind: 'invite',
    run,
    trial,
    types: job.stops[hop].types.map(({ name, count, service, independent }) => ({
      name,
      count,
      ...(service && { service }),
      ...(independent && { independent })
    })),
    times: job.times,
    unit: job.unit ?? null,
    confidence: job.confidence,
    ...(job.proofs && { proofs: true as const })
  } as const
  if ('manufacturers' in plan) return { ...terms, plan, place: hop, previous: null, next: null }
  const next = job.stops.at(hop + 1)
  return {
    ...terms,
    plan: hopPlan(plan, hop),
    previous: hop === 0 ? null : job.stops[hop - 1].id,
    next: next === undefined ? null : { id: next.id, address: next.address }
  }
}

/** What protocol 2 adds to an invitation, and the key that an auditor will need to check it. */
export function fingerprintFor(
  identity: PrivateKey,
  job: Job,
  hop: number
): { fingerprint: string; key: string } {
  const designHash =
    job.designHash ?? hash('sha256', serialize('table' in job ? job.table : job.program), 'buffer')
  const key = fingerprintKey(identity, job.stops[hop].id, designHash)
  return { fingerprint: fingerprintOf(key, designHash), key }
}

/** It depends on the protocol that the sessions have settled. */
export const tablePlanFor = ({ shape }: TableJob, { protocol }: Sessions): Plan =>
  planRun(shapeUnder(protocol, shape))

export const layersPlanFor = ({ shape, stops }: LayersJob, run: string): LayersPlan =>
  layersPlanOf(
    shape,
    run,
    stops.map(({ id }) => id)
  )

/** Each manufacturer's acceptance, or why there is none. */
export async function inviteAll(
  identity: PrivateKey,
  job: Job,
  sessions: Sessions,
  { run, trial, idleMinutes, onRefusal }: Asking,
  signal: AbortSignal
): Promise<(Acceptance | RunError)[]> {
  const { protocol, links, spoken } = sessions
  const designer = idOf(identity)
  const plan = 'program' in job ? layersPlanFor(job, run) : tablePlanFor(job, sessions)
  const older = job.stops.filter((_, hop) => spoken[hop] === 1).map(({ name }) => name)
  const invite = async (link: Link, hop: number): Promise<Acceptance | RunError> => {
    const bare = invitationFor(job, plan, hop, run, trial)
    const invitation =
      protocol === 1
        ? bare
        : { ...bare, fingerprint: fingerprintFor(identity, job, hop).fingerprint }
    link.send(invitation)
    const minutes = Math.min(idleMinutes, ANSWER_MINUTES)
    const unanswered = (): RunError =>
      new RunError(
        'failed',
        `${job.stops[hop].name} is connected, but has not answered in ${minutes} minutes`,
        "Ask it to look at its node's messages, or to restart it."
      )
    const reply = await within(
      60_000 * minutes,
      orAbort(link.receive(ANSWERS[protocolOf(link)]), signal),
      unanswered
    )
    if (reply.kind === 'refuse') {
      const reasons = [reply, ...('others' in reply ? (reply.others ?? []) : [])]
      onRefusal?.(hop, reasons)
      return combineErrors(reasons.map(reason => explainRefusal(job, hop, reason, designer, older)))
    }
    const methods = methodsIn(reply.methods, job.stops[hop], job.times)
    if (methods === undefined)
      throw new LinkError(link, 'malformed', 'it answered for other types or times')
    return { link, methods, invitation, stated: reply.methods }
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
  asked: { run: string; idleMinutes: number },
  signal: AbortSignal
): Promise<Verdict[]> {
  using cleanup = new DisposableStack()
  const sessions = await openSessions(network, job, cleanup, signal)
  const answers = await inviteAll(identity, job, sessions, { ...asked, trial: true }, signal)
  return answers.map(outcome => {
    if (!(outcome instanceof RunError)) return { status: 'accepts', methods: outcome.methods }
    const others = (outcome.causes ?? [outcome]).filter(({ remedy }) => remedy !== 'wait')
    if (others.length === 0) return { status: 'needs approval' }
    const { outcome: kind, message, hint } = combineErrors(others)
    // One that is still deciding has refused nothing, whatever keeps it from its neighbour.
    const ifFailed = outcome.remedy === 'wait' ? 'needs approval' : 'unreachable'
    return { status: kind === 'refused' ? 'refuses' : ifFailed, problem: { kind, message, hint } }
  })
}
