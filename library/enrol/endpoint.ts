/** A host and a port, from an address of node.yaml or from --address. */
import { isIP } from 'node:net'
import { multiaddr } from '@multiformats/multiaddr'
import { quote } from '../../config/formats/wording.ts'
import { InputError } from '../../reliability/input-error.ts'

export interface Endpoint {
  /** ip4, ip6, dns, dns4 or dns6. */
  readonly family: string
  readonly host: string
  readonly port: number
  /** What follows the port: nothing for plain TCP, or such as /ws. */
  readonly over: string
}

const DIRECT = /^\/(ip[46]|dns[46]?)\/([^/]+)\/tcp\/(\d+)(|\/ws|\/tls\/ws|\/wss)(?:\/p2p\/\w+)?$/
const SCHEME = /^(wss?|https?):\/\//i
const HTTPS_PORT = 443
const ADDRESS_HINT =
  'Write it like pads.example, pads.example:4100, wss://pads.example or /dns4/pads.example/tcp/4100.'

/** Nothing for an address that leads through a relay. */
export function endpointOf(address: string): Endpoint | undefined {
  const found = DIRECT.exec(address)
  if (found === null) return undefined
  const [, family, host, port, over] = found
  return { family, host, port: Number(port), over }
}

export const endpointText = ({ family, host, port, over }: Endpoint): string =>
  multiaddr(`/${family}/${host}/tcp/${port}${over}`).toString()

/** Whether two addresses, each with an id, are first dialled at the same host and port. */
export const isSamePlace = (one: string, other: string): boolean =>
  one.includes('/p2p/') && one.split('/p2p/')[0] === other.split('/p2p/')[0]

export const isWildcard = ({ host }: Endpoint): boolean => ['0.0.0.0', '::'].includes(host)
export const isLoopback = ({ host }: Endpoint): boolean =>
  /^(127\.[\d.]+|::1|localhost)$/.test(host)

/** What the text leaves out comes from the first of `listening` that fits. */
export function givenEndpoint(given: string, listening: readonly Endpoint[]): Endpoint {
  const text = given.trim()
  // It could be a proxy's URL with its password, given to the wrong flag.
  if (text.includes('@')) throw new InputError('--address takes no user or password', ADDRESS_HINT)
  const endpoint = text.startsWith('/') ? fromMultiaddr(text) : fromHost(text, listening)
  if (endpoint !== undefined && !isWildcard(endpoint)) return endpoint
  throw new InputError(`--address ${quote(text)} is not one that others could dial`, ADDRESS_HINT)
}

function fromMultiaddr(text: string): Endpoint | undefined {
  try {
    const endpoint = endpointOf(multiaddr(text).toString())
    return endpoint?.port === 0 ? undefined : endpoint
  } catch {
    return undefined
  }
}

function fromHost(text: string, listening: readonly Endpoint[]): Endpoint | undefined {
  const isUrl = SCHEME.test(text)
  const authority = isIP(text) === 6 ? `[${text}]` : text
  const url = URL.parse(isUrl ? text : `ws://${authority}`)
  if (url === null || url.port === '0') return undefined
  if (url.pathname !== '/' || url.search !== '' || url.hash !== '') {
    if (!isUrl) return undefined
    throw new InputError(
      '--address has more than a host and a port',
      'Give the node a host name or a port of its own: a path cannot be dialled.'
    )
  }
  const host = url.hostname.replace(/^\[|\]$/g, '')
  if (isIP(host) === 0 && !/^[\w.-]+$/.test(host)) return undefined
  const family = isIP(host) === 0 ? 'dns' : `ip${isIP(host)}`
  if (isUrl) {
    const isSecure = ['wss:', 'https:'].includes(url.protocol)
    const port = Number(url.port || (isSecure ? HTTPS_PORT : 80))
    return { family, host, port, over: isSecure ? '/tls/ws' : '/ws' }
  }
  // A URL drops port 80, so the port is read from the text.
  const port = /:(\d+)\/?$/.exec(authority)?.[1]
  const own = listening.find(other => other.port === Number(port))
  // Where the node has not that port itself, it is a reverse proxy's, and those speak TLS on it.
  const isBehindTls =
    own === undefined && Number(port) === HTTPS_PORT && listening.some(({ over }) => over !== '')
  const like = own ?? listening[0]
  return {
    family,
    host,
    port: Number(port ?? like.port),
    over: isBehindTls ? '/tls/ws' : like.over
  }
}

/** Whether --address leaves open what is spoken there, at a port where a web server may answer. */
export function isTransportGuessed(
  given: string,
  { port, over }: Endpoint,
  listening: readonly Endpoint[]
): boolean {
  if (given.trim().startsWith('/') || SCHEME.test(given.trim())) return false
  const isOwnPort = listening.some(own => own.port === port && !isLoopback(own))
  return !isOwnPort && (over !== '' || port === HTTPS_PORT)
}
