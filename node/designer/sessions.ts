/** The designer's link to each manufacturer. If one speaks only protocol 1, all use that. */
import type { Protocol } from '../../protocol/wire/fields.ts'
import type { Job, Stop } from '../job.ts'
import type { Link } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { hasServices } from '../../reliability/service/service.ts'
import { protocolFor } from '../../protocol/planning/plan.ts'
import { LAYERS_PROTOCOL, RUN_PROTOCOLS } from '../network/protocols.ts'
import { RunError } from '../run-error.ts'
import { explainFault } from './explanations.ts'

export interface Sessions {
  readonly protocol: Protocol
  /** For each manufacturer, or why there is none. */
  readonly links: readonly (Link | RunError)[]
  /** For each manufacturer, the highest protocol that it speaks of those that its terms need. */
  readonly spoken: readonly Protocol[]
}

/** The links close with `cleanup`. A manufacturer that is known to be `absent` is not dialled. */
export async function openSessions(
  network: Network,
  job: Job,
  cleanup: DisposableStack,
  signal: AbortSignal,
  absent: ReadonlyArray<RunError | undefined> = []
): Promise<Sessions> {
  const open = async (hop: number, protocols: string[]): Promise<Link | RunError> => {
    const stop = job.stops[hop]
    if (stop.id === network.id) return ownNode(stop)
    if (absent[hop] !== undefined) return absent[hop]
    try {
      const link = await network.open(stop, protocols, signal)
      if (cleanup.disposed) link.close()
      else cleanup.defer(() => link.close())
      return link
    } catch (error) {
      return asRunError(job, hop, error, network.id)
    }
  }

  const isInLayers = 'program' in job
  // Each link has the highest protocol that it can. Only services, proofs and layers insist on the third.
  const wanted = job.stops.map(({ types }) => protocolFor(types, job.proofs || isInLayers))
  const highestFirst = [
    isInLayers ? LAYERS_PROTOCOL : RUN_PROTOCOLS[3],
    RUN_PROTOCOLS[2],
    RUN_PROTOCOLS[1]
  ]
  const offered = await Promise.all(job.stops.map(async (_, hop) => open(hop, highestFirst)))
  const spoken = offered.map((link, hop) =>
    link instanceof RunError ? wanted[hop] : (Math.min(wanted[hop], protocolOf(link)) as Protocol)
  )
  const protocol = wanted.includes(3) ? 3 : 2
  if (!spoken.includes(1) || protocol === 3 || (job.confidence ?? job.evidence) !== undefined) {
    // The others are still asked, so that all that stands in the way is known at once.
    const links = offered.map((link, hop) =>
      spoken[hop] < wanted[hop] ? tooOld(job, job.stops[hop], spoken[hop]) : link
    )
    return { protocol, links, spoken }
  }

  const reopened = offered.map(async (link, hop) => {
    if (link instanceof RunError || protocolOf(link) === 1) return link
    link.close()
    return open(hop, [RUN_PROTOCOLS[1]])
  })
  return { protocol: 1, links: await Promise.all(reopened), spoken }
}

export const protocolOf = (link: Link): Protocol =>
  ([1, 2] as const).find(protocol => RUN_PROTOCOLS[protocol] === link.protocol) ?? 3

/** Throws what is no fault of the link's. */
export function asRunError(job: Job, hop: number, error: unknown, designer: string): RunError {
  const explained = explainFault(job, hop, error, designer)
  if (explained instanceof RunError) return explained
  throw explained
}

function ownNode({ name }: Stop): RunError {
  return new RunError(
    'refused',
    `${name} is this designer's own node`,
    'Take it out of "chain". Types that you make yourself go under "components".'
  )
}

function tooOld(job: Job, { name, types }: Stop, spoken: Protocol): RunError {
  const [lack, without] = whatIsLacking(job, hasServices(types))
  return new RunError(
    'refused',
    `${name} speaks only protocol ${spoken}, which ${lack}`,
    `Ask ${name} to upgrade survseal, or ${without}.`
  )
}

function whatIsLacking(job: Job, hasOwnServices: boolean): [string, string] {
  const { confidence, evidence, proofs } = job
  if ('program' in job) return ['cannot run in layers', 'make the design small enough for a table']
  if (proofs) return ['has no proofs', 'remove "proofs" from the chain file']
  if (hasOwnServices) return ['has no services, such as tests or repair', 'give its types none']
  if (confidence !== undefined)
    return ['has no confidence bound', 'remove "confidence" from the chain file']
  if (evidence !== undefined) return ['leaves no evidence', 'run without --evidence']
  return ['cannot share a chain with services', 'remove "service" from the design']
}
