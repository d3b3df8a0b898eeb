import { once } from 'node:events'
import { openInBrowser } from '../../page/desktop.ts'
import { servePage } from '../../page/server.ts'
import type { Options } from '../options.ts'
import { print, printJson, tell } from '../terminal.ts'
import { showEvent } from './node.ts'

export async function openCommand(
  chainFile: string | undefined,
  options: Options & { readonly browser: boolean }
): Promise<void> {
  const interrupted = once(options.interruption(), 'abort')
  await using page = await servePage({ home: options.home, chainFile, onNodeEvent: showEvent })
  if (options.json === true) printJson({ url: page.url })
  else print(page.url)
  using _opening = options.browser ? openInBrowser(page.url) : undefined
  tell('If no browser opens, paste that address into one. Keep it to yourself: it is the key.')
  tell('Leave this window open while you take part. Stop with Ctrl-C.')
  await Promise.race([interrupted, page.quit])
}
