/**
 * A party's Ed25519 key, from which its id follows. Stored as JSON:
 * `{ "version": 1, "privateKey": base64 of libp2p's protobuf }`.
 */
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { generateKeyPair, privateKeyFromProtobuf, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { nodeConfigTemplate } from '../../config/node-config.ts'
import { InputError } from '../../reliability/input-error.ts'
import { errorCode, type Home } from './home.ts'

const VERSION = 1

export const newIdentity = async (): Promise<PrivateKey> => generateKeyPair('Ed25519')
export const idOf = (key: PrivateKey): string => peerIdFromPrivateKey(key).toString()

export interface Initialised {
  readonly id: string
  readonly newKey: boolean
  readonly newConfig: boolean
}

/** Makes whichever of the key and node.yaml is missing. Neither is ever overwritten. */
export async function initialiseHome(
  home: Home,
  name: string,
  listen: string[]
): Promise<Initialised> {
  const config = nodeConfigTemplate(name, listen)
  const privateKey = Buffer.from(privateKeyToProtobuf(await newIdentity())).toString('base64')
  const create = (file: string, text: string): boolean => {
    if (existsSync(file)) return false
    writeFileSync(file, text, { flag: 'wx', mode: 0o600, flush: true })
    return true
  }
  let made: Omit<Initialised, 'id'>
  try {
    mkdirSync(home.folder, { recursive: true, mode: 0o700 })
    made = {
      newKey: create(home.keyFile, `${JSON.stringify({ version: VERSION, privateKey })}\n`),
      newConfig: create(home.configFile, config)
    }
  } catch (error) {
    throw new InputError(
      `cannot write here (${errorCode(error)})`,
      'Choose a folder that you may write to, with --home.',
      { file: home.folder }
    )
  }
  return { id: idOf(loadIdentity(home)), ...made }
}

export function loadIdentity({ keyFile: file, folder }: Home): PrivateKey {
  let text: string
  try {
    text = readFileSync(file, 'utf8')
  } catch (error) {
    if (errorCode(error) !== 'ENOENT')
      throw new InputError(
        `cannot read the key (${errorCode(error)})`,
        'Run survseal as the user who owns it.',
        { file }
      )
    throw new InputError(
      'there is no identity key here',
      'Make one with "survseal init --name NAME", or name another folder with --home. ' +
        'If there was one, restore it from a backup.',
      { file: folder }
    )
  }
  if (process.platform !== 'win32' && (statSync(file).mode & 0o077) !== 0) {
    throw new InputError(
      'other users of this machine may read the key',
      'Restrict it with "chmod 600".',
      { file }
    )
  }
  try {
    const stored = JSON.parse(text) as { version: number; privateKey: string }
    if (stored.version === VERSION)
      return privateKeyFromProtobuf(Buffer.from(stored.privateKey, 'base64'))
  } catch {
    // The parser's own message could quote the key.
  }
  throw new InputError(
    'this is no key that this version of survseal can read',
    'Restore it from a backup, or upgrade survseal. ' +
      'A new key means a new id, which every peer must list anew.',
    { file }
  )
}
