/** Outgoing sockets: direct or through the proxy, and with TLS where the address has it. */
import { once } from 'node:events'
import type { IncomingMessage } from 'node:http'
import { connect, isIP, type Socket } from 'node:net'
import type { SecureContext } from 'node:tls'
import { urlToHttpOptions } from 'node:url'
import type { Multiaddr } from '@multiformats/multiaddr'
import { proxyHost } from '../../config/addresses.ts'
import { errorCode } from '../home/home.ts'
import { DialError } from './dial-error.ts'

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

/** The socket once it has emitted `event`. It is destroyed if that fails or takes too long. */
async function ready<S extends Socket>(socket: S, event: string, signal: AbortSignal): Promise<S> {
  // Whoever takes the socket over listens for errors in turn, but not in this same tick.
  socket.on('error', () => {})
  try {
    await once(socket, event, { signal })
    return socket
  } catch (error) {
    socket.destroy()
    throw error
  }
}

export async function connectTo(
  endpoint: Endpoint,
  proxy: string | undefined,
  signal: AbortSignal
): Promise<Socket> {
  if (proxy !== undefined) return tunnel(endpoint, proxy, signal)
  const { host, port, family } = endpoint
  return ready(connect({ host, port, family, noDelay: true, keepAlive: true }), 'connect', signal)
}

export async function connectToProxy(proxy: string, signal: AbortSignal): Promise<Socket> {
  const { hostname, port } = urlToHttpOptions(new URL(proxy))
  const socket = connect({ host: hostname ?? '', port: Number(port ?? 80), noDelay: true })
  return ready(socket, 'connect', signal).catch((error: unknown) => {
    const cause = signal.aborted ? 'no answer' : errorCode(error)
    throw new DialError('unreachable', `the proxy ${proxyHost(proxy)} cannot be reached (${cause})`)
  })
}

/** The proxy looks the name up. Its own words are never shown, and nor is our password. */
async function tunnel(
  { authority }: Endpoint,
  proxy: string,
  signal: AbortSignal
): Promise<Socket> {
  // Loaded only here, as it slows the start of every node.
  const { request } = await import('node:http')
  const { auth } = urlToHttpOptions(new URL(proxy))
  const name = `the proxy ${proxyHost(proxy)}`
  const socket = await connectToProxy(proxy, signal)
  const credentials = auth
    ? { 'proxy-authorization': `Basic ${Buffer.from(auth).toString('base64')}` }
    : {}
  const headers = { host: authority, ...credentials }
  const asking = request({
    method: 'CONNECT',
    path: authority,
    headers,
    createConnection: () => socket
  })
  asking.on('error', () => {}).end()
  try {
    const [{ statusCode = 0 }, , head] = (await once(asking, 'connect', { signal })) as [
      IncomingMessage,
      Socket,
      Buffer
    ]
    if (statusCode >= 300)
      throw new DialError('unreachable', `${name} ${proxyRefusal(statusCode)} (HTTP ${statusCode})`)
    if (head.length > 0) socket.unshift(head)
    return socket
  } catch (error) {
    socket.destroy()
    if (error instanceof DialError || signal.aborted) throw error
    throw new DialError('dropped', `${name} hung up, or is no HTTP proxy`)
  }
}

function proxyRefusal(status: number): string {
  if (status === 407 || status === 401) return 'wants a user name and password, or other ones'
  return status < 500 ? 'does not allow connections to that host and port' : 'cannot reach it'
}

let trusted: SecureContext | undefined

/** TLS is for the proxies on the way. It is Noise, inside it, that proves who answers. */
export async function secured(
  socket: Socket,
  { host }: Endpoint,
  signal: AbortSignal
): Promise<Socket> {
  const tls = await import('node:tls')
  // A company that inspects TLS puts its own authority in the system's store.
  trusted ??= tls.createSecureContext({
    ca: [...tls.getCACertificates('default'), ...tls.getCACertificates('system')]
  })
  const servername = isIP(host) === 0 ? host : undefined
  const inner = tls.connect({
    socket,
    host,
    servername,
    secureContext: trusted,
    ALPNProtocols: ['http/1.1']
  })
  return ready(inner, 'secureConnect', signal).catch((error: unknown) => {
    socket.destroy()
    const code = errorCode(error) ?? ''
    if (/CERT|SIGNATURE|ISSUER/.test(code))
      throw new DialError('unreachable', `its TLS certificate is not accepted here (${code})`)
    throw code.startsWith('ERR_SSL')
      ? new DialError('unreachable', `it does not speak TLS (${code})`)
      : error
  })
}
