import { InputError } from '../../reliability/input-error.ts'

export const DIAL_TIMEOUT_MS = 10_000

export class DialError extends Error {
  override readonly name = 'DialError'
  /**
   * `turned-away`: the node proved who it is, learnt who we are, and hung up. `dropped`: it may
   * work next time.
   */
  readonly fault: 'unreachable' | 'dropped' | 'turned-away' | 'version'

  constructor(fault: DialError['fault'], detail: string) {
    super(detail)
    this.fault = fault
  }
}

/** libp2p's errors can quote a peer, so they are only sorted here, never shown. */
export function explainDial(
  error: unknown,
  shookHands: boolean,
  timedOut: boolean,
  relayed: boolean
): DialError {
  const text = error instanceof Error ? `${error.name} ${error.message}` : ''
  if (timedOut || text.includes('Timeout'))
    return new DialError('unreachable', `no answer in ${DIAL_TIMEOUT_MS / 1000} s`)
  if (text.includes('UnsupportedProtocolError'))
    return new DialError('version', 'it speaks another version of the protocol')
  if (/UnexpectedPeerError|identity key/.test(text))
    return new DialError('unreachable', 'the node at that address has another id')
  if (shookHands) return new DialError('turned-away', 'it does not list this node')
  if (text.includes('ECONNREFUSED'))
    return new DialError('unreachable', 'nothing listens at that address')
  if (/ENOTFOUND|EAI_AGAIN|NoValidAddresses/.test(text))
    return new DialError('unreachable', 'its host name is not known')
  if (/NO_RESERVATION|CONNECTION_FAILED/.test(text))
    return new DialError('dropped', 'it is not connected to its relay')
  return new DialError(
    'dropped',
    relayed ? 'its relay is down, or will not carry this connection' : 'no connection could be made'
  )
}

const LISTEN_CAUSES = new Map([
  ['EADDRINUSE', 'its port is in use'],
  ['EADDRNOTAVAIL', "it is not one of this machine's"],
  ['EACCES', 'its port needs more privilege']
])

export function explainListen(error: unknown): InputError {
  const known = LISTEN_CAUSES.entries().find(([code]) => String(error).includes(code))
  const cause = known?.[1] ?? 'it is not an IP address and a TCP port'
  return new InputError(
    `cannot listen on an address in node.yaml: ${cause}`,
    'Change "listen", or stop the program that has the port.'
  )
}
