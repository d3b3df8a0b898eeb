/** Manual approval. It works on the home's files, whether or not the daemon is up. */
import { userInfo } from 'node:os'
import { quote } from '../config/formats/wording.ts'
import { loadNodeConfig } from '../config/node-config.ts'
import { Approvals, type Request, SHORT_ID } from '../node/home/approvals.ts'
import { existingHome } from '../node/home/home.ts'
import { appendToLog } from '../node/home/log.ts'
import { termsText } from '../node/manufacturer/terms.ts'
import type { Listed } from '../node/settings.ts'
import { refusal } from '../reliability/diagnostic.ts'

export type Decision = 'approved' | 'rejected'

export interface DescribedRequest extends Request {
  /** Enough of the id to name the request. */
  readonly shortId: string
  /** The terms in words, with the peers' names in place of their ids. */
  readonly description: string
}

/** Oldest first. Without `all`, only those that wait for a decision. */
export function listRequests(home: string | undefined, { all = false } = {}): Request[] {
  const requests = new Approvals(existingHome(home).requestsFolder).list()
  return requests.filter(({ state }) => all || state === 'pending')
}

/** Stands apart from the listing, which must work even while node.yaml is broken. */
export function describeRequests(
  home: string | undefined,
  requests: readonly Request[]
): DescribedRequest[] {
  const { peers } = loadNodeConfig(existingHome(home).configFile)
  return requests.map(request => describe(request, peers))
}

/** `id` may be shortened. The decision is logged before it takes effect. */
export function decideRequest(
  folder: string | undefined,
  id: string,
  state: Decision
): DescribedRequest {
  const home = existingHome(folder)
  const approvals = new Approvals(home.requestsFolder)
  const decided = { ...findRequest(approvals, id), state }
  const described = describe(decided, loadNodeConfig(home.configFile).peers)
  const { designer: peer, fingerprint } = decided.terms
  const user = localUser()
  const text = `by ${user}, request ${described.shortId}: ${described.description}`
  appendToLog(home.logFile, { event: state, peer, fingerprint, user, text })
  approvals.save(decided)
  return described
}

function describe(request: Request, peers: readonly Listed[]): DescribedRequest {
  const shortId = request.id.slice(0, SHORT_ID)
  return { ...request, shortId, description: termsText(request.terms, peers) }
}

function findRequest(approvals: Approvals, given: string): Request {
  const prefix = given.toLowerCase()
  const matches =
    given.length < SHORT_ID ? [] : approvals.list().filter(({ id }) => id.startsWith(prefix))
  if (matches.length === 0)
    throw refusal(
      'unknown-request',
      `there is no request ${quote(given)}`,
      'See their ids with "survseal requests --all".'
    )
  if (matches.length > 1)
    throw refusal(
      'ambiguous-request',
      `several requests start with ${given}`,
      'Give the whole id, from "survseal requests --all --json".'
    )
  return matches[0]
}

/** Behind sudo the account is the daemon's, and says nothing of who decided. */
function localUser(): string {
  let account: string
  try {
    account = userInfo().username
  } catch {
    account = `uid ${process.getuid?.()}`
  }
  const { SUDO_USER: person } = process.env
  return person && person !== account ? `${person} as ${account}` : account
}
