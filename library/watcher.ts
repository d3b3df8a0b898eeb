import type { Diagnostic } from '../reliability/diagnostic.ts'
import { loadStudy, type Study } from '../config/study.ts'
import type { RunEvent } from '../node/job.ts'

/** How a caller follows a piece of work, and stops it. */
export interface Watcher {
  /** Is given each warning about the inputs, as soon as it is known. */
  readonly onWarning: (warning: Diagnostic) => void
  readonly onTableProgress?: (fraction: number) => void
  readonly onEvent?: (event: RunEvent) => void
  /** Is called only once there is something to cancel, as a caller may then catch Ctrl-C. */
  readonly cancellation?: () => AbortSignal | undefined
}

export async function openStudy(chainFile: string, watcher: Watcher): Promise<Study> {
  const study = await loadStudy(chainFile, watcher.onTableProgress)
  for (const warning of study.warnings) watcher.onWarning(warning)
  return study
}
