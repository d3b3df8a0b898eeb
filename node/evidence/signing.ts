/**
 * Signatures by the nodes' identity keys. What is signed is the deterministic CBOR of
 * [purpose, version, content], so that no signature can serve for another kind of document.
 */
import { hash } from 'node:crypto'
import type { PrivateKey } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { encode } from 'cborg'

const VERSION = 1

type Purpose =
  | 'terms'
  | 'attestation'
  | 'receipt'
  | 'evidence'
  | 'proof'
  | 'commitment'
  | 'plan'
  | 'key share'
  | 'invitation'
  | 'reply'

const canonical = (purpose: Purpose, content: object): Uint8Array =>
  encode([`survseal ${purpose}`, VERSION, content], {
    float64: true,
    ignoreUndefinedProperties: true
  })

export const canonicalHash = (purpose: Purpose, content: object): string =>
  hash('sha256', canonical(purpose, content))

export async function sign(
  identity: PrivateKey,
  purpose: Purpose,
  content: object
): Promise<string> {
  return Buffer.from(await identity.sign(canonical(purpose, content))).toString('hex')
}

/** An id is its node's public key, so nothing else is needed. */
export async function isSignedBy(
  id: string,
  purpose: Purpose,
  content: object,
  signature: string
): Promise<boolean> {
  try {
    const { publicKey } = peerIdFromString(id)
    return (
      (await publicKey?.verify(canonical(purpose, content), Buffer.from(signature, 'hex'))) === true
    )
  } catch {
    return false
  }
}
