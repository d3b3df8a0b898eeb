/** Step 2. The joint key is s = Σ s_k, which nobody holds. Its public key is (Σ b_k, a). */
import {
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  type KeyObject
} from 'node:crypto'
import type { KeyShare, KeyShares } from '../kinds.ts'
import { type Stream, streamOf } from '../randomness.ts'
import { ckks, type Pair } from './ckks.ts'
import type { Plaintext } from '../seal/seal.ts'
import { joined } from '../wire/halves.ts'
import { ProtocolError } from '../wire/protocol-error.ts'
import { type LayersPlan, LEVEL, X25519_BYTES } from './plan.ts'
import { addTo, atLevel, type Rows, toWire, uniform, WireReader, zeros } from './polynomial.ts'

/** What RFC 8410 puts before the 32 bytes of a private key, and of a public one. */
const X25519_PKCS8 = Buffer.from('302e020100300506032b656e04220420', 'hex')
const X25519_SPKI = Buffer.from('302a300506032b656e032100', 'hex')

/** A public polynomial, taken as transformed. Each purpose has its own. */
export const commonPolynomial = ({ seed }: LayersPlan, purpose: string, level: number): Rows =>
  uniform(streamOf(Buffer.from(seed, 'hex'), `common ${purpose}`), level)

function sharedSecret(privateKey: KeyObject, exchangeKey: Uint8Array): Uint8Array {
  try {
    const key = Buffer.concat([X25519_SPKI, exchangeKey])
    return diffieHellman({
      privateKey,
      publicKey: createPublicKey({ key, format: 'der', type: 'spki' })
    })
  } catch {
    throw new ProtocolError("a manufacturer's X25519 key is not usable")
  }
}

/** The designer tries each key itself, or the other manufacturers would blame it for a bad one. */
export function checkExchangeKey(exchangeKey: Uint8Array): void {
  sharedSecret(generateKeyPairSync('x25519').privateKey, exchangeKey)
}

/** One manufacturer's s_k and X25519 key, for one run. */
export class OwnKeys implements Disposable {
  readonly #secret = ckks().newTernary()
  readonly #factors = new Map<number, Plaintext>()
  #exchangeKey: KeyObject | undefined

  /** SEAL's samples must come from the same stream meanwhile. */
  constructor(stream: Stream) {
    const key = Buffer.concat([X25519_PKCS8, stream(X25519_BYTES)])
    this.#exchangeKey = createPrivateKey({ key, format: 'der', type: 'pkcs8' })
  }

  [Symbol.dispose](): void {
    this.#secret.values.fill(0)
    this.#exchangeKey = undefined
    for (const factor of this.#factors.values()) {
      factor.setZero()
      factor.delete()
    }
    this.#factors.clear()
  }

  /** s_k, to multiply by. */
  factor(level: number): Plaintext {
    this.#held()
    const factor = this.#factors.get(level) ?? ckks().plaintext(atLevel(this.#secret, level))
    this.#factors.set(level, factor)
    return factor
  }

  /** b_k = −a·s_k + e, and the public X25519 key. */
  share(plan: LayersPlan): KeyShare {
    const [error] = ckks().transformed([ckks().newError(LEVEL.key)])
    const [product] = ckks().products(
      [commonPolynomial(plan, 'key', LEVEL.key)],
      this.factor(LEVEL.key)
    )
    const exported = createPublicKey(this.#held()).export({ format: 'der', type: 'spki' })
    return joined(toWire([addTo(error, product, -1)]), exported.subarray(-X25519_BYTES)) as KeyShare
  }

  /** The secret that only this manufacturer and the owner of that public key have. */
  secretWith(exchangeKey: Uint8Array): Uint8Array {
    return sharedSecret(this.#held(), exchangeKey)
  }

  #held(): KeyObject {
    if (this.#exchangeKey === undefined) throw new Error('the key has been forgotten')
    return this.#exchangeKey
  }
}

/** b_k, and the X25519 key. */
export function readKeyShare(reader: WireReader): { b: Rows; exchangeKey: Uint8Array } {
  return { b: reader.rows(LEVEL.key), exchangeKey: reader.bytes(X25519_BYTES) }
}

/** b = Σ b_k. Each party sums the shares itself, so that nobody can hand it another key. */
export function joinKeys(
  plan: LayersPlan,
  shares: KeyShares
): { publicKey: Pair; exchangeKeys: Uint8Array[] } {
  const reader = new WireReader(shares)
  const sum = zeros(LEVEL.key)
  const exchangeKeys = plan.manufacturers.map(() => {
    const { b, exchangeKey } = readKeyShare(reader)
    addTo(sum, b)
    return exchangeKey
  })
  return { publicKey: [sum, commonPolynomial(plan, 'key', LEVEL.key)], exchangeKeys }
}
