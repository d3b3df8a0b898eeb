/**
 * node-seal and libp2p need Node 24, which comes with the package. This module must run on older
 * ones.
 */
import { createRequire } from 'node:module'

export const TOO_OLD =
  'survseal needs Node 24 or later. ' +
  `This is Node ${process.versions.node}, and no bundled one runs here`

export const isNewEnough = (): boolean => Number(process.versions.node.split('.')[0]) >= 24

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
