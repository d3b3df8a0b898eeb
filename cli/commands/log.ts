import { existingHome } from '../../node/home/home.ts'
import { entryText, readLog } from '../../node/home/log.ts'
import type { Options } from '../options.ts'
import { print, printJson, warn } from '../terminal.ts'

export async function logCommand(options: Options): Promise<void> {
  const { logFile } = existingHome(options.home)
  const entries = readLog(logFile, line => {
    warn(`${logFile}, line ${line}: skipped a damaged entry`)
  })
  if (options.json === true) printJson({ entries: await Array.fromAsync(entries) })
  else for await (const entry of entries) print(entryText(entry))
}
