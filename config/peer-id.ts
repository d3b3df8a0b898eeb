// Not through @libp2p/peer-id, which would load every kind of key for a command that uses none.
import { base58btc } from 'multiformats/bases/base58'
import { CID } from 'multiformats/cid'
import { decode } from 'multiformats/hashes/digest'

const LIBP2P_KEY = 0x72
/** An id is the multihash of a public key: the key itself if it is short, or else its SHA-256. */
const [IDENTITY, SHA_256] = [0x00, 0x12]

/** An id in its one usual spelling, so that ids can be compared as text. */
export function parseId(text: string): string | undefined {
  try {
    const cid = /^[1Q]/.test(text) ? undefined : CID.parse(text)
    if (cid !== undefined && cid.code !== LIBP2P_KEY) return undefined
    const { code, size, digest, bytes } = cid?.multihash ?? decode(base58btc.baseDecode(text))
    const isHash = code === SHA_256 && size === 32
    const isKey = code === IDENTITY && isPublicKey(digest)
    return isHash || isKey ? base58btc.baseEncode(bytes) : undefined
  } catch {
    return undefined
  }
}

/** libp2p's protobuf of an Ed25519 or a secp256k1 key. */
function isPublicKey(bytes: Uint8Array): boolean {
  const header = Buffer.from(bytes.subarray(0, 4)).toString('hex')
  return ['08011220', '08021221'].includes(header) && bytes.length === 4 + bytes[3]
}
