#!/usr/bin/env node
// Runs the command on this Node if it is new enough, and otherwise on the one that came with the package.
import { spawn } from 'node:child_process'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'
import { bundledNode, isNewEnough, TOO_OLD } from '../dist/bundled-node.js'

const main = new URL('../dist/main.js', import.meta.url)

function giveUp() {
  process.stderr.write(
    `error: ${TOO_OLD}\nhint: Install Node 24, or install survseal again with its optional dependencies.\n`
  )
  process.exit(1)
}

if (isNewEnough()) {
  await import(main.href)
} else {
  // The child watches the IPC channel, and so ends even if this process is killed outright.
  const child = spawn(bundledNode() ?? giveUp(), [fileURLToPath(main), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc']
  })
  // Windows tells every process of the console by itself, and kill() there ends one outright.
  const passOn = signal => process.platform === 'win32' || child.kill(signal)
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => passOn(signal))
  child.on('error', giveUp)
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}
