/** Step 1: every manufacturer is asked, and told only its own part. */
import { hopPlan, type Plan } from '../../protocol/planning/plan.ts'
import { ANSWERS, type Message, type Method, type Statement } from '../../protocol/wire/messages.ts'
import { gridReach } from '../../reliability/reach.ts'
import type { Job, TypeMethod, Verdict } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { RunError } from '../run-error.ts'
import { orAbort } from '../waiting.ts'
import { explainRefusal } from './explanations.ts'
import { asRunError, openSessions, type Sessions } from './sessions.ts'

export interface Acceptance {
  readonly link: Link
  readonly methods: readonly TypeMethod[]
}

export interface Answers extends Omit<Sessions, 'links'> {
  /** Each manufacturer's acceptance, or why there is none. */
  readonly answers: readonly (Acceptance | RunError)[]
}

export function invitationFor(
  job: Job,
  plan: Plan,
  hop: number,
  run: string,
  trial: boolean
): Message {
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

/** The links close with `cleanup`. */
export async function inviteAll(
  network: Network,
  job: Job,
  plan: Plan,
  run: string,
  trial: boolean,
  cleanup: DisposableStack,
  signal: AbortSignal
): Promise<Answers> {
  const { protocol, links, spoken } = await openSessions(network, job, cleanup, signal)
  const invite = async (link: Link, hop: number): Promise<Acceptance | RunError> => {
    link.send(invitationFor(job, plan, hop, run, trial))
    const reply = await orAbort(link.receive(ANSWERS[protocol]), signal)
    if (reply.kind === 'refuse') return explainRefusal(job, hop, reply, network.id)
    return { link, methods: methodsIn(reply.methods, job, hop, link) }
  }
  const answers = links.map(async (link, hop) => {
    if (link instanceof RunError) return link
    return invite(link, hop).catch((error: unknown) => asRunError(job, hop, error, network.id))
  })
  return { protocol, spoken, answers: await Promise.all(answers) }
}

function methodsIn(
  stated: readonly (Method | Statement)[],
  { stops, times }: Job,
  hop: number,
  link: Link
): TypeMethod[] {
  const { name: manufacturer, types } = stops[hop]
  if (stated.length !== types.length)
    throw new LinkError(link, 'malformed', 'it answered for other types')
  return stated.map((statement, index) => {
    const named = { type: types[index].name, manufacturer }
    if (!('digest' in statement)) return { ...named, ...statement }
    const { supported, tested, ...rest } = statement
    if (tested > supported || supported > times.length)
      throw new LinkError(link, 'malformed', 'it answered for other times')
    return { ...named, ...rest, ...gridReach(times, supported, tested) }
  })
}

/** Asks every manufacturer whether it would accept, and runs nothing. */
export async function askAll(
  network: Network,
  job: Job,
  plan: Plan,
  run: string,
  signal: AbortSignal
): Promise<Verdict[]> {
  using cleanup = new DisposableStack()
  const { answers } = await inviteAll(network, job, plan, run, true, cleanup, signal)
  return answers.map(outcome => {
    if (!(outcome instanceof RunError)) return { status: 'accepts', methods: outcome.methods }
    if (outcome.remedy === 'wait') return { status: 'needs approval' }
    return {
      status: outcome.outcome === 'refused' ? 'refuses' : 'unreachable',
      problem: { kind: outcome.outcome, message: outcome.message, hint: outcome.hint }
    }
  })
}
