import { addPeer, listPeers, type PeerSummary, removePeer } from '../../library/trust.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell } from '../terminal.ts'

function peerRow({ name, id, role, address, types }: PeerSummary): string[] {
  const limit = types === undefined ? '' : `only ${types.join(', ')}`
  return [name, role, id, address ?? limit]
}

export function listPeersCommand(options: Options): void {
  const peers = listPeers(options.home)
  if (options.json === true) printJson({ peers })
  else if (peers.length === 0) tell('No peer is listed. Add one with "survseal trust add".')
  else print(formatTable(peers.map(peerRow)))
}

export function addPeerCommand(
  addressOrId: string,
  options: Options & Pick<PeerSummary, 'name' | 'role'> & { type?: string[] }
): void {
  const { home, name, role, type: types } = options
  const { peer, wasListed } = addPeer(home, { addressOrId, name, role, types })
  if (options.json === true) {
    listPeersCommand(options)
    return
  }
  const scope =
    role === 'designer'
      ? `for ${peer.types?.join(', ') ?? 'every type'}`
      : `at ${peer.address ?? "the address in a designer's chain"}`
  tell(`${wasListed ? 'Updated' : 'Added'} ${name} as a ${role}, ${scope}.`)
}

export function removePeerCommand(nameOrId: string, options: Options): void {
  const { removed, relays, rerouted } = removePeer(options.home, nameOrId)
  for (const { name, role } of removed) tell(`Removed ${name} as a ${role}.`)
  for (const name of rerouted) tell(`Removed the address of ${name}, which led through its relay.`)
  for (const relay of relays) tell(`Removed its relay from "listen": ${relay}`)
  if (relays.length > 0) tell('A running node keeps trying that relay until you restart it.')
  if (options.json === true) listPeersCommand(options)
}
