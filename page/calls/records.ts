/** A manufacturer's requests and receipts, and the log. */
import * as z from 'zod'
import { logEntries } from '../../library/log.ts'
import { findProof } from '../../library/proofs.ts'
import { listReceipts, readReceipt } from '../../library/receipts.ts'
import { decideRequest, listRequests } from '../../library/requests.ts'
import { listPeers } from '../../library/trust.ts'
import type { LogEntry } from '../../node/home/log.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { printable } from '../../views/printable.ts'
import { PROOF_SHOWS, termsInWords } from '../../views/terms-in-words.ts'
import { openOnDesktop } from '../desktop.ts'
import { call, type Download, text } from './call.ts'

const MOST_LISTED = 300

export const RECORD_CALLS = {
  requests: call({}, (_, { home }) => {
    const peers = listPeers(home.folder)
    return listRequests(home.folder, { all: true })
      .reverse()
      .map(({ terms, ...request }) => ({ ...request, ...termsInWords(terms, peers) }))
  }),
  decide: call(
    { id: text, state: z.enum(['approved', 'rejected']) },
    ({ id, state }, { home, node }) => {
      decideRequest(home.folder, id, state)
      node.forgetView()
    }
  ),
  receipts: call({}, (_, { home }) => {
    const peers = listPeers(home.folder)
    const { receipts, diagnostics } = listReceipts(home.folder)
    const latest = receipts.slice(-MOST_LISTED).reverse()
    const described = latest.map(({ terms, ...receipt }) => ({
      ...receipt,
      ...termsInWords({ ...terms, confidence: terms.confidence ?? undefined }, peers)
    }))
    return { receipts: described, count: receipts.length, diagnostics, proofShows: PROOF_SHOWS }
  }),
  receipt: call({ run: text }, ({ run }, { home }): Download => {
    const receipt = readReceipt(home.folder, run)
    return { name: `receipt-${receipt.run.slice(0, 8)}.json`, text: receipt.text }
  }),
  showProof: call({ run: text }, ({ run }, { home }) =>
    openOnDesktop(findProof(home.folder, run).folder)
  ),
  log: call({}, async (_, { home }) => {
    const entries: LogEntry[] = []
    const diagnostics: Diagnostic[] = []
    let count = 0
    for await (const entry of logEntries(home.folder, damage => (diagnostics[0] ??= damage))) {
      count++
      if (entries.push({ ...entry, text: printable(entry.text) }) > MOST_LISTED) entries.shift()
    }
    return { entries: entries.reverse(), count, file: home.logFile, diagnostics }
  })
}
