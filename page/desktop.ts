/** Has the user's desktop open an address or a folder. */
import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { html } from '../views/markup.ts'

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  darwin: ['open']
}

/** Where there is no desktop nothing happens, and the user has the address or path in print. */
export function openOnDesktop(target: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open']
  spawn(program, [...args, target], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

/**
 * Outside Windows, every user can read a program's arguments. So there the browser is given a file
 * that only this user can read, and that leads on to the address.
 */
export function openInBrowser(url: string): Disposable {
  const cleanup = new DisposableStack()
  let target = url
  if (process.platform !== 'win32') {
    const folder = mkdtempSync(join(tmpdir(), 'survseal-'))
    cleanup.defer(() => rmSync(folder, { recursive: true, force: true }))
    target = join(folder, 'open.html')
    const onward = html`<meta http-equiv="refresh" content="0; url=${url}" />`
    writeFileSync(target, onward.source, { mode: 0o600 })
  }
  openOnDesktop(target)
  return cleanup
}
