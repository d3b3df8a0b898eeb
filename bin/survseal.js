#!/usr/bin/env node
// node-seal and libp2p need Node 24. On an older one, this runs survseal on the Node that came with the package.
import { spawn } from 'node:child_process'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'

const main = new URL('../dist/cli/main.js', import.meta.url)

function bundledNode () {
  const { platform, arch } = process
  const file = { win32: `node-win-${arch}/bin/node.exe`, darwin: `node-bin-darwin-${arch}/bin/node` }[platform] ?? `node-${platform}-${arch}/bin/node`
  try {
    return createRequire(import.meta.url).resolve(file)
  } catch {
    return giveUp()
  }
}

function giveUp () {
  process.stderr.write(`error: survseal needs Node 24 or later. This is Node ${process.versions.node}, and no bundled one runs here.\n`)
  process.stderr.write('hint: Install Node 24, or install survseal again with its optional dependencies.\n')
  process.exit(1)
}

if (Number(process.versions.node.split('.')[0]) >= 24) {
  await import(main.href)
} else {
  // The child watches the IPC channel, and so ends even if this process is killed outright.
  const child = spawn(bundledNode(), [fileURLToPath(main), ...process.argv.slice(2)], { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('error', giveUp)
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}
