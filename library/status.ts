/** What the home's daemon is doing, and whether it could serve a run. */
import { Approvals } from '../node/home/approvals.ts'
import { askDaemon, type Status } from '../node/home/control.ts'
import { existingHome, type Home } from '../node/home/home.ts'
import { RunError } from '../node/run-error.ts'
import { nodeWarning } from '../node/node-warning.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'

export interface NodeStatus extends Status {
  /** How many requests wait for approval. */
  readonly waiting: number
  /** Why they could not be counted, if so. */
  readonly diagnostics: readonly Diagnostic[]
}

export async function nodeStatus(folder: string | undefined): Promise<NodeStatus> {
  const home = existingHome(folder)
  const status = await askDaemon(home, 'status', undefined)
  if (status === undefined)
    throw new RunError(
      'failed',
      `no node is running in ${home.folder}`,
      'Start it with "survseal node".'
    )
  return { ...status, ...countWaiting(home) }
}

/** Throws unless the daemon could serve a run. */
export function checkReady({ warnings, problems }: Status): void {
  if (warnings === undefined)
    throw new RunError(
      'failed',
      'the running node is too old to say whether it could serve a run',
      'Restart it.'
    )
  if (problems.length > 0)
    throw new RunError(
      'failed',
      problems.join('\n'),
      'The node is up, but these must be put right.'
    )
}

/** Requests that cannot be read must not hide the rest of the status. */
function countWaiting({ requestsFolder }: Home): Pick<NodeStatus, 'waiting' | 'diagnostics'> {
  try {
    const pending = new Approvals(requestsFolder).list().filter(({ state }) => state === 'pending')
    return { waiting: pending.length, diagnostics: [] }
  } catch (error) {
    const { problem, place } =
      error instanceof InputError ? error : { problem: (error as Error).message, place: undefined }
    return { waiting: 0, diagnostics: [nodeWarning('unreadable-request', problem, place)] }
  }
}
