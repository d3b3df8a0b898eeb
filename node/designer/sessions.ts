/** The designer's link to each manufacturer, all in the highest protocol that every one speaks. */
import type { Protocol } from '../../protocol/wire/messages.ts'
import type { Job, Stop } from '../job.ts'
import type { Link } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { RUN_PROTOCOLS } from '../network/protocols.ts'
import { RunError } from '../run-error.ts'
import { explainFault } from './explanations.ts'

export interface Sessions {
  readonly protocol: Protocol
  /** For each manufacturer, or why there is none. */
  readonly links: readonly (Link | RunError)[]
  /** For each manufacturer, the highest protocol that it speaks. */
  readonly spoken: readonly Protocol[]
}

/** The links close with `cleanup`. */
export async function openSessions(
  network: Network,
  job: Job,
  cleanup: DisposableStack,
  signal: AbortSignal
): Promise<Sessions> {
  const open = async (hop: number, protocols: string[]): Promise<Link | RunError> => {
    const stop = job.stops[hop]
    if (stop.id === network.id) return ownNode(stop)
    try {
      const link = await network.open(stop, protocols, signal)
      if (cleanup.disposed) link.close()
      else cleanup.defer(() => link.close())
      return link
    } catch (error) {
      return asRunError(job, hop, error, network.id)
    }
  }
  const isOlder = (link: Link | RunError): boolean =>
    !(link instanceof RunError) && link.protocol === RUN_PROTOCOLS[1]

  const offered = await Promise.all(
    job.stops.map(async (_, hop) => open(hop, [RUN_PROTOCOLS[2], RUN_PROTOCOLS[1]]))
  )
  const spoken = offered.map(link => (isOlder(link) ? 1 : 2))
  if (!spoken.includes(1)) return { protocol: 2, links: offered, spoken }
  if (job.confidence !== undefined || job.evidence !== undefined) {
    // The others are still asked, so that all that stands in the way is known at once.
    const links = offered.map((link, hop) => (isOlder(link) ? tooOld(job, job.stops[hop]) : link))
    return { protocol: 2, links, spoken }
  }

  const reopened = offered.map(async (link, hop) => {
    if (link instanceof RunError || isOlder(link)) return link
    link.close()
    return open(hop, [RUN_PROTOCOLS[1]])
  })
  return { protocol: 1, links: await Promise.all(reopened), spoken }
}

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

function tooOld({ confidence }: Job, { name }: Stop): RunError {
  const [lack, without] =
    confidence === undefined
      ? ['leaves no evidence', 'run without --evidence']
      : ['has no confidence bound', 'remove "confidence" from the chain file']
  return new RunError(
    'refused',
    `${name} speaks only protocol 1, which ${lack}`,
    `Ask ${name} to upgrade survseal, or ${without}.`
  )
}
