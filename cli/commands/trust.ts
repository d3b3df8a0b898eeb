/** Adds, lists and removes the peers of node.yaml. */
import { editPeers } from '../../config/editing/peers.ts'
import { loadNodeConfig, type Peer } from '../../config/node-config.ts'
import { parseId } from '../../config/peer-id.ts'
import { quote } from '../../config/formats/wording.ts'
import { parseDestination } from '../../node/network/address.ts'
import { existingHome } from '../../node/home/home.ts'
import { idOf, loadIdentity } from '../../node/home/identity.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell } from '../terminal.ts'

const lastId = (text: string): string | undefined => parseId(text.trim().replace(/^.*\/p2p\//, ''))

function peerRow({ name, id, role, address, types }: Omit<Peer, 'place'>): string[] {
  const limit = types === undefined ? '' : `only ${types.join(', ')}`
  return [name, role, id, address ?? limit]
}

export function listPeersCommand(options: Options): void {
  const config = loadNodeConfig(existingHome(options.home).configFile)
  const peers = config.peers.map(({ name, id, role, address, types }) => ({
    name,
    id,
    role,
    address,
    types
  }))
  if (options.json === true) printJson({ peers })
  else if (peers.length === 0) tell('No peer is listed. Add one with "survseal trust add".')
  else print(formatTable(peers.map(peerRow)))
}

export function addPeerCommand(
  given: string,
  options: Options & { name: string; role: Peer['role']; type?: string[] }
): void {
  const { name, role } = options
  const home = existingHome(options.home)
  const id = lastId(given)
  const destination = parseDestination(given.trim())
  const isBareId = /^(\/p2p\/)?\w+$/.test(given.trim())
  if (id === undefined || (destination === undefined && !isBareId)) {
    throw new InputError(
      `${quote(given)} is neither a node's address nor its id`,
      'Copy a whole line that its "survseal node" prints, or the id from its "survseal init".'
    )
  }
  if (id === idOf(loadIdentity(home)))
    throw new InputError("that is this node's own id", 'Ask the other party for its address.')
  const address =
    role === 'manufacturer'
      ? destination?.address.slice(0, destination.address.lastIndexOf('/p2p/'))
      : undefined
  const { peers } = loadNodeConfig(home.configFile)
  const isSame = (peer: Peer): boolean => peer.id === id && peer.role === role
  // Renaming a designer must not widen what it may use.
  const { types, names, policy } = {
    ...peers.find(isSame),
    ...(options.type && { types: options.type })
  }
  const namesake = peers.find(peer => peer.name === name && peer.id !== id)
  if (namesake !== undefined)
    throw new InputError(
      `another id is listed as ${quote(name)}`,
      'Remove that peer first, or choose another name.',
      namesake.place
    )
  const entry = {
    name,
    id,
    role,
    ...(address && { address }),
    ...(types && { types }),
    ...(names && { names }),
    ...(policy && { policy })
  }
  const replaced = editPeers(home.configFile, isSame, entry)
  if (options.json === true) {
    listPeersCommand(options)
    return
  }
  const verb = replaced.length > 0 ? 'Updated' : 'Added'
  const scope =
    role === 'designer'
      ? `for ${types?.join(', ') ?? 'every type'}`
      : `at ${address ?? "the address in a designer's chain"}`
  tell(`${verb} ${name} as a ${role}, ${scope}.`)
}

export function removePeerCommand(given: string, options: Options): void {
  const { configFile } = existingHome(options.home)
  const picked = (peer: Peer): boolean => peer.name === given || peer.id === lastId(given)
  let peers: Peer[]
  try {
    peers = loadNodeConfig(configFile).peers
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problem, `${error.hint} Nobody has been removed.`, error.place)
  }
  if (!peers.some(picked))
    throw new InputError(
      `no peer has the name or id ${quote(given)}`,
      'See them with "survseal trust list".',
      { file: configFile }
    )
  for (const { name, role } of editPeers(configFile, picked)) tell(`Removed ${name} as a ${role}.`)
  if (options.json === true) listPeersCommand(options)
}
