/** The commands of a designer's queue. */
import type { Folders } from '../../library/curves.ts'
import { cancelRun, type ListedRun, listRuns, queueRun } from '../../library/queue/runs.ts'
import type { Options } from '../options.ts'
import { terminalWatcher } from '../progress.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'
import { awaitedText } from '../waiting-text.ts'

export async function queueCommand(file: string, options: Options & Folders): Promise<void> {
  const { id, out } = await queueRun(file, options, terminalWatcher(options))
  if (options.json === true) printJson({ id })
  else print(`Queued the run ${id}.`)
  tell(
    `Leave your node running. When every manufacturer is ready, it writes the results to ${out}.`
  )
  tell('See how the run stands with "survseal runs".')
}

export async function runsCommand(options: Options & { cancel?: string }): Promise<void> {
  if (options.cancel !== undefined) {
    const run = await cancelRun(options.home, options.cancel.toLowerCase())
    if (options.json === true) printJson({ runs: [run] })
    else print(`Cancelled the run ${run.id}.`)
    return
  }
  const { runs, diagnostics } = await listRuns(options.home)
  diagnostics.forEach(warn)
  if (options.json === true) printJson({ runs })
  else if (runs.length === 0) tell('No run has been queued. Queue one with "survseal run --queue".')
  else print(formatTable(runs.flatMap(rowsOf)))
}

function rowsOf({ id, state, chain, out, queued, why, waitingFor }: ListedRun): string[][] {
  const details = [...waitingFor.map(awaitedText), ...(why === undefined ? [] : [why])]
  const summary = `${chain} → ${out}, queued ${queued.slice(0, 16)}Z`
  return [[id, state, summary], ...details.map(detail => ['', '', detail])]
}
