import { existingHome } from '../node/home/home.ts'
import { type LogEntry, readLog } from '../node/home/log.ts'
import { nodeWarning } from '../node/node-warning.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'

/** The home's log, oldest first. It is read an entry at a time, as it can be long. */
export function logEntries(
  home: string | undefined,
  onWarning: (warning: Diagnostic) => void
): AsyncGenerator<LogEntry> {
  const { logFile: file } = existingHome(home)
  return readLog(file, line => {
    onWarning(nodeWarning('damaged-log-entry', 'skipped a damaged entry', { file, line }))
  })
}
