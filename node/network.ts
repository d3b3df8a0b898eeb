/** libp2p as we use it: TCP, Noise and yamux; no discovery; only listed peers get in. */
import { Socket } from 'node:net'
import { noise } from '@chainsafe/libp2p-noise'
import type { Connection, Libp2p, MultiaddrConnection, PrivateKey } from '@libp2p/interface'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { multiaddr } from '@multiformats/multiaddr'
import { createLibp2p } from 'libp2p'
import { InputError } from '../reliability/input-error.ts'
import type { Destination } from './address.ts'
import { ConnectionPool } from './connection-pool.ts'
import { Link } from './link.ts'

export const RUN_PROTOCOL = '/survseal/run/1'
export const TABLE_PROTOCOL = '/survseal/table/1'

const DIAL_TIMEOUT_MS = 10_000
/** A kept connection may have died unnoticed, and then a new one is dialled. */
const REUSE_TIMEOUT_MS = 2000
const SOCKET_BUFFER_BYTES = 2 ** 20

export class DialError extends Error {
  override readonly name = 'DialError'
  /** `turned-away`: the node proved who it is, learnt who we are, and hung up. */
  readonly fault: 'unreachable' | 'turned-away' | 'version' | 'impostor'

  constructor (fault: DialError['fault'], detail: string) {
    super(detail)
    this.fault = fault
  }
}

export interface NetworkOptions {
  readonly key: PrivateKey
  readonly listen: readonly string[]
  readonly admits: (id: string) => boolean
}

export class Network {
  readonly #libp2p: Libp2p
  /** Dials under way, each to be told when its peer has completed a Noise handshake. */
  readonly #dials: Set<(id: string) => void>
  readonly #pool = new ConnectionPool()

  private constructor (libp2p: Libp2p, dials: Set<(id: string) => void>) {
    this.#libp2p = libp2p
    this.#dials = dials
  }

  static async create ({ key, listen, admits }: NetworkOptions): Promise<Network> {
    const dials = new Set<(id: string) => void>()
    const libp2p = await createLibp2p({
      start: false,
      privateKey: key,
      addresses: { listen: [...listen] },
      transports: [tcp()],
      connectionEncrypters: [noise()],
      // Links have their own heartbeats and window. libp2p's pings abort a connection that is merely busy.
      streamMuxers: [yamux({ enableKeepAlive: false, streamOptions: { initialStreamWindowSize: 8 * 2 ** 20 } })],
      connectionMonitor: { enabled: false },
      // The defaults count by host, so a stranger could use up the share of a peer behind the same address.
      connectionManager: { inboundConnectionThreshold: Infinity, maxIncomingPendingConnections: 512, maxConnections: 1024, addressDialTimeout: DIAL_TIMEOUT_MS },
      connectionGater: {
        denyInboundEncryptedConnection: (peer, connection) => {
          batchWrites(connection)
          return !admits(peer.toString())
        },
        denyOutboundEncryptedConnection: (peer, connection) => {
          batchWrites(connection)
          for (const shookHands of dials) shookHands(peer.toString())
          return false
        }
      }
    })
    return new Network(libp2p, dials)
  }

  get id (): string {
    return this.#libp2p.peerId.toString()
  }

  get addresses (): string[] {
    return this.#libp2p.getMultiaddrs().map(String)
  }

  async start (): Promise<void> {
    try {
      await this.#libp2p.start()
    } catch (error) {
      const code = /EADDRINUSE|EADDRNOTAVAIL|EACCES/.exec(String(error))?.[0]
      const causes = new Map([['EADDRINUSE', 'its port is in use'], ['EADDRNOTAVAIL', "it is not one of this machine's"], ['EACCES', 'its port needs more privilege']])
      throw new InputError(`cannot listen on an address in node.yaml: ${causes.get(code ?? '') ?? 'it is not an IP address and a TCP port'}`, 'Change "listen", or stop the program that has the port.')
    }
  }

  async stop (): Promise<void> {
    await this.#libp2p.stop()
  }

  async handle (protocol: string, serve: (link: Link, peer: string) => void): Promise<void> {
    await this.#libp2p.handle(protocol, (stream, connection) => {
      serve(new Link(stream, dead => { if (dead) connection.abort(new Error('the peer stopped answering')) }), connection.remotePeer.toString())
    }, { maxInboundStreams: 128 })
  }

  async open (destination: Destination, protocol: string, signal: AbortSignal): Promise<Link> {
    const kept = this.#pool.idleTo(destination.address)
    const reused = kept && await this.#linkOn(kept, destination, protocol, AbortSignal.any([signal, AbortSignal.timeout(REUSE_TIMEOUT_MS)])).catch(() => undefined)
    try {
      return reused ?? await this.#dial(destination, protocol, signal)
    } catch (error) {
      // A connection that happens to drop just after the handshake looks like a refusal, but not twice.
      if (error instanceof DialError && error.fault === 'turned-away') return this.#dial(destination, protocol, signal)
      throw error
    }
  }

  async #dial (destination: Destination, protocol: string, cancelled: AbortSignal): Promise<Link> {
    let shookHands = false
    const watch = (id: string): void => { shookHands ||= id === destination.id }
    const timeout = AbortSignal.timeout(DIAL_TIMEOUT_MS)
    const signal = AbortSignal.any([cancelled, timeout])
    this.#dials.add(watch)
    try {
      return await this.#linkOn(await this.#libp2p.dial(multiaddr(destination.address), { force: true, signal }), destination, protocol, signal)
    } catch (error) {
      cancelled.throwIfAborted()
      throw explain(error, shookHands, timeout.aborted)
    } finally {
      this.#dials.delete(watch)
    }
  }

  async #linkOn (connection: Connection, destination: Destination, protocol: string, signal: AbortSignal): Promise<Link> {
    const release = this.#pool.hold(connection, destination.address)
    try {
      return new Link(await connection.newStream(protocol, { signal, maxOutboundStreams: 128 }), release)
    } catch (error) {
      release(true)
      throw error
    }
  }
}

/** libp2p writes a frame's length, header, body and tag to the socket one by one. This makes them one system call. */
function batchWrites (connection: MultiaddrConnection): void {
  const { socket } = connection as { socket?: unknown }
  if (!(socket instanceof Socket)) return
  const write = socket.write.bind(socket)
  socket.write = (chunk: Uint8Array) => {
    if (socket.writableCorked === 0) {
      socket.cork()
      process.nextTick(() => { socket.uncork() })
    }
    write(chunk)
    return socket.writableLength < SOCKET_BUFFER_BYTES || !socket.writableNeedDrain
  }
}

function explain (error: unknown, shookHands: boolean, timedOut: boolean): DialError {
  const text = error instanceof Error ? `${error.name} ${error.message}` : ''
  if (timedOut || text.includes('Timeout')) return new DialError('unreachable', `no answer in ${DIAL_TIMEOUT_MS / 1000} s`)
  if (text.includes('UnsupportedProtocolError')) return new DialError('version', 'it speaks another version of the protocol')
  if (/UnexpectedPeerError|identity key/.test(text)) return new DialError('impostor', 'the node at that address has another id')
  if (shookHands) return new DialError('turned-away', 'it does not list this node')
  if (text.includes('ECONNREFUSED')) return new DialError('unreachable', 'nothing listens at that address')
  if (/ENOTFOUND|EAI_AGAIN|NoValidAddresses/.test(text)) return new DialError('unreachable', 'its host name is not known')
  return new DialError('unreachable', 'no connection could be made')
}
