import type { Peer } from '../config/node-config.ts'
import { DEFAULT_POLICY, type Policy } from '../config/policy.ts'
import type { Offer } from './manufacturer/offer.ts'

export type Listed = Omit<Peer, 'place'>

/** What of node.yaml may change while a node runs. */
export interface Settings {
  readonly peers: readonly Listed[]
  readonly offers: ReadonlyMap<string, Offer>
  readonly policy: Policy
  readonly relay: boolean
  readonly proxy?: string
}

/** Those of a node that only designs. */
export const NO_SETTINGS: Settings = {
  peers: [],
  offers: new Map(),
  policy: DEFAULT_POLICY,
  relay: false
}

export const peerIn = (
  settings: Pick<Settings, 'peers'>,
  id: string,
  role?: Peer['role']
): Listed | undefined =>
  settings.peers.find(peer => peer.id === id && (role === undefined || peer.role === role))

export function policyFor(settings: Settings, designer: string): Policy {
  const { policy } = settings
  const own = peerIn(settings, designer, 'designer')?.policy ?? {}
  const stated = Object.entries(own).filter(([, value]) => value !== undefined)
  return { ...policy, ...Object.fromEntries(stated) }
}

/** This node's own name for what a designer calls `type`. */
export function ownNameOf({ names = {} }: Pick<Listed, 'names'>, type: string): string {
  return Object.hasOwn(names, type) ? names[type] : type
}
