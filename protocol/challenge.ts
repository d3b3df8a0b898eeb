/**
 * Step 11. A challenge is a result's c1 with the last manufacturer's signature. An unlock of a
 * made-up c1 would give a lock's key away, so no other is answered.
 */
import {
  createHash,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify
} from 'node:crypto'
import type { HopPlan, Position } from './planning/plan.ts'
import { SIGNATURE_BYTES, traffic } from './planning/traffic.ts'
import { joined } from './wire/halves.ts'
import { ProtocolError } from './wire/protocol-error.ts'

/** It lives for one run, so a signature needs no run's id, and names nobody. */
export const newSigningKey = (): KeyObject => generateKeyPairSync('ed25519').privateKey

/** The public half, which goes back along the chain and never by way of the designer. */
export function signerOf(key: KeyObject): string {
  const { x = '' } = createPublicKey(key).export({ format: 'jwk' })
  return Buffer.from(x, 'base64url').toString('hex')
}

function signedText({ residue, block }: Position, c1: Uint8Array): Buffer {
  const hash = createHash('sha256').update(c1).digest('hex')
  return Buffer.from(`survseal result ${residue} ${block} ${hash}`)
}

export function makeChallenge(key: KeyObject, position: Position, c1: Uint8Array): Uint8Array {
  return joined(c1, sign(null, signedText(position, c1), key))
}

/** With no look at the signature. */
export const c1Of = (challenge: Uint8Array): Uint8Array => challenge.subarray(0, -SIGNATURE_BYTES)

export function checkChallenge(signer: string, position: Position, challenge: Uint8Array): void {
  const x = Buffer.from(signer, 'hex').toString('base64url')
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } })
  const signature = challenge.subarray(-SIGNATURE_BYTES)
  if (!verify(null, signedText(position, c1Of(challenge)), key, signature))
    throw new ProtocolError('the last manufacturer did not sign what was to be unlocked')
}

/** A locked result is c0, rounded, and then its challenge. */
export function splitResult(
  last: HopPlan,
  result: Uint8Array
): { c0: Uint8Array; challenge: Uint8Array } {
  const { shareBytes } = traffic(last)
  return { c0: result.subarray(0, shareBytes), challenge: result.subarray(shareBytes) }
}
