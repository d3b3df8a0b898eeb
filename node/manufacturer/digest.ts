/**
 * A digest shows a designer that a type's data are those of an earlier run, or are not. It is
 * keyed, or the designer could test guesses of the data, and it differs between designers.
 */
import { createHmac, hkdfSync } from 'node:crypto'
import type { PrivateKey } from '@libp2p/interface'

const PURPOSE = 'survseal data digest 1'
const DIGEST_BYTES = 8

export function digestOf(
  identity: PrivateKey,
  designer: string,
  type: string,
  dataHash: Uint8Array
): string {
  const key = hkdfSync('sha256', identity.raw, PURPOSE, designer, 32)
  const mac = createHmac('sha256', Buffer.from(key)).update(dataHash).update(type).digest()
  return mac.toString('hex', 0, DIGEST_BYTES)
}
