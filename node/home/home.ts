/** The folder that holds a party's key and settings. */
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { InputError } from '../../reliability/input-error.ts'

export interface Home {
  readonly folder: string
  readonly keyFile: string
  readonly configFile: string
  readonly logFile: string
  readonly requestsFolder: string
  readonly receiptsFolder: string
  readonly proofsFolder: string
  readonly usageFolder: string
  readonly queueFolder: string
  /** These three hold what comes in and goes out through the page. */
  readonly dataFolder: string
  readonly repliesFolder: string
  readonly studiesFolder: string
  /** Says how to reach the running daemon. */
  readonly controlFile: string
}

export function homeAt(given?: string): Home {
  const folder = resolve(given ?? (process.env.SURVSEAL_HOME || join(homedir(), '.survseal')))
  return {
    folder,
    keyFile: join(folder, 'identity.key'),
    configFile: join(folder, 'node.yaml'),
    logFile: join(folder, 'log.jsonl'),
    requestsFolder: join(folder, 'requests'),
    receiptsFolder: join(folder, 'receipts'),
    proofsFolder: join(folder, 'proofs'),
    usageFolder: join(folder, 'usage'),
    queueFolder: join(folder, 'queue'),
    dataFolder: join(folder, 'data'),
    repliesFolder: join(folder, 'replies'),
    studiesFolder: join(folder, 'studies'),
    controlFile: join(folder, 'control.json')
  }
}

/** For commands that would otherwise show an empty list for a mistyped folder. */
export function existingHome(given?: string): Home {
  const home = homeAt(given)
  if (existsSync(home.configFile)) return home
  throw new InputError(
    'there is no node.yaml here that you may read',
    "Name the node's folder with --home, as the user who owns it, " +
      'or make one with "survseal init".',
    { file: home.folder }
  )
}

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code
