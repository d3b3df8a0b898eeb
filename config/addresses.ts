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

/** A URL would take the backslash of CORP\user for the start of a path. */
const proxyUrl = (text: string): URL | null =>
  URL.parse(text.replace(/(?<=\/\/).*@/, login => login.replaceAll('\\', '%5C')))

/** Why this is not a proxy's URL. It may hold a password, so the answer never quotes it. */
export function proxyProblem(text: string): string | undefined {
  // A URL drops the line end of "CORP\nancy", and another user's name would be tried.
  if (/[\p{Cc}\p{Zl}\p{Zp}]/u.test(text.trim()))
    return 'has a control character, which is what double quotes make of a backslash'
  const url = proxyUrl(text)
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
  'In a password, write @ as %40, # as %23, / as %2F and ? as %3F. ' +
  'With CORP\\user, put single quotes around the whole.'

/** Of an address that has no `proxyProblem`. `login` is the bytes of user:password. */
export function proxyParts(proxy: string): { host: string; port: number; login?: Buffer } {
  const { hostname, port, username, password } = proxyUrl(proxy) as URL
  const bytes = `${username}:${password}`.replace(/%(..)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16))
  )
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || 80),
    login: bytes === ':' ? undefined : Buffer.from(bytes, 'latin1')
  }
}

/** For messages and the log. */
export const proxyHost = (proxy: string): string => (proxyUrl(proxy) as URL).host
