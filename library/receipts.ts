/** A manufacturer's signed receipts. They can be read whether or not the daemon is up. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { causeOf } from '../config/formats/file-cause.ts'
import { quote } from '../config/formats/wording.ts'
import { loadNodeConfig } from '../config/node-config.ts'
import { documentText, type Receipt } from '../node/evidence/documents.ts'
import { SHORT_ID } from '../node/home/approvals.ts'
import { existingHome } from '../node/home/home.ts'
import { Receipts } from '../node/home/receipts.ts'
import { termsText } from '../node/manufacturer/terms.ts'
import { nodeWarning } from '../node/node-warning.ts'
import { type Diagnostic, refusal } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import { listProofs } from './proofs.ts'

export interface ReceiptSummary extends Pick<Receipt, 'terms' | 'started'> {
  readonly run: string
  readonly finished: boolean
  /** If its proof is kept. */
  readonly proofUntil?: string
}

export interface DescribedReceipt extends ReceiptSummary {
  /** Enough of the run's id to name it. */
  readonly shortId: string
  /** The terms in words, with the peers' names in place of their ids. */
  readonly description: string
}

export interface ReceiptFile {
  readonly run: string
  /** The signed document, as an auditor is to be given it. */
  readonly text: string
}

/** Oldest first. A damaged receipt gives a warning, so that it hides none of the others. */
export function listReceipts(home: string | undefined): {
  readonly receipts: readonly ReceiptSummary[]
  readonly diagnostics: readonly Diagnostic[]
} {
  const stored = new Receipts(existingHome(home).receiptsFolder)
  const receipts: ReceiptSummary[] = []
  const diagnostics: Diagnostic[] = []
  const expiries = new Map(listProofs(home).map(({ run, until }) => [run, until]))
  for (const run of stored.runs()) {
    try {
      const { terms, started, part } = stored.read(run)
      receipts.push({
        run: terms.run,
        started,
        finished: part !== null,
        proofUntil: expiries.get(run),
        terms
      })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      diagnostics.push(nodeWarning('damaged-receipt', error.problem, error.place))
    }
  }
  receipts.sort((one, other) => one.started.localeCompare(other.started))
  return { receipts, diagnostics }
}

/** Stands apart from the listing, which must work even while node.yaml is broken. */
export function describeReceipts(
  home: string | undefined,
  receipts: readonly ReceiptSummary[]
): DescribedReceipt[] {
  const { peers } = loadNodeConfig(existingHome(home).configFile)
  return receipts.map(receipt => {
    const terms = { ...receipt.terms, confidence: receipt.terms.confidence ?? undefined }
    const shortId = receipt.run.slice(0, SHORT_ID)
    return { ...receipt, shortId, description: termsText(terms, peers) }
  })
}

/** `run` may be shortened, or left out if there is only one receipt. */
export function readReceipt(home: string | undefined, run: string | undefined): ReceiptFile {
  const stored = new Receipts(existingHome(home).receiptsFolder)
  const receipt = stored.read(findRun(stored.runs(), run))
  return { run: receipt.terms.run, text: documentText(receipt) }
}

/** Never replaces a file that holds anything else. */
export function saveReceipt(file: string, { text }: ReceiptFile): void {
  try {
    if (existsSync(file) && readFileSync(file, 'utf8') === text) return
    writeFileSync(file, text, { flag: 'wx' })
  } catch (error) {
    throw refusal(
      'unwritable-file',
      `cannot write the receipt (${causeOf(error)})`,
      'Give --out a new name, in a folder that you may write to.',
      { file }
    )
  }
}

function findRun(runs: readonly string[], given: string | undefined): string {
  const hint =
    'See the runs\' ids with "survseal receipts", and give one: survseal receipts RUN --out FILE'
  const prefix = given?.toLowerCase() ?? ''
  const matches = runs.filter(run => run.startsWith(prefix))
  if (matches.length === 1) return matches[0]
  if (runs.length === 0)
    throw refusal(
      'unknown-run',
      'there are no receipts',
      "Each run leaves one, unless a party has survseal's first release."
    )
  if (given === undefined) throw refusal('ambiguous-run', "say which run's receipt to write", hint)
  if (matches.length === 0)
    throw refusal('unknown-run', `no run's id starts with ${quote(given)}`, hint)
  throw refusal('ambiguous-run', `several runs' ids start with ${quote(given)}`, hint)
}
