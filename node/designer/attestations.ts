/**
 * Each manufacturer's signed account of its part. The designer checks it while it can still fail
 * the run, as a false one would make its own honest evidence fail an audit.
 */
import type { HopPlan } from '../../protocol/planning/plan.ts'
import { attest } from '../../protocol/wire/messages.ts'
import { type Attestation, firstDisagreement } from '../evidence/documents.ts'
import { canonicalHash, isSignedBy } from '../evidence/signing.ts'
import type { Job } from '../job.ts'
import { LinkError } from '../network/link.ts'
import { RunError } from '../run-error.ts'
import { explainFailure } from './explanations.ts'
import type { Acceptance } from './invitations.ts'

/** None under protocol 1. */
export async function receiveAttestations(
  job: Job,
  hops: readonly HopPlan[],
  accepted: readonly Acceptance[]
): Promise<Attestation[]> {
  const attestations = await Promise.all(
    accepted.map(async (acceptance, hop) => receiveOne(job, hop, hops[hop], acceptance))
  )
  if (!attestations.every(attestation => attestation !== undefined)) return []
  const odd = firstDisagreement(attestations.map(({ part }) => part))
  if (odd >= 0) {
    const names = job.stops.slice(Math.max(0, odd - 1), odd + 1).map(({ name }) => name)
    throw new RunError(
      'failed',
      `the signed accounts of ${names.join(' and ')} do not agree on what passed between the manufacturers`,
      'Check that all nodes run the same version of survseal, and run again.'
    )
  }
  return attestations
}

async function receiveOne(
  job: Job,
  hop: number,
  plan: HopPlan,
  { link, pledged }: Acceptance
): Promise<Attestation | undefined> {
  if (pledged === undefined) return undefined
  const message = await link.receive(attest)
  if (message.kind === 'failed') throw explainFailure(job, hop, message.reason)
  const { fromPrevious, toNext, signature } = message
  const { terms, methods } = pledged
  const { written: fromDesigner, read: toDesigner } = link.hashes
  const hashes = { fromDesigner, toDesigner, fromPrevious, toNext }
  const part = { plan: canonicalHash('plan', plan), methods, ...hashes }
  if (!(await isSignedBy(terms.manufacturer, 'attestation', { terms, part }, signature)))
    throw new LinkError(link, 'malformed', 'it did not sign for what was sent and received')
  return { terms, part, signature }
}
