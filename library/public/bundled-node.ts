/**
 * survseal needs a newer Node than many machines have, so one comes with the package. This module
 * must run on older ones.
 */
import { createRequire } from 'node:module'

export const TOO_OLD =
  'survseal needs Node 22.14 or later. ' +
  `This is Node ${process.versions.node}, and no bundled one runs here`

export function isNewEnough(): boolean {
  const [major, minor] = process.versions.node.split('.').map(Number)
  return major >= 24 || (major === 22 && minor >= 14)
}

export function bundledNode(): string | undefined {
  const { platform, arch } = process
  const system = platform === 'darwin' ? 'bin-darwin' : platform
  const file =
    platform === 'win32' ? `node-win-${arch}/bin/node.exe` : `node-${system}-${arch}/bin/node`
  try {
    return createRequire(import.meta.url).resolve(file)
  } catch {
    return undefined
  }
}
