/**
 * A fingerprint binds a designer to one design, and shows nothing of it. Each has a key of its own,
 * which an auditor can be given without opening any other design's or manufacturer's.
 */
import { createHmac, hkdfSync } from 'node:crypto'
import type { PrivateKey } from '@libp2p/interface'

const PURPOSE = 'survseal design fingerprint 1'

export function fingerprintKey(
  designer: PrivateKey,
  manufacturer: string,
  designHash: Uint8Array
): string {
  const info = Buffer.concat([designHash, Buffer.from(manufacturer)])
  return Buffer.from(hkdfSync('sha256', designer.raw, PURPOSE, info, 32)).toString('hex')
}

export function fingerprintOf(key: string, designHash: Uint8Array): string {
  return createHmac('sha256', Buffer.from(key, 'hex')).update(designHash).digest('hex')
}

/** For people. Only the whole one is binding. */
export const shortFingerprint = (fingerprint: string): string => fingerprint.slice(0, 16)
