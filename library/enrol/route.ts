/** How a manufacturer that joins is to be reached: directly, or through the designer's relay. */
import { listenAddress } from '../../config/addresses.ts'
import type { Edit } from '../editing/yaml-draft.ts'
import { quote } from '../../config/formats/wording.ts'
import { parseDestination } from '../../node/network/address.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { Invitation } from './documents.ts'
import { type Endpoint, endpointOf, isLoopback, isSamePlace, isWildcard } from './endpoint.ts'
import { endpointsIn, listeningAt, ownAddress, servedAs } from './own-address.ts'

const VIA_RELAY = '/p2p-circuit'

export interface RouteFlags {
  readonly listen?: string
  readonly address?: string
  readonly relay?: boolean
}

export interface Route {
  /** Without the node's id, which a new home has yet to get. */
  readonly address: string
  readonly relayed: boolean
  /** The changes that `listen` needs. */
  readonly edits: readonly Edit[]
  readonly warnings: readonly Diagnostic[]
}

/** The node as it is. `running` are its daemon's addresses, if that is up. */
export interface Listener {
  readonly id: string | undefined
  readonly listen: readonly string[]
  readonly peers: readonly { readonly id: string }[]
  readonly running: readonly string[] | undefined
}

export function chooseRoute(
  designer: Invitation['designer'],
  node: Listener,
  flags: RouteFlags
): Route {
  if (flags.listen !== undefined) return listeningOn(flags.listen, node, flags.address)
  const isDirect = flags.relay !== true && staysDirect(designer, node, flags)
  if (isDirect) {
    const own = ownAddress(node.id, node.listen, node.running, flags.address)
    return { ...own, relayed: false, edits: [] }
  }
  if (flags.address !== undefined)
    throw new InputError(
      '--address is for a node that listens, and this one does not',
      "Add --listen with a port, or leave out --address to be reached through the designer's relay."
    )
  if (designer.address === undefined)
    throw new InputError(
      `${quote(designer.name)} listens nowhere and so has no relay: --listen is needed`,
      'Add --listen with a port that the others can reach, such as --listen 4100. ' +
        'Or ask the designer to listen, and to invite you again.'
    )
  return throughRelay(designer.address + VIA_RELAY, designer.id, node)
}

const relayOf = (entry: string): string | undefined =>
  entry.endsWith(VIA_RELAY) ? parseDestination(entry.slice(0, -VIA_RELAY.length))?.id : undefined

/** Whether a port that the node has already will do. */
function staysDirect(designer: Invitation['designer'], node: Listener, flags: RouteFlags): boolean {
  const own = listeningAt(node.listen, node.running).at(0)
  if (own === undefined) return false
  const relay = endpointOf(designer.address ?? '')
  if (flags.address !== undefined || relay === undefined) return true
  const usesRelay = node.listen.some(entry => relayOf(entry) === designer.id)
  return !usesRelay && own.port !== 0 && (!isLoopback(own) || isLoopback(relay))
}

function throughRelay(entry: string, relay: string, { listen, peers }: Listener): Route {
  const route = { address: entry, relayed: true, warnings: [] }
  if (listen.includes(entry)) return { ...route, edits: [] }
  // A relay that has moved is no longer at its old address.
  const moved = listen.findIndex(other => relayOf(other) === relay)
  // One that has a new key is no longer there under its old id, unless that is still trusted.
  const rekeyed = listen.findIndex(
    other => isSamePlace(other, entry) && !peers.some(({ id }) => id === relayOf(other))
  )
  const old = moved === -1 ? rekeyed : moved
  const edit = old === -1 ? { path: ['listen'], add: entry } : { path: ['listen', old], set: entry }
  return { ...route, edits: [edit] }
}

function listeningOn(given: string, node: Listener, address: string | undefined): Route {
  const entry = listenAddress(given) ?? ''
  const relay = relayOf(entry)
  if (relay !== undefined && address === undefined) return throughRelay(entry, relay, node)
  const wanted = endpointOf(entry)
  if (wanted === undefined || !wanted.family.startsWith('ip') || !['', '/ws'].includes(wanted.over))
    throw new InputError(
      `--listen ${quote(given)} is not an address to listen on`,
      'Write a port, such as 4100, or a multiaddr, such as /ip4/127.0.0.1/tcp/4100/ws. ' +
        'A public name goes in --address.'
    )
  const isNew = !node.listen.includes(entry)
  const overlaps = (other: Endpoint): boolean =>
    other.port === wanted.port &&
    other.family === wanted.family &&
    (other.host === wanted.host || isWildcard(other) || isWildcard(wanted))
  if (isNew && wanted.port !== 0 && endpointsIn(node.listen).some(overlaps))
    throw new InputError(
      `this node already listens on port ${wanted.port}, in another way`,
      'Leave out --listen to be reached there, or choose another port.'
    )
  const own = ownAddress(node.id, [entry], isNew ? undefined : node.running, address)
  return { ...own, relayed: false, edits: isNew ? [{ path: ['listen'], add: entry }] : [] }
}

/** A daemon reads `listen` only when it starts. */
export function needsRestart({ address, relayed, edits }: Route, node: Listener): boolean {
  const { listen, running } = node
  if (running === undefined) return false
  if (edits.length > 0) return true
  return relayed
    ? !running.some(served => served.startsWith(address))
    : endpointsIn(listen).some(entry => servedAs(entry, running) === undefined)
}
