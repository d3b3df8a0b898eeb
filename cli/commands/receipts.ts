import { describeReceipts, listReceipts, readReceipt, saveReceipt } from '../../library/receipts.ts'
import { findProof, saveProof } from '../../library/proofs.ts'
import { PROOF_SHOWS } from '../../views/terms-in-words.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export function receiptsCommand(
  run: string | undefined,
  options: Options & { out?: string; proof?: string }
): void {
  const { home, out, proof } = options
  const isSaved = (out ?? proof) !== undefined
  if (run === undefined && !isSaved) return list(options)
  const receipt = readReceipt(home, run)
  if (!isSaved) return void process.stdout.write(receipt.text)
  if (proof !== undefined) {
    saveProof(findProof(home, receipt.run), proof)
    tell(
      `Wrote the proof to ${proof}. It holds your test data, so give it only to an auditor whom you trust.`
    )
    tell(PROOF_SHOWS)
  }
  if (out !== undefined) saveReceipt(out, receipt)
  if (options.json === true) printJson({ run: receipt.run, file: out, proof })
  else if (out !== undefined) tell(`Wrote ${out}. It holds no secret, and no test data.`)
}

function list({ home, json }: Options): void {
  const { receipts, diagnostics } = listReceipts(home)
  diagnostics.forEach(warn)
  if (json === true) {
    printJson({ receipts })
  } else if (receipts.length === 0) {
    tell("There are no receipts. Each run leaves one, unless a party has survseal's first release.")
  } else {
    const rows = describeReceipts(home, receipts).map(receipt => [
      receipt.shortId,
      `${receipt.started.slice(0, 16)}Z`,
      receipt.finished ? 'done' : 'unfinished',
      receipt.terms.evidence ? 'the designer keeps evidence' : 'without evidence',
      receipt.proofUntil ? `proof until ${receipt.proofUntil.slice(0, 10)}` : '',
      receipt.description
    ])
    print(formatTable(rows))
  }
}
