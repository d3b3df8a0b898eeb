/** A tunnel through an HTTP proxy. Its own words are never shown, and nor is our password. */
import { once } from 'node:events'
import type { IncomingMessage } from 'node:http'
import { connect, type Socket } from 'node:net'
import { Duplex } from 'node:stream'
import { proxyHost, proxyParts } from '../../config/addresses.ts'
import { errorCode } from '../home/home.ts'
import { DialError } from './dial-error.ts'
import { loginTurn, pauseAfter } from './proxy-pause.ts'
import { ready } from './socket-ready.ts'

const HEAD = /^[^]*?\n\r?\n/
const INTERIM_HEADS = /^(HTTP\/\S+ 1\d\d[^]*?\n\r?\n|\r?\n)+/
const MAX_HEAD_BYTES = 2 ** 17
const OTHER_SCHEMES = ['NTLM', 'Negotiate', 'Kerberos', 'Digest']

const nameOf = (proxy: string): string => `the proxy ${proxyHost(proxy)}`

/** It sends nothing, so it is no attempt to log in. */
export async function connectToProxy(proxy: string, signal: AbortSignal): Promise<Socket> {
  const { host, port } = proxyParts(proxy)
  return ready(connect({ host, port, noDelay: true }), 'connect', signal).catch(
    (error: unknown) => {
      const cause = signal.aborted ? 'no answer' : errorCode(error)
      throw new DialError(
        'unreachable',
        `${nameOf(proxy)} cannot be reached (${cause})`,
        "Check the proxy's host and port"
      )
    }
  )
}

/** The proxy looks up the name in `authority`. */
export async function tunnel(
  authority: string,
  proxy: string,
  signal: AbortSignal
): Promise<Socket> {
  using turn = await loginTurn(proxy, signal)
  const socket = await connectToProxy(proxy, signal)
  try {
    const answer = await finalAnswer(socket, authority, proxy, signal)
    const { statusCode: status = 0 } = answer
    if (status === 407 || status === 401) throw pauseAfter(proxy, loginRefusal(proxy, answer))
    turn.pass()
    if (status < 300) return socket
    if (status >= 500)
      throw new DialError('unreachable', `${nameOf(proxy)} cannot reach it (HTTP ${status})`)
    throw new DialError(
      'unreachable',
      `${nameOf(proxy)} does not allow connections to that host and port (HTTP ${status})`,
      `Ask whoever runs the proxy to allow CONNECT to ${authority}`
    )
  } catch (error) {
    socket.destroy()
    if (error instanceof DialError || signal.aborted) throw error
    throw new DialError('dropped', `${nameOf(proxy)} hung up, or is no HTTP proxy`)
  }
}

/** Node takes any answer to CONNECT for the last, so it is shown no other. */
async function finalAnswer(
  socket: Socket,
  authority: string,
  proxy: string,
  signal: AbortSignal
): Promise<IncomingMessage> {
  // Loaded only here, as it slows the start of every node.
  const { request } = await import('node:http')
  const { login } = proxyParts(proxy)
  const credentials = login && { 'proxy-authorization': `Basic ${login.toString('base64')}` }
  const headers = { host: authority, ...credentials }
  const line = new Duplex({
    read: () => {},
    write: (bytes: Buffer, _, done) => socket.write(bytes, done)
  })
  const asking = request({
    method: 'CONNECT',
    path: authority,
    headers,
    createConnection: () => line
  })
  asking.on('error', () => {}).end()
  const parsed = once(asking, 'connect', { signal }) as Promise<[IncomingMessage]>
  const fed = finalHead(socket).then(head => line.push(head))
  const [[answer]] = await Promise.all([parsed, fed])
  return answer
}

/** Any number of interim answers may come first (RFC 9110, 15.2). What follows stays unread. */
async function finalHead(socket: Socket): Promise<Buffer> {
  let text = ''
  for await (const bytes of socket.iterator({ destroyOnReturn: false })) {
    text = (text + (bytes as Buffer).toString('latin1')).replace(INTERIM_HEADS, '')
    if (text.length > MAX_HEAD_BYTES || !'HTTP/'.startsWith(text.slice(0, 5))) break
    const head = HEAD.exec(text)?.[0]
    if (head === undefined) continue
    socket.unshift(text.slice(head.length), 'latin1')
    return Buffer.from(head, 'latin1')
  }
  throw new Error('no HTTP answer')
}

/** In lower case. A scheme starts each challenge, and its parameters have an equals sign. */
function schemesOf({ headers }: IncomingMessage): string[] {
  const challenges = headers['proxy-authenticate'] ?? headers['www-authenticate'] ?? ''
  const unquoted = challenges.toLowerCase().replace(/"(\\.|[^"\\])*"/g, '')
  return unquoted.split(',').flatMap(part => /^\s*([\w-]+)(?:\s*$|\s+[^\s=])/.exec(part)?.[1] ?? [])
}

function loginRefusal(proxy: string, answer: IncomingMessage): DialError {
  const refusal = (what: string, mend: string): DialError =>
    new DialError('unreachable', `${nameOf(proxy)} ${what} (HTTP ${answer.statusCode})`, mend)
  const schemes = schemesOf(answer)
  if (schemes.length > 0 && !schemes.includes('basic')) {
    const known = OTHER_SCHEMES.filter(scheme => schemes.includes(scheme.toLowerCase()))
    return refusal(
      `wants ${known.join(' or ') || 'another kind of'} authentication, and survseal speaks only Basic`,
      'Ask for Basic or an exception for this machine, or go through a local proxy that logs in for you'
    )
  }
  if (proxyParts(proxy).login === undefined)
    return refusal(
      'wants a user name and password',
      `Write the proxy as http://user:password@${proxyHost(proxy)}`
    )
  return refusal('refused the user name and password', "Correct them in the proxy's address")
}
