export const DIAL_SECONDS = 10

export class DialError extends Error {
  override readonly name = 'DialError'
  /**
   * `turned-away`: the node proved who it is, learnt who we are, and hung up at once. Nothing
   * tells that from a cut at the same moment. `dropped`: it may
   * work next time.
   */
  readonly fault: 'unreachable' | 'dropped' | 'turned-away' | 'version'
  readonly detail: string
  /** What to do about it, where the cause is known well enough to say. */
  readonly mend: string | undefined

  /** Neither text ends in a full stop, as the message goes into other sentences. */
  constructor(fault: DialError['fault'], detail: string, mend?: string) {
    super(mend === undefined ? detail : `${detail}. ${mend}`)
    this.fault = fault
    this.detail = detail
    this.mend = mend
  }
}

export interface Attempt {
  /** The peer proved who it is, and then the connection ended before it had said anything. */
  readonly hungUp: boolean
  readonly timedOut: boolean
  readonly relayed: boolean
}

/** libp2p's errors can quote a peer, so they are only sorted here, never shown. */
export function explainDial(error: unknown, { hungUp, timedOut, relayed }: Attempt): DialError {
  if (error instanceof DialError && !timedOut) return error
  const { name = '', message = '', code = '' } = Object(error) as NodeJS.ErrnoException
  const text = `${name} ${code} ${message}`
  if (timedOut || text.includes('Timeout'))
    return new DialError('unreachable', `no answer in ${DIAL_SECONDS} s`)
  if (text.includes('UnsupportedProtocolError'))
    return new DialError('version', 'it speaks another version of the protocol')
  if (/UnexpectedPeerError|identity key/.test(text))
    return new DialError(
      'unreachable',
      'the node at that address has another id',
      'If that party has a new key, invite, join and accept again'
    )
  if (text.includes('ECONNREFUSED'))
    return new DialError('unreachable', 'nothing listens at that address')
  if (/ENOTFOUND|EAI_AGAIN|NoValidAddresses/.test(text))
    return new DialError(
      'unreachable',
      'its host name is not known, or has no address of that kind'
    )
  if (/NO_RESERVATION|CONNECTION_FAILED/.test(text))
    return new DialError('dropped', 'it is not connected to its relay')
  if (text.includes('PERMISSION_DENIED'))
    return new DialError('dropped', 'its relay will not carry this connection')
  if (hungUp)
    return new DialError(
      'turned-away',
      'it hangs up after the handshake, as it does to a node that it does not list'
    )
  return new DialError(
    'dropped',
    relayed ? 'the connection through its relay failed' : 'no connection could be made'
  )
}

const LISTEN_CAUSES = new Map([
  ['EADDRINUSE', 'its port is in use'],
  ['EADDRNOTAVAIL', "it is not one of this machine's"],
  ['EAFNOSUPPORT', 'this machine has no such kind of address'],
  ['EACCES', 'its port needs more privilege']
])

export function listenCause(address: string, error: Error | undefined): string {
  if (/\/(tls|wss)\b/.test(address))
    return 'TLS must end at a reverse proxy, so listen on /ws behind one'
  const known = LISTEN_CAUSES.entries().find(([code]) => String(error).includes(code))
  return known?.[1] ?? 'it is not an IP address and a TCP port'
}
