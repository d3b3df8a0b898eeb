/** Step 1: every manufacturer is asked, and told only its own part. */
import { answer, type Message, type Method } from '../../protocol/wire/messages.ts'
import { hopPlan, type Plan } from '../../protocol/planning/plan.ts'
import { explainFault, explainRefusal } from './explanations.ts'
import type { Job, Verdict } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import { type Network, RUN_PROTOCOL } from '../network/network.ts'
import { RunError } from '../run-error.ts'
import { orAbort } from '../waiting.ts'

export interface Acceptance {
  readonly link: Link
  readonly methods: readonly Method[]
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
    next: next === undefined ? null : { id: next.id, address: next.address }
  }
}

/** Each manufacturer's acceptance, or why there is none. The links close with `cleanup`. */
export async function inviteAll(
  network: Network,
  job: Job,
  plan: Plan,
  run: string,
  trial: boolean,
  cleanup: DisposableStack,
  signal: AbortSignal
): Promise<(Acceptance | RunError)[]> {
  const invite = async (hop: number): Promise<Acceptance | RunError> => {
    const stop = job.stops[hop]
    if (stop.id === network.id)
      return new RunError(
        'refused',
        `${stop.name} is this designer's own node`,
        'Take it out of "chain". Types that you make yourself go under "components".'
      )
    const link = await network.open(stop, RUN_PROTOCOL, signal)
    cleanup.defer(() => {
      link.close()
    })
    link.send(invitationFor(job, plan, hop, run, trial))
    const reply = await orAbort(link.receive(answer), signal)
    if (reply.kind === 'refuse') return explainRefusal(job, hop, reply, network.id)
    if (reply.methods.length !== stop.types.length)
      throw new LinkError(link, 'malformed', 'it answered for other types')
    return { link, methods: reply.methods }
  }
  const outcomes = await Promise.allSettled(job.stops.map(async (_, hop) => invite(hop)))
  return outcomes.map((outcome, hop) => {
    if (outcome.status === 'fulfilled') return outcome.value
    const error = explainFault(job, hop, outcome.reason, network.id)
    if (error instanceof RunError) return error
    throw error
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
  const outcomes = await inviteAll(network, job, plan, run, true, cleanup, signal)
  return outcomes.map(outcome => {
    if (!(outcome instanceof RunError)) return { status: 'accepts' }
    if (outcome.remedy === 'wait') return { status: 'needs approval' }
    return {
      status: outcome.outcome === 'refused' ? 'refuses' : 'unreachable',
      problem: { kind: outcome.outcome, message: outcome.message, hint: outcome.hint }
    }
  })
}
