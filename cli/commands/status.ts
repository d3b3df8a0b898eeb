import { plural } from '../../config/formats/wording.ts'
import { Approvals } from '../../node/home/approvals.ts'
import { askDaemon, type Status } from '../../node/home/control.ts'
import { existingHome, type Home } from '../../node/home/home.ts'
import type { RunStatus } from '../../node/job.ts'
import { RunError } from '../../node/run-error.ts'
import type { Options } from '../options.ts'
import { formatTable, labelled, print, printJson, warn } from '../terminal.ts'

export async function statusCommand(options: Options & { check?: boolean }): Promise<void> {
  const home = existingHome(options.home)
  const status = await askDaemon(home, 'status', undefined)
  if (status === undefined)
    throw new RunError(
      'failed',
      `no node is running in ${home.folder}`,
      'Start it with "survseal node".'
    )
  const waiting = waitingIn(home)
  if (options.json === true) printJson({ ...status, waiting })
  else show(status, waiting)
  if (options.check !== true) return
  if (status.warnings === undefined)
    throw new RunError(
      'failed',
      'the running daemon is too old to say whether it could serve a run',
      'Restart it.'
    )
  if (status.problems.length > 0)
    throw new RunError(
      'failed',
      status.problems.join('\n'),
      'The daemon is up, but has to have these mended.'
    )
}

/** A damaged request is among the daemon's problems. */
function waitingIn(home: Home): number {
  try {
    return new Approvals(home.requestsFolder).list().filter(({ state }) => state === 'pending')
      .length
  } catch (error) {
    warn((error as Error).message)
    return 0
  }
}

function peerText({
  name,
  role,
  connected,
  runsToday,
  designs = 0
}: Status['peers'][number]): string {
  const used =
    runsToday === undefined
      ? ''
      : `: ${plural(runsToday, 'run')} in the last day, ${plural(designs, 'design')} in all`
  return `${name} (${role}${connected ? ', connected' : ''})${used}`
}

function show(status: Status, waiting: number): void {
  const section = (label: string, lines: readonly string[]): string[][] =>
    labelled(label, lines.length > 0 ? lines : ['none'])
  const warnings = status.warnings?.map(({ type, warning }) => `${type}: ${warning}`) ?? [
    'unknown until the daemon is restarted, as it is an older version'
  ]
  print(
    formatTable([
      ['name', status.name],
      ['id', status.id],
      ...section('addresses', status.addresses),
      ...section('peers', status.peers.map(peerText)),
      ...section('runs', status.runs.map(runText)),
      ['requests', waiting === 0 ? 'none waiting' : `${waiting} waiting; see "survseal requests"`],
      ...section('problems', status.problems),
      ...section('warnings', warnings)
    ])
  )
}

function runText({ run, role, with: parties, fraction, since }: RunStatus): string {
  const progress = `${Math.floor(100 * fraction)}% since ${since}`
  return `${run.slice(0, 8)} as ${role}, with ${parties.join(', ')}: ${progress}`
}
