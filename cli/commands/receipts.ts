import { describeReceipts, listReceipts, readReceipt, saveReceipt } from '../../library/receipts.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export function receiptsCommand(
  run: string | undefined,
  options: Options & { out?: string }
): void {
  if (run === undefined && options.out === undefined) {
    list(options)
    return
  }
  const receipt = readReceipt(options.home, run)
  if (options.out === undefined) {
    process.stdout.write(receipt.text)
    return
  }
  saveReceipt(options.out, receipt)
  if (options.json === true) printJson({ run: receipt.run, file: options.out })
  else tell(`Wrote ${options.out}. It holds no secret, and no test data.`)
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
      receipt.terms.evidence ? 'evidence promised' : 'no evidence promised',
      receipt.description
    ])
    print(formatTable(rows))
  }
}
