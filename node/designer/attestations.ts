/**
 * What the designer signs at the start of a run, and each manufacturer at its end. The designer
 * checks those while it can still fail the run, as a false one would make honest evidence fail.
 */
import type { PrivateKey } from '@libp2p/interface'
import { attest } from '../../protocol/wire/messages.ts'
import type { Statement } from '../../protocol/wire/answers.ts'
import {
  type Attestation,
  firstDisagreement,
  type RunTerms,
  runTermsOf
} from '../evidence/documents.ts'
import { canonicalHash, isSignedBy, sign } from '../evidence/signing.ts'
import { idOf } from '../home/identity.ts'
import type { Job } from '../job.ts'
import { LinkError } from '../network/link.ts'
import { RunError } from '../run-error.ts'
import { explainFailure } from './explanations.ts'
import type { Acceptance } from './invitations.ts'
import { protocolOf } from './sessions.ts'

/**
 * Gives the terms that it signed, which under protocol 1 are none. It signs only now, or a
 * manufacturer that had refused could still make itself a receipt.
 */
export async function sendStarts(
  identity: PrivateKey,
  job: Job,
  accepted: readonly Acceptance[]
): Promise<RunTerms[]> {
  const pledge = { date: new Date().toISOString(), evidence: job.evidence !== undefined }
  const signed: RunTerms[] = []
  for (const [hop, { link, invitation }] of accepted.entries()) {
    const { fingerprint } = invitation
    if (fingerprint === undefined) {
      link.send({ kind: 'start' })
      continue
    }
    const parties = { designer: idOf(identity), manufacturer: job.stops[hop].id }
    const terms = runTermsOf({ ...parties, fingerprint, ...pledge }, invitation)
    link.send({ kind: 'start', ...pledge, signature: await sign(identity, 'terms', terms) })
    signed.push(terms)
  }
  return signed
}

export async function receiveAttestations(
  job: Job,
  accepted: readonly Acceptance[],
  signed: readonly RunTerms[]
): Promise<Attestation[]> {
  const attestations = await Promise.all(
    signed.map(async (terms, hop) => receiveOne(job, hop, accepted[hop], terms))
  )
  const odd = firstDisagreement(attestations)
  if (odd >= 0) {
    const names = job.stops.slice(Math.max(0, odd - 1), odd + 1).map(({ name }) => name)
    throw new RunError(
      'failed',
      `the signed accounts of ${names.join(' and ')} do not agree on what passed between the manufacturers`,
      'Check that all nodes run the same version of survseal, and run again. If it recurs, one of them has stated something false, and nothing can show which.'
    )
  }
  return attestations
}

async function receiveOne(
  job: Job,
  hop: number,
  { link, stated, invitation }: Acceptance,
  terms: RunTerms
): Promise<Attestation> {
  const message = await link.receive(attest)
  if (message.kind === 'failed') throw explainFailure(job, hop, message.reason)
  const { fromPrevious, toNext, commitment, signature } = message
  if ((commitment !== undefined) !== (protocolOf(link) === 3))
    throw new LinkError(link, 'malformed', 'it did not commit to its data as its protocol says')
  const { written: fromDesigner, read: toDesigner } = link.hashes
  const hashes = {
    fromDesigner,
    toDesigner,
    fromPrevious,
    toNext,
    ...(commitment && { commitment })
  }
  const part = {
    plan: canonicalHash('plan', invitation.plan),
    methods: stated as Statement[],
    ...hashes
  }
  if (!(await isSignedBy(terms.manufacturer, 'attestation', { terms, part }, signature)))
    throw new LinkError(link, 'malformed', 'it did not sign for what was sent and received')
  return { terms, part, signature }
}
