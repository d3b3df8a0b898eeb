/**
 * What a manufacturer signs of one run: a receipt for itself, and an attestation for the designer.
 */
import type { PrivateKey } from '@libp2p/interface'
import type { Start } from '../../protocol/wire/messages.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import {
  type Attestation,
  versionFor,
  type Part,
  type RunTerms,
  runTermsOf
} from '../evidence/documents.ts'
import { isSignedBy, sign } from '../evidence/signing.ts'
import { idOf } from '../home/identity.ts'
import type { Receipts } from '../home/receipts.ts'

export class Witness {
  readonly #identity: PrivateKey
  readonly #terms: RunTerms
  readonly #designerSignature: string
  readonly #started = new Date().toISOString()

  private constructor(identity: PrivateKey, terms: RunTerms, designerSignature: string) {
    this.#identity = identity
    this.#terms = terms
    this.#designerSignature = designerSignature
  }

  /** Nothing under protocol 1. Throws unless the designer has signed the invitation's terms. */
  static async of(
    identity: PrivateKey,
    designer: string,
    invitation: Invitation,
    start: Start
  ): Promise<Witness | undefined> {
    const { fingerprint } = invitation
    if (fingerprint === undefined || !('signature' in start)) return undefined
    const terms = runTermsOf(
      { ...start, designer, manufacturer: idOf(identity), fingerprint },
      invitation
    )
    if (!(await isSignedBy(designer, 'terms', terms, start.signature)))
      throw new ProtocolError('the designer did not sign the terms')
    return new Witness(identity, terms, start.signature)
  }

  /** Once before any work, so that a designer cannot avoid it by hanging up, and once after. */
  async keepReceipt(receipts: Receipts | undefined, part: Part | null): Promise<void> {
    if (receipts === undefined) return
    const content = {
      version: versionFor([{ terms: this.#terms, part }]),
      terms: this.#terms,
      designerSignature: this.#designerSignature,
      started: this.#started,
      part
    } as const
    receipts.save({ ...content, signature: await sign(this.#identity, 'receipt', content) })
  }

  async attest(part: Part): Promise<Attestation> {
    const statement = { terms: this.#terms, part }
    return { ...statement, signature: await sign(this.#identity, 'attestation', statement) }
  }
}
