/** Manual approval. These work on the home's files, whether or not the daemon is up. */
import { userInfo } from 'node:os'
import { loadNodeConfig } from '../../config/node-config.ts'
import { quote } from '../../config/formats/wording.ts'
import { Approvals, SHORT_ID } from '../../node/home/approvals.ts'
import { existingHome } from '../../node/home/home.ts'
import { appendToLog } from '../../node/home/log.ts'
import { termsText } from '../../node/manufacturer/terms.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell } from '../terminal.ts'

export function requestsCommand(options: Options & { all?: boolean }): void {
  const home = existingHome(options.home)
  const requests = new Approvals(home.requestsFolder)
    .list()
    .filter(request => options.all === true || request.state === 'pending')
  if (options.json === true) {
    printJson({ requests })
  } else if (requests.length === 0) {
    tell(options.all === true ? 'There are no requests.' : 'No request is waiting.')
  } else {
    const { peers } = loadNodeConfig(home.configFile)
    const rows = requests.map(({ id, state, asked, terms }) => [
      id.slice(0, SHORT_ID),
      state,
      `${asked.slice(0, 16)}Z`,
      termsText(terms, peers)
    ])
    print(formatTable(rows))
  }
}

export function decideCommand(
  state: 'approved' | 'rejected',
  given: string,
  options: Options
): void {
  const home = existingHome(options.home)
  const approvals = new Approvals(home.requestsFolder)
  const prefix = given.toLowerCase()
  const matches =
    given.length < SHORT_ID ? [] : approvals.list().filter(({ id }) => id.startsWith(prefix))
  if (matches.length === 0)
    throw new InputError(
      `there is no request ${quote(given)}`,
      'See their ids with "survseal requests --all".'
    )
  if (matches.length > 1)
    throw new InputError(
      `several requests start with ${given}`,
      'Give the whole id, from "survseal requests --all --json".'
    )
  const [request] = matches
  const { peers } = loadNodeConfig(home.configFile)
  const text = `request ${request.id.slice(0, SHORT_ID)}: ${termsText(request.terms, peers)}`
  const { designer: peer, fingerprint } = request.terms
  const user = localUser()
  appendToLog(home.logFile, { event: state, peer, fingerprint, user, text: `by ${user}, ${text}` })
  approvals.save({ ...request, state })
  if (options.json === true) printJson({ id: request.id, state })
  else print(`${state === 'approved' ? 'Approved' : 'Rejected'} ${text}.`)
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
