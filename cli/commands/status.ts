import { Approvals } from '../../node/home/approvals.ts'
import { askDaemon } from '../../node/home/control.ts'
import { existingHome } from '../../node/home/home.ts'
import type { RunStatus } from '../../node/job.ts'
import { RunError } from '../../node/run-error.ts'
import type { Options } from '../options.ts'
import { formatTable, labelled, print, printJson } from '../terminal.ts'

export async function statusCommand(options: Options): Promise<void> {
  const home = existingHome(options.home)
  const status = await askDaemon(home, 'status', undefined)
  if (status === undefined)
    throw new RunError(
      'failed',
      `no node is running in ${home.folder}`,
      'Start it with "survseal node".'
    )
  const requests = new Approvals(home.requestsFolder).list()
  const waiting = requests.filter(request => request.state === 'pending').length
  if (options.json === true) {
    printJson({ ...status, waiting })
    return
  }
  const section = (label: string, lines: readonly string[]): string[][] =>
    labelled(label, lines.length > 0 ? lines : ['none'])
  const peers = status.peers.map(
    ({ name, role, connected }) => `${name} (${role}${connected ? ', connected' : ''})`
  )
  const warnings = status.warnings?.map(({ type, warning }) => `${type}: ${warning}`) ?? [
    'unknown until the daemon is restarted, as it is an older version'
  ]
  print(
    formatTable([
      ['name', status.name],
      ['id', status.id],
      ...section('addresses', status.addresses),
      ...section('peers', peers),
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
