/**
 * What a manufacturer signs of one run: a receipt for itself, and an attestation for the designer.
 */
import type { PrivateKey } from '@libp2p/interface'
import type { Invitation, Message } from '../../protocol/wire/messages.ts'
import { FORMAT_VERSION, type Part, pledgedTerms, type RunTerms } from '../evidence/documents.ts'
import { sign } from '../evidence/signing.ts'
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

  /** Nothing under protocol 1. */
  static of(identity: PrivateKey, designer: string, invitation: Invitation): Witness | undefined {
    const terms = pledgedTerms(designer, idOf(identity), invitation)
    return terms && invitation.pledge && new Witness(identity, terms, invitation.pledge.signature)
  }

  /** Once before any work, so that a designer cannot avoid it by hanging up, and once after. */
  async keepReceipt(receipts: Receipts | undefined, part: Part | null): Promise<void> {
    if (receipts === undefined) return
    const content = {
      version: FORMAT_VERSION,
      terms: this.#terms,
      designerSignature: this.#designerSignature,
      started: this.#started,
      part
    } as const
    receipts.save({ ...content, signature: await sign(this.#identity, 'receipt', content) })
  }

  async attest(part: Part): Promise<Message> {
    const signature = await sign(this.#identity, 'attestation', { terms: this.#terms, part })
    return { kind: 'attest', fromPrevious: part.fromPrevious, toNext: part.toNext, signature }
  }
}
