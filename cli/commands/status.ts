import { plural } from '../../config/formats/wording.ts'
import { checkReady, nodeStatus } from '../../library/status.ts'
import type { Status } from '../../node/home/control.ts'
import type { RunStatus } from '../../node/job.ts'
import { formatBytes } from '../../views/number-text.ts'
import type { Options } from '../options.ts'
import { formatTable, labelled, print, printJson, warn } from '../terminal.ts'
import { awaitedText } from '../waiting-text.ts'

export async function statusCommand(options: Options & { check?: boolean }): Promise<void> {
  const { waiting, diagnostics, ...status } = await nodeStatus(options.home)
  diagnostics.forEach(warn)
  const warnings = status.warnings?.map(({ type, warning }) => ({ type, warning }))
  if (options.json === true) printJson({ ...status, warnings, waiting })
  else show(status, waiting)
  if (options.check === true) checkReady(status)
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
    'unknown until the node is restarted, as it is an older version'
  ]
  print(
    formatTable([
      ['name', status.name],
      ['id', status.id],
      ...section('addresses', status.addresses),
      ...section('peers', status.peers.map(peerText)),
      ...section('runs now', status.runs.map(runText)),
      ...labelled('waiting', waitingLines(status)),
      ['requests', waiting === 0 ? 'none waiting' : `${waiting} waiting; see "survseal requests"`],
      ...labelled('proofs', proofLines(status)),
      ...section('problems', status.problems),
      ...section('warnings', warnings)
    ])
  )
}

const proofLines = ({ proofs }: Status): string[] =>
  proofs?.count ? [`${proofs.count} kept, in ${formatBytes(proofs.bytes)} of the disk`] : []

function waitingLines({ waitingRuns = [], waitingDesigners = [] }: Status): string[] {
  return [
    ...waitingRuns.flatMap(({ id, waitingFor }) => {
      const run = id === undefined ? 'a run with --wait' : `the queued run ${id}`
      if (waitingFor.length === 0) return `${run}, to be tried again; see "survseal runs"`
      return waitingFor.map(attendee => `${run}, ${awaitedText(attendee)}`)
    }),
    ...waitingDesigners.map(
      ({ name, since }) =>
        `a run of ${name}, since ${since.slice(0, 16)}Z. Leave this node online until it has run.`
    )
  ]
}

function runText({ run, role, with: parties, fraction, since }: RunStatus): string {
  const progress = `${Math.floor(100 * fraction)}% since ${since}`
  return `${run.slice(0, 8)} as ${role}, with ${parties.join(', ')}: ${progress}`
}
