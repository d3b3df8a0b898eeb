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
import { VERSION } from '../../node/version.ts'
import { checkedDocument, type Evidence } from './evidence.ts'
import { AuditFailure, FalseStep } from './failure.ts'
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

/** A later version may fit or encrypt otherwise, so only the one that made a proof can accuse with it. */
export function faultIn(opened: OpenedProof, what: string, isSlight = false): AuditFailure {
  const { proof, folder } = opened
  if (proof.survseal === VERSION && !isSlight) return new FalseStep(opened, what)
  return new AuditFailure(
    `the step in ${folder} cannot be confirmed here, which shows nothing against anyone. ` +
      `Audit it with survseal ${proof.survseal}, on the kind of computer that made it`
  )
}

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
  const { name, address = '' } = chain.manufacturers[hop]
  const listedId = parseDestination(address)?.id
  const { simulated } = evidence.manifest
  const opened = {
    ...attestation,
    folder,
    proof,
    hop,
    name: nameOf(name, listedId, proof, simulated)
  }
  const ofData = attestation.terms.types.map((_, type) => dataFile(type))
  for (const part of [...ofData, WEIGHTS, FROM_DESIGNER, FROM_PREVIOUS]) {
    using hashed = new HashedFile(join(folder, part))
    checkUnchanged(opened, part, hashed.finalHash())
  }
  return opened
}

/** The evidence is the designer's word, and could put its own node's lie on an honest manufacturer. */
function nameOf(
  name: string,
  listedId: string | undefined,
  { manufacturer }: Proof,
  simulated: boolean
): string {
  if (listedId === manufacturer) return name
  if (simulated) return `the simulated ${name}`
  return listedId === undefined ? `the node that the evidence calls ${name}` : 'an unlisted node'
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
