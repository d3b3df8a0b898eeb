/**
 * Step 11. A challenge is a result's c1 with the last manufacturer's signature. A share of a
 * made-up c1 would give a lock's key away, so only a signed c1 is answered.
 */
import { createHash, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto'
import type { Challenge, Signer, SigningKey, WireCiphertext } from './kinds.ts'
import type { HopPlan, Position } from './planning/plan.ts'
import { SIGNATURE_BYTES, traffic } from './planning/traffic.ts'
import { joined } from './wire/halves.ts'
import { ProtocolError } from './wire/protocol-error.ts'

/**
 * The key lives for one run, so a signature needs no run's id and identifies no party. It does not
 * come from the seed, as a proof shows that, and may be handed over while other locks are still shut.
 */
export const newSigningKey = (): SigningKey =>
  generateKeyPairSync('ed25519').privateKey as SigningKey

/** The public half, which goes back along the chain and never by way of the designer. */
export function signerOf(key: SigningKey): Signer {
  const { x = '' } = createPublicKey(key).export({ format: 'jwk' })
  return Buffer.from(x, 'base64url').toString('hex') as Signer
}

function signedText({ residue, block }: Position, c1: Uint8Array): Buffer {
  const hash = createHash('sha256').update(c1).digest('hex')
  return Buffer.from(`survseal result ${residue} ${block} ${hash}`)
}

export function makeChallenge(key: SigningKey, position: Position, c1: Uint8Array): Challenge {
  return joined(c1, sign(null, signedText(position, c1), key)) as Challenge
}

/** This does not check the signature; `checkChallenge` does. */
export const c1Of = (challenge: Challenge): Uint8Array => challenge.subarray(0, -SIGNATURE_BYTES)

export function checkChallenge(signer: Signer, position: Position, challenge: Challenge): void {
  const x = Buffer.from(signer, 'hex').toString('base64url')
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } })
  const signature = challenge.subarray(-SIGNATURE_BYTES)
  if (!verify(null, signedText(position, c1Of(challenge)), key, signature))
    throw new ProtocolError('the last manufacturer did not sign what was to be unlocked')
}

/** A locked result is c0, rounded, and then its challenge. */
export function splitResult(
  last: HopPlan,
  result: WireCiphertext
): { c0: Uint8Array; challenge: Challenge } {
  const { shareBytes } = traffic(last)
  return { c0: result.subarray(0, shareBytes), challenge: result.subarray(shareBytes) as Challenge }
}
