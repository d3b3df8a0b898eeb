/** Changes to the `peers` of node.yaml. */
import { loadNodeConfig, type NodeConfig, type Peer } from '../../config/node-config.ts'
import { relayIn } from '../../node/network/address.ts'
import { type Edit, YamlDraft } from './yaml-draft.ts'

/** Puts `entry` in place of the peers that `isSame` picks. */
export function replacePeer(
  file: string,
  isSame: (peer: Peer) => boolean,
  entry: Omit<Peer, 'place'>
): void {
  const { peers } = loadNodeConfig(file)
  editConfig(file, [...removals('peers', peers, isSame), { path: ['peers'], add: entry }])
}

export function editConfig(file: string, edits: readonly Edit[]): void {
  const draft = YamlDraft.of(file)
  for (const edit of edits) draft.apply(edit)
  using staged = draft.stage(loadNodeConfig)
  staged.commit()
}

/** The last first, so that each index is still right when its turn comes. */
function removals<T>(key: string, items: readonly T[], drop: (item: T) => boolean): Edit[] {
  return items.flatMap((item, remove) => (drop(item) ? [{ path: [key], remove }] : [])).reverse()
}

export interface Forgetting {
  readonly edits: readonly Edit[]
  readonly removed: readonly Peer[]
  /** The entries of `listen` that led through a forgotten node's relay. */
  readonly relays: readonly string[]
  /** The peers that stay, and lose an address that led through one. */
  readonly rerouted: readonly Peer[]
}

/** Takes every trace of these nodes out of node.yaml. */
export function forgetting({ peers, listen }: NodeConfig, ids: readonly string[]): Forgetting {
  const isThrough = (address = ''): boolean => ids.includes(relayIn(address)?.id ?? '')
  const removed = peers.filter(peer => ids.includes(peer.id))
  const rerouted = peers.filter(peer => !removed.includes(peer) && isThrough(peer.address))
  const withoutAddress = (peer: Peer): object =>
    Object.fromEntries(
      Object.entries(peer).filter(
        ([key, value]) => value !== undefined && !['address', 'place'].includes(key)
      )
    )
  const edits = [
    ...removals('listen', listen, isThrough),
    ...removals('peers', peers, peer => removed.includes(peer) || rerouted.includes(peer)),
    ...rerouted.map(peer => ({ path: ['peers'], add: withoutAddress(peer) }))
  ]
  return { edits, removed, relays: listen.filter(isThrough), rerouted }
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
