/** Addresses as they are written in node.yaml, and on the command line. */
import { isIP } from 'node:net'
import { multiaddr } from '@multiformats/multiaddr'

export function canonicalAddress(text: string): string | undefined {
  try {
    const parsed = multiaddr(text)
    // "/" and a bare /p2p/<id> parse, but lead nowhere.
    return parsed.getComponents().some(({ name }) => name !== 'p2p') ? parsed.toString() : undefined
  } catch {
    return undefined
  }
}

/** A multiaddr, a port such as 4100 for every IPv4 interface, or an IP address and a port. */
export function listenAddress(text: string): string | undefined {
  const [, host = '0.0.0.0', port] =
    /^(?:\[?([\d.:a-f]+)\]?:|:)?(\d{1,5})$/i.exec(text.trim()) ?? []
  if (port === undefined) return canonicalAddress(text)
  return Number(port) > 65535 ? undefined : canonicalAddress(`/ip${isIP(host)}/${host}/tcp/${port}`)
}

/** Why this is not a proxy's URL. It may hold a password, so the answer never quotes it. */
export function proxyProblem(text: string): string | undefined {
  const url = URL.parse(text)
  if (url === null || url.host === '') return 'is not a URL'
  if (url.protocol !== 'http:') return 'must start with http://, even where it carries HTTPS'
  if (url.pathname !== '/' || url.search !== '' || url.hash !== '')
    return 'has more than a host and a port'
  return /%(?![\da-f]{2})/i.test(url.username + url.password)
    ? 'has a % that is not written as %25'
    : undefined
}

export const PROXY_HINT =
  'Write it like http://proxy.example:3128, or http://user:password@proxy.example:3128. ' +
  'In a password, write @ as %40, # as %23, / as %2F and ? as %3F.'

/** For messages and the log. */
export const proxyHost = (proxy: string): string => new URL(proxy).host
