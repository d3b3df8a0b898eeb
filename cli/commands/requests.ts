import {
  type Decision,
  decideRequest,
  describeRequests,
  listRequests
} from '../../library/requests.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell } from '../terminal.ts'

export function requestsCommand(options: Options & { all?: boolean }): void {
  const requests = listRequests(options.home, options)
  if (options.json === true) {
    printJson({ requests })
  } else if (requests.length === 0) {
    tell(options.all === true ? 'There are no requests.' : 'No request is waiting.')
  } else {
    const rows = describeRequests(options.home, requests).map(
      ({ shortId, state, asked, description }) => [
        shortId,
        state,
        `${asked.slice(0, 16)}Z`,
        description
      ]
    )
    print(formatTable(rows))
  }
}

export function decideCommand(state: Decision, given: string, options: Options): void {
  const { id, shortId, description } = decideRequest(options.home, given, state)
  const verb = state === 'approved' ? 'Approved' : 'Rejected'
  if (options.json === true) printJson({ id, state })
  else print(`${verb} request ${shortId}: ${description}.`)
}
