import { multiaddr } from '@multiformats/multiaddr'
import { parseId } from '../../config/peer-id.ts'

/** A peer, and where to reach it. */
export interface Destination {
  readonly id: string
  /** Ends in /p2p/<id>. */
  readonly address: string
  /** The id of the relay that the address leads through. */
  readonly relay?: string
}

const DIALABLE = /^(ip4|ip6|dns|dns4|dns6) tcp( ws| tls ws| wss)? p2p( p2p-circuit p2p)?$/

export const VIA_RELAY = '/p2p-circuit'

/** Of an address that leads through one. */
export const relayIn = (address: string): Destination | undefined =>
  address.includes(VIA_RELAY)
    ? parseDestination(address.slice(0, address.indexOf(VIA_RELAY)))
    : undefined

/**
 * Nothing, unless it is a host, a TCP port and an id, perhaps over WebSockets or through a relay.
 * `id` completes an address that has none.
 */
export function parseDestination(text: string, id?: string): Destination | undefined {
  try {
    const given = multiaddr(text)
    const full =
      id === undefined || given.getComponents().at(-1)?.name === 'p2p'
        ? given
        : given.encapsulate(`/p2p/${id}`)
    const parts = full.getComponents()
    if (!DIALABLE.test(parts.map(part => part.name).join(' '))) return undefined
    const ids = parts.filter(part => part.name === 'p2p').map(part => parseId(part.value ?? ''))
    const [found, relay] = ids.toReversed()
    if (found === undefined || ids.includes(undefined)) return undefined
    if (id !== undefined && id !== found) return undefined
    return { id: found, address: full.toString(), ...(relay && { relay }) }
  } catch {
    return undefined
  }
}
