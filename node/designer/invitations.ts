/** Step 1: every manufacturer is asked, and told only its own part. */
import { hopPlan, type Plan, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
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

/** The plan depends on the protocol that the sessions have settled. */
export const planFor = (job: Job, { protocol }: Sessions): Plan =>
  planRun(shapeUnder(protocol, job.shape))

/** Each manufacturer's acceptance, or why there is none. */
export async function inviteAll(
  designer: string,
  job: Job,
  sessions: Sessions,
  { run, trial }: { run: string; trial: boolean },
  signal: AbortSignal
): Promise<(Acceptance | RunError)[]> {
  const { protocol, links, spoken } = sessions
  const plan = planFor(job, sessions)
  const older = job.stops.filter((_, hop) => spoken[hop] === 1).map(({ name }) => name)
  const invite = async (link: Link, hop: number): Promise<Acceptance | RunError> => {
    link.send(invitationFor(job, plan, hop, run, trial))
    const reply = await orAbort(link.receive(ANSWERS[protocol]), signal)
    if (reply.kind === 'refuse') return explainRefusal(job, hop, reply, designer, older)
    return { link, methods: methodsIn(reply.methods, job, hop, link) }
  }
  const answers = links.map(async (link, hop) => {
    if (link instanceof RunError) return link
    return invite(link, hop).catch((error: unknown) => asRunError(job, hop, error, designer))
  })
  return Promise.all(answers)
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
  run: string,
  signal: AbortSignal
): Promise<Verdict[]> {
  using cleanup = new DisposableStack()
  const sessions = await openSessions(network, job, cleanup, signal)
  const answers = await inviteAll(network.id, job, sessions, { run, trial: true }, signal)
  return answers.map(outcome => {
    if (!(outcome instanceof RunError)) return { status: 'accepts', methods: outcome.methods }
    if (outcome.remedy === 'wait') return { status: 'needs approval' }
    return {
      status: outcome.outcome === 'refused' ? 'refuses' : 'unreachable',
      problem: { kind: outcome.outcome, message: outcome.message, hint: outcome.hint }
    }
  })
}
