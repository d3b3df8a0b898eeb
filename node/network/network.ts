/** libp2p as we use it: TCP, Noise and yamux; no discovery; only listed peers get in. */
import { noise } from '@chainsafe/libp2p-noise'
import type { Connection, ConnectionGater, Libp2p, PrivateKey, Stream } from '@libp2p/interface'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { multiaddr } from '@multiformats/multiaddr'
import { createLibp2p } from 'libp2p'
import { InputError } from '../../reliability/input-error.ts'
import { type Destination, parseDestination } from './address.ts'
import { ConnectionPool } from './connection-pool.ts'
import { DIAL_TIMEOUT_MS, DialError, explainDial, explainListen } from './dial-error.ts'
import { batchWrites } from './internals.ts'
import { Link } from './link.ts'
import type { Circuits } from './relay.ts'

export const RUN_PROTOCOLS = { 1: '/survseal/run/1', 2: '/survseal/run/2' } as const
export const TABLE_PROTOCOLS = { 1: '/survseal/table/1', 2: '/survseal/table/2' } as const
const PRESENCE_PROTOCOL = '/survseal/presence/1'

/** A kept connection may have died unnoticed, and then a new one is dialled. */
const REUSE_TIMEOUT_MS = 2000
const MAX_STREAMS = 128
const VIA_RELAY = '/p2p-circuit'

export interface NetworkOptions {
  readonly key: PrivateKey
  /** Local addresses, and relays' addresses followed by /p2p-circuit. */
  readonly listen: readonly string[]
  readonly circuits: boolean
  readonly admits: (id: string) => boolean
  readonly relays: () => boolean
  readonly turnedAway: (id: string) => void
  readonly warn: (text: string) => void
}

export class Network {
  readonly #options: NetworkOptions
  readonly #ownRelays: Destination[]
  /** Dials under way, each to be told when its peer has completed a Noise handshake. */
  readonly #dials = new Set<(id: string) => void>()
  readonly #pool = new ConnectionPool()
  #libp2p!: Libp2p
  #circuits: Circuits | undefined

  private constructor(options: NetworkOptions) {
    this.#options = options
    this.#ownRelays = options.listen
      .filter(address => address.includes(VIA_RELAY))
      .map(address => {
        const relay = address.endsWith(VIA_RELAY)
          ? parseDestination(address.slice(0, -VIA_RELAY.length))
          : undefined
        if (relay !== undefined && relay.relay === undefined) return relay
        throw new InputError(
          `node.yaml cannot listen on ${address}`,
          `Write the address that the relay's node prints, and then ${VIA_RELAY}.`
        )
      })
  }

  static async create(options: NetworkOptions): Promise<Network> {
    const network = new Network(options)
    const relay = options.circuits ? await import('./relay.ts') : undefined
    const circuits = relay && new relay.Circuits()
    network.#circuits = circuits
    network.#libp2p = await createLibp2p({
      start: false,
      privateKey: options.key,
      addresses: { listen: options.listen.filter(address => !address.includes(VIA_RELAY)) },
      transports: [tcp(), ...(circuits?.options.transports ?? [])],
      services: circuits?.options.services,
      connectionEncrypters: [noise()],
      // Links have their own heartbeats and window. libp2p's pings abort a connection that is
      // merely busy.
      streamMuxers: [
        yamux({ enableKeepAlive: false, streamOptions: { initialStreamWindowSize: 8 * 2 ** 20 } })
      ],
      connectionMonitor: { enabled: false },
      // The defaults count by host, so a stranger could use up the share of a peer behind the same
      // address.
      connectionManager: {
        inboundConnectionThreshold: Infinity,
        maxIncomingPendingConnections: 512,
        maxConnections: 1024,
        addressDialTimeout: DIAL_TIMEOUT_MS,
        reconnectRetries: 0
      },
      connectionGater: network.#gater()
    })
    return network
  }

  get id(): string {
    return this.#libp2p.peerId.toString()
  }

  get addresses(): string[] {
    const direct = this.#libp2p
      .getMultiaddrs()
      .map(String)
      .filter(address => !address.includes(VIA_RELAY))
    return [
      ...direct,
      ...this.#ownRelays.map(relay => `${relay.address}${VIA_RELAY}/p2p/${this.id}`)
    ]
  }

  get problems(): string[] {
    return [...(this.#circuits?.problems.values() ?? [])]
  }

  async start(): Promise<void> {
    await this.handle(PRESENCE_PROTOCOL, () => {})
    try {
      await this.#libp2p.start()
    } catch (error) {
      throw explainListen(error)
    }
    const staying = this.#ownRelays.map(async relay => {
      const open = async (signal: AbortSignal): Promise<Link> =>
        this.open(relay, PRESENCE_PROTOCOL, signal)
      await this.#circuits?.stayOn(relay, open, this.#options.warn)
    })
    await Promise.all(staying)
  }

  async stop(): Promise<void> {
    this.#circuits?.stop()
    for (const connection of this.#libp2p.getConnections())
      connection.abort(new Error('the node is stopping'))
    await this.#libp2p.stop()
  }

  isConnectedTo(id: string): boolean {
    return this.#connectionsTo(id).length > 0
  }

  /** Ends whatever a peer that is no longer listed has under way here. */
  dropUnlisted(): void {
    for (const connection of this.#libp2p.getConnections()) {
      if (
        connection.direction === 'inbound' &&
        !this.#options.admits(connection.remotePeer.toString())
      )
        connection.abort(new Error('no longer listed'))
    }
  }

  async handle(protocol: string, serve: (link: Link, peer: string) => void): Promise<void> {
    await this.#libp2p.handle(
      protocol,
      (stream, connection) => {
        const peer = connection.remotePeer.toString()
        // A node that we dialled has a connection to us without having passed the gater, and so has
        // one that was listed until now.
        if (this.#options.admits(peer)) serve(borrowedLink(stream, connection), peer)
        else connection.abort(new Error('not listed'))
      },
      { maxInboundStreams: MAX_STREAMS }
    )
  }

  /** Of several protocols, the link has the first that the peer speaks. */
  async open(
    destination: Destination,
    protocol: string | string[],
    signal: AbortSignal
  ): Promise<Link> {
    if (destination.relay === this.id) return this.#openToOwnClient(destination, protocol, signal)
    const kept = this.#pool.idleTo(destination.address)
    const reused =
      kept &&
      (await this.#linkOn(
        kept,
        destination,
        protocol,
        AbortSignal.any([signal, AbortSignal.timeout(REUSE_TIMEOUT_MS)])
      ).catch(() => undefined))
    try {
      return reused ?? (await this.#dial(destination, protocol, signal))
    } catch (error) {
      // A connection that happens to drop just after the handshake looks like a refusal, but not
      // twice.
      if (error instanceof DialError && error.fault === 'turned-away')
        return this.#dial(destination, protocol, signal)
      throw error
    }
  }

  /** Whether the peer's node answers there, even if only to turn us away. */
  async reaches(destination: Destination, signal: AbortSignal): Promise<boolean> {
    return this.open(destination, PRESENCE_PROTOCOL, signal).then(
      link => {
        link.close()
        return true
      },
      (error: unknown) => error instanceof DialError && error.fault === 'turned-away'
    )
  }

  /** A relay reaches a peer on the connection that the peer keeps open to it. */
  async #openToOwnClient(
    destination: Destination,
    protocol: string | string[],
    cancelled: AbortSignal
  ): Promise<Link> {
    const connection = this.#connectionsTo(destination.id).findLast(
      ({ direction }) => direction === 'inbound'
    )
    if (connection === undefined)
      throw new DialError('dropped', 'it is not connected to this node, which is its relay')
    const timeout = AbortSignal.timeout(DIAL_TIMEOUT_MS)
    try {
      return borrowedLink(
        await connection.newStream(protocol, {
          signal: AbortSignal.any([cancelled, timeout]),
          maxOutboundStreams: MAX_STREAMS
        }),
        connection
      )
    } catch (error) {
      cancelled.throwIfAborted()
      throw explainDial(error, connection.status === 'open', timeout.aborted, false)
    }
  }

  async #dial(
    destination: Destination,
    protocol: string | string[],
    cancelled: AbortSignal
  ): Promise<Link> {
    let shookHands = false
    const watch = (id: string): void => {
      shookHands ||= id === destination.id
    }
    const timeout = AbortSignal.timeout(DIAL_TIMEOUT_MS)
    const signal = AbortSignal.any([cancelled, timeout])
    this.#dials.add(watch)
    try {
      return await this.#linkOn(
        await this.#libp2p.dial(multiaddr(destination.address), { force: true, signal }),
        destination,
        protocol,
        signal
      )
    } catch (error) {
      cancelled.throwIfAborted()
      throw explainDial(error, shookHands, timeout.aborted, destination.relay !== undefined)
    } finally {
      this.#dials.delete(watch)
    }
  }

  async #linkOn(
    connection: Connection,
    destination: Destination,
    protocol: string | string[],
    signal: AbortSignal
  ): Promise<Link> {
    const release = this.#pool.hold(connection, destination.address)
    try {
      return new Link(
        await connection.newStream(protocol, { signal, maxOutboundStreams: MAX_STREAMS }),
        release
      )
    } catch (error) {
      release(connection.streams.length === 0)
      throw error
    }
  }

  #connectionsTo(id: string): Connection[] {
    return this.#libp2p
      .getConnections()
      .filter(connection => connection.status === 'open' && connection.remotePeer.toString() === id)
  }

  #gater(): ConnectionGater {
    const { admits, relays, turnedAway } = this.#options
    return {
      denyInboundEncryptedConnection: (peer, connection) => {
        batchWrites(connection)
        if (admits(peer.toString())) return false
        turnedAway(peer.toString())
        return true
      },
      denyOutboundEncryptedConnection: (peer, connection) => {
        batchWrites(connection)
        for (const shookHands of this.#dials) shookHands(peer.toString())
        return false
      },
      denyInboundRelayReservation: peer => !(relays() && admits(peer.toString())),
      denyOutboundRelayedConnection: (from, to) =>
        !(relays() && admits(from.toString()) && admits(to.toString())),
      denyInboundRelayedConnection: relay =>
        !this.#ownRelays.some(({ id }) => id === relay.toString())
    }
  }
}

/**
 * On a connection that the peer dialled, which is closed from here only if the peer has gone
 * silent.
 */
function borrowedLink(stream: Stream, connection: Connection): Link {
  return new Link(stream, dead => {
    if (dead) connection.abort(new Error('the peer stopped answering'))
  })
}
