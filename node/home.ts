/** The folder that holds a party's key and settings. */
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

export interface Home {
  readonly folder: string
  readonly keyFile: string
  readonly configFile: string
  /** Says how to reach the running daemon. */
  readonly controlFile: string
}

export function homeAt (given?: string): Home {
  const folder = resolve(given ?? (process.env.SURVSEAL_HOME || join(homedir(), '.survseal')))
  return { folder, keyFile: join(folder, 'identity.key'), configFile: join(folder, 'node.yaml'), controlFile: join(folder, 'control.json') }
}

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code
