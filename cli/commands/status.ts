import { Approvals } from '../../node/home/approvals.ts'
import { askDaemon } from '../../node/home/control.ts'
import { existingHome } from '../../node/home/home.ts'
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
  const waiting = new Approvals(home.requestsFolder)
    .list()
    .filter(request => request.state === 'pending').length
  if (options.json === true) {
    printJson({ ...status, waiting })
    return
  }
  const section = (label: string, lines: readonly string[]): string[][] =>
    labelled(label, lines.length > 0 ? lines : ['none'])
  print(
    formatTable([
      ['name', status.name],
      ['id', status.id],
      ...section('addresses', status.addresses),
      ...section(
        'peers',
        status.peers.map(
          ({ name, role, connected }) => `${name} (${role}${connected ? ', connected' : ''})`
        )
      ),
      ...section(
        'runs',
        status.runs.map(
          run =>
            `${run.run.slice(0, 8)} as ${run.role}, with ${run.with.join(', ')}: ${Math.floor(100 * run.fraction)}% since ${run.since}`
        )
      ),
      ['requests', waiting === 0 ? 'none waiting' : `${waiting} waiting; see "survseal requests"`],
      ...section('problems', status.problems)
    ])
  )
}
