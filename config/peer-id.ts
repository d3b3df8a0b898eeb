import { peerIdFromString } from '@libp2p/peer-id'

/** An id in its one usual spelling, so that ids can be compared as text. */
export function parseId(text: string): string | undefined {
  try {
    return peerIdFromString(text).toString()
  } catch {
    return undefined
  }
}
