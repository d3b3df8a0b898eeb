/** Changes to the `peers` of node.yaml. */
import { loadNodeConfig, type Peer } from '../node-config.ts'
import { YamlDraft } from './yaml-draft.ts'

/** Removes the peers that `drop` picks, adds `added`, and gives those removed. */
export function editPeers(
  file: string,
  drop: (peer: Peer) => boolean,
  added?: Omit<Peer, 'place'>
): Peer[] {
  const before = loadNodeConfig(file).peers
  const draft = YamlDraft.of(file)
  for (let index = before.length - 1; index >= 0; index--)
    if (drop(before[index])) draft.apply({ path: ['peers'], remove: index })
  if (added !== undefined) draft.apply({ path: ['peers'], add: added })
  using staged = draft.stage(loadNodeConfig)
  staged.commit()
  return before.filter(drop)
}

/** `wanted`, with a number after it if another id is listed under that name. */
export function freePeerName(
  wanted: string,
  id: string,
  peers: readonly Pick<Peer, 'name' | 'id'>[]
): string {
  const taken = new Set(peers.filter(peer => peer.id !== id).map(peer => peer.name))
  // Leaves room for the number within a name's length.
  const stem = wanted.slice(0, 90).toWellFormed()
  let name = wanted
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`
  return name
}
