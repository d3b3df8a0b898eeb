/** Whether the evidence is of the run for which a manufacturer holds a receipt. */
import { isDeepStrictEqual } from 'node:util'
import { receiptSchema } from '../../node/evidence/documents.ts'
import { isSignedBy } from '../../node/evidence/signing.ts'
import { checkedDocument, type Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { jsonIn } from './untrusted-file.ts'

/** Gives its manufacturer. Only the id is the receipt's word; the name is the designer's. */
export async function checkReceipt(
  file: string,
  { manifest, terms: ofRun }: Evidence
): Promise<{ id: string; name: string }> {
  const { signature, ...content } = checkedDocument(file, jsonIn(file), receiptSchema, 'a receipt')
  const { terms, designerSignature, part } = content
  if (!(await isSignedBy(terms.manufacturer, 'receipt', content, signature)))
    throw new AuditFailure(
      `${file} has been altered: the manufacturer's signature does not match it`
    )
  if (!(await isSignedBy(terms.designer, 'terms', terms, designerSignature)))
    throw new AuditFailure(`${file} is no true receipt: the designer did not sign its terms`)
  if (terms.run !== ofRun.run)
    throw new AuditFailure(
      `${file} is the receipt of another run, ${terms.run}; the evidence is of ${ofRun.run}`
    )
  const party = manifest.manufacturers.find(
    ({ attestation }) => attestation.terms.manufacturer === terms.manufacturer
  )
  if (party === undefined)
    throw new AuditFailure(
      `${file} is the receipt of ${terms.manufacturer}, which has no part in this evidence`
    )
  const { attestation, name } = party
  if (
    !isDeepStrictEqual(terms, attestation.terms) ||
    !isDeepStrictEqual(part ?? attestation.part, attestation.part)
  )
    throw new AuditFailure(
      `${file} is the receipt of another run with the same id: either the designer used that id twice, ` +
        `or ${name} has signed two accounts of one run`
    )
  return { id: terms.manufacturer, name }
}
