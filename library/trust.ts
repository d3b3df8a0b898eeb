/** Adds, lists and removes the peers of node.yaml. A running daemon takes the changes in. */
import { editConfig, forgetting, replacePeer } from './editing/peers.ts'
import { quote } from '../config/formats/wording.ts'
import { loadNodeConfig, type NodeConfig, type Peer } from '../config/node-config.ts'
import { parseId } from '../config/peer-id.ts'
import { existingHome } from '../node/home/home.ts'
import { idOf, loadIdentity } from '../node/home/identity.ts'
import { parseDestination } from '../node/network/address.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'

export type PeerSummary = Pick<Peer, 'name' | 'id' | 'role' | 'address' | 'types'>

export interface NewPeer extends Pick<Peer, 'name' | 'role' | 'types'> {
  readonly addressOrId: string
}

function summaryOf({ name, id, role, address, types }: PeerSummary): PeerSummary {
  return { name, id, role, address, types }
}

/** An address through a relay has two ids, and the node's own is the last. */
const lastId = (text: string): string | undefined => parseId(text.trim().replace(/^.*\/p2p\//, ''))

export function listPeers(home: string | undefined): PeerSummary[] {
  return loadNodeConfig(existingHome(home).configFile).peers.map(summaryOf)
}

/** Updates the peer instead, if its id is already listed in that role. */
export function addPeer(
  folder: string | undefined,
  wanted: NewPeer
): { readonly peer: PeerSummary; readonly wasListed: boolean } {
  const { name, role } = wanted
  const home = existingHome(folder)
  const { id, address } = parsePeer(wanted.addressOrId)
  if (id === idOf(loadIdentity(home)))
    throw refusal('own-id', "that is this node's own id", 'Ask the other party for its address.')
  const { peers } = loadNodeConfig(home.configFile)
  const namesake = peers.find(peer => peer.name === name && peer.id !== id)
  if (namesake !== undefined)
    throw refusal(
      'name-taken',
      `another id is listed as ${quote(name)}`,
      'Remove that peer first, or choose another name.',
      namesake.place
    )
  const isSame = (peer: Peer): boolean => peer.id === id && peer.role === role
  const listed = peers.find(isSame)
  // Renaming a designer must not widen what it may use.
  const types = wanted.types ?? listed?.types
  const entry = {
    name,
    id,
    role,
    ...(role === 'manufacturer' && address && { address }),
    ...(types && { types }),
    ...(listed?.names && { names: listed.names }),
    ...(listed?.policy && { policy: listed.policy })
  }
  replacePeer(home.configFile, isSame, entry)
  return { peer: summaryOf(entry), wasListed: listed !== undefined }
}

export interface Removal {
  /** A node has an entry for each of its roles. */
  readonly removed: readonly PeerSummary[]
  /** The entries of `listen` that led through its relay. A daemon drops them when it restarts. */
  readonly relays: readonly string[]
  /** The names of the peers whose address led through its relay. */
  readonly rerouted: readonly string[]
}

export function removePeer(home: string | undefined, nameOrId: string): Removal {
  const { configFile } = existingHome(home)
  let config: NodeConfig
  try {
    config = loadNodeConfig(configFile)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw error.with({ hint: `${error.hint} Nobody has been removed.` })
  }
  const named = config.peers.filter(peer => peer.name === nameOrId).map(peer => peer.id)
  const ids = [...named, lastId(nameOrId)].filter(id => id !== undefined)
  const { edits, removed, relays, rerouted } = forgetting(config, ids)
  if (edits.length === 0)
    throw refusal(
      'unknown-peer',
      `no peer has the name or id ${quote(nameOrId)}`,
      'See them with "survseal trust list".',
      { file: configFile }
    )
  editConfig(configFile, edits)
  return { removed: removed.map(summaryOf), relays, rerouted: rerouted.map(({ name }) => name) }
}

/** The address comes without the id at its end, as node.yaml keeps the two apart. */
function parsePeer(given: string): { id: string; address: string | undefined } {
  const id = lastId(given)
  const address = parseDestination(given.trim())?.address
  const isBareId = /^(\/p2p\/)?\w+$/.test(given.trim())
  if (id === undefined || (address === undefined && !isBareId))
    throw refusal(
      'bad-address',
      `${quote(given)} is neither a node's address nor its id`,
      'Copy a whole line that its "survseal node" prints, or the id from its "survseal init".'
    )
  return { id, address: address?.slice(0, address.lastIndexOf('/p2p/')) }
}
