import { loadStudy, type Study } from '../config/study.ts'
import type { RunEvent } from '../node/job.ts'

/** How a caller follows a piece of work, and stops it. */
export interface Watcher {
  /** About the inputs, as soon as each is known. */
  readonly onWarning: (warning: string) => void
  readonly onTableProgress?: (fraction: number) => void
  /** Once the files have been read, and before anything is started. It may refuse them. */
  readonly onStudy?: (study: Study) => void | Promise<void>
  readonly onEvent?: (event: RunEvent) => void
  /** Asked for only when there is something to cancel. */
  readonly cancellation?: () => AbortSignal | undefined
}

export async function openStudy(chainFile: string, watcher: Watcher): Promise<Study> {
  const study = await loadStudy(chainFile, watcher.onTableProgress)
  for (const warning of study.warnings) watcher.onWarning(warning)
  await watcher.onStudy?.(study)
  return study
}
