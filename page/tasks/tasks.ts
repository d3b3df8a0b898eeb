/** The work that may hold a thread for long, and so is kept away from the node's own. */
import { check } from '../../library/check.ts'
import { run, saveOutcome, simulate } from '../../library/curves.ts'
import { accept } from '../../library/enrol/accept.ts'
import { invite } from '../../library/enrol/invite.ts'
import { join } from '../../library/enrol/join.ts'
import { proposeJoining } from '../../library/enrol/proposal.ts'
import { type RouteTrial, tryRoute } from '../../library/enrol/route-trial.ts'
import { replaceEntry, viewEntry } from '../../library/entry-editing.ts'
import { queueRun } from '../../library/queue/runs.ts'
import { previewSheet } from '../../library/sheet-preview.ts'
import { viewStudy } from '../../library/study-view.ts'
import type { Watcher } from '../../library/watcher.ts'

function tell(step: unknown): void {
  process.send?.({ step })
}

/** The page has shown the warnings about a study since it was opened. */
const watcher: Watcher = { onWarning: () => {}, onEvent: tell }

interface Places {
  readonly home: string
  readonly out: string
  readonly evidence?: string
}

async function compute(chainFile: string, places: Places, isSimulated: boolean): Promise<void> {
  const outcome = isSimulated
    ? await simulate(chainFile, places, watcher)
    : await run(chainFile, { ...places, wait: true }, watcher)
  await saveOutcome(places.out, outcome)
  if (outcome.evidenceError) throw outcome.evidenceError
}

export const TASKS = {
  previewSheet,
  viewEntry,
  replaceEntry,
  proposeJoining,
  join,
  invite,
  accept,
  compute,
  tryRoute: async (proposal: Parameters<typeof tryRoute>[0]): Promise<RouteTrial> =>
    tryRoute(proposal, () => {}),
  viewStudy: async (chainFile: string): ReturnType<typeof viewStudy> => viewStudy(chainFile, tell),
  check: async (chainFile: string, home: string): ReturnType<typeof check> =>
    check(chainFile, { home }, watcher),
  queue: async (chainFile: string, places: Places): ReturnType<typeof queueRun> =>
    queueRun(chainFile, places, watcher)
}
