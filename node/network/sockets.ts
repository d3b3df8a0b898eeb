/** Outgoing sockets: direct, or through the proxy. */
import { connect, isIP, type Socket } from 'node:net'
import type { Multiaddr } from '@multiformats/multiaddr'
import { DialError } from './dial-error.ts'
import { tunnel } from './proxy.ts'
import { ready } from './socket-ready.ts'

const FAMILIES: Partial<Record<string, 4 | 6>> = { dns4: 4, dns6: 6 }

export interface Endpoint {
  readonly host: string
  readonly port: number
  /** Host and port, as a URL has them. */
  readonly authority: string
  readonly family: 4 | 6 | undefined
  readonly secure: boolean
}

export function endpointOf(address: Multiaddr): Endpoint {
  const [{ name, value: host = '' }, { value: port }, ...rest] = address.getComponents()
  // A designer names the next hop, and must not write into a request to the proxy.
  if (!/^[\p{L}\p{N}_.:-]+$/u.test(host))
    throw new DialError('unreachable', 'its host name is not known')
  return {
    host,
    port: Number(port),
    authority: `${isIP(host) === 6 ? `[${host}]` : host}:${port}`,
    family: FAMILIES[name],
    secure: rest.some(part => part.name === 'tls' || part.name === 'wss')
  }
}

export async function connectTo(
  endpoint: Endpoint,
  proxy: string | undefined,
  signal: AbortSignal
): Promise<Socket> {
  if (proxy !== undefined) return tunnel(endpoint.authority, proxy, signal)
  const { host, port, family } = endpoint
  return ready(connect({ host, port, family, noDelay: true, keepAlive: true }), 'connect', signal)
}
