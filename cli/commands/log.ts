import { logEntries } from '../../library/log.ts'
import { entryText } from '../log-text.ts'
import type { Options } from '../options.ts'
import { print, printJson, warn } from '../terminal.ts'

export async function logCommand(options: Options): Promise<void> {
  const entries = logEntries(options.home, warn)
  if (options.json === true) printJson({ entries: await Array.fromAsync(entries) })
  else for await (const entry of entries) print(entryText(entry))
}
