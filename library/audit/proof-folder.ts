/** A proof whose every file is as its manufacturer signed it. Until that is known, nobody is accused. */
import { join } from 'node:path'
import type { Chain } from '../../config/chain.ts'
import { parseDestination } from '../../node/network/address.ts'
import { type Attestation, documentText } from '../../node/evidence/documents.ts'
import {
  dataFile,
  FROM_DESIGNER,
  FROM_PREVIOUS,
  PROOF,
  type Proof,
  proofSchema,
  sha256Of,
  WEIGHTS
} from '../../node/evidence/proof.ts'
import { isSignedBy } from '../../node/evidence/signing.ts'
import { checkedDocument, type Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { documentBytes, HashedFile, jsonIn } from './untrusted-file.ts'

/** More than the readers' largest sheet comes to, and the weights of the largest run. */
const MOST_BYTES = { data: 200 * 2 ** 20, weights: 300 * 2 ** 20 }

export interface OpenedProof extends Attestation {
  readonly folder: string
  readonly proof: Proof
  /** Its manufacturer's place in the chain, and name. */
  readonly hop: number
  readonly name: string
}

const altered = (file: string): AuditFailure =>
  new AuditFailure(
    `${file} has been altered since it was signed. That shows nothing against anyone`
  )

export async function openProof(
  folder: string,
  evidence: Evidence,
  chain: Chain
): Promise<OpenedProof> {
  const file = join(folder, PROOF)
  const bytes = documentBytes(file)
  const proof: Proof = checkedDocument(file, jsonIn(file, bytes), proofSchema, 'a proof')
  const { signature, ...content } = proof
  const isSigned = await isSignedBy(proof.manufacturer, 'proof', content, signature)
  if (!isSigned || !bytes.equals(Buffer.from(documentText(proof)))) throw altered(file)
  const { manufacturers } = evidence.manifest
  const hop = manufacturers.findIndex(
    ({ attestation }) =>
      attestation.signature === proof.statement &&
      attestation.terms.manufacturer === proof.manufacturer
  )
  if (hop < 0)
    throw new AuditFailure(
      `${folder} is the proof of another run than this evidence. That shows nothing against anyone`
    )
  const { attestation } = manufacturers[hop]
  // The names in the evidence are the designer's word, and could put a lie on an honest manufacturer.
  const listed = chain.manufacturers[hop]
  const listedId = parseDestination(listed.address ?? '')?.id ?? proof.manufacturer
  const name =
    evidence.manifest.simulated || listedId === proof.manufacturer
      ? listed.name
      : 'an unlisted node'
  const opened = { ...attestation, folder, proof, hop, name }
  const ofData = attestation.terms.types.map((_, type) => dataFile(type))
  for (const part of [...ofData, WEIGHTS, FROM_DESIGNER, FROM_PREVIOUS]) {
    using hashed = new HashedFile(join(folder, part))
    checkUnchanged(opened, part, hashed.finalHash())
  }
  return opened
}

/** A file is checked at every reading, as it could be swapped between two. */
export function checkUnchanged({ folder, proof }: OpenedProof, file: string, hash: string): void {
  if (hash !== proof.files[file]) throw altered(join(folder, file))
}

export function wholeFile(opened: OpenedProof, file: string): Buffer {
  const bytes = documentBytes(
    join(opened.folder, file),
    MOST_BYTES[file === WEIGHTS ? 'weights' : 'data']
  )
  checkUnchanged(opened, file, sha256Of(bytes))
  return bytes
}
