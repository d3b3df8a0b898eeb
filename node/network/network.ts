/**
 * libp2p as we use it: TCP or WebSockets, Noise and yamux; no discovery; only listed peers get in.
 */
import { noise } from '@chainsafe/libp2p-noise'
import type { ConnectionGater, Libp2p, PrivateKey, StreamHandler } from '@libp2p/interface'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { createLibp2p } from 'libp2p'
import { nodeWarning } from '../node-warning.ts'
import { orAbort } from '../waiting.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type Destination, relayIn, VIA_RELAY } from './address.ts'
import { DialError } from './dial-error.ts'
import { Dialler } from './dialler.ts'
import { batchWrites, connectWith, STREAM_WINDOW_BYTES } from './internals.ts'
import { borrowedLink, type Link } from './link.ts'
import { Listeners } from './listeners.ts'
import { LocalTwin } from './local-twin.ts'
import {
  HANDSHAKE_MS,
  LIBP2P_WAIT_MS,
  MAX_STREAMS,
  PRESENCE_PROTOCOL,
  TABLE_PROTOCOLS,
  TWIN_PROTOCOL
} from './protocols.ts'
import type { Circuits } from './relay.ts'
import { connectTo, endpointOf } from './sockets.ts'
import { Twins } from './twins.ts'

const STREAM_LIMITS = { maxInboundStreams: MAX_STREAMS, maxOutboundStreams: MAX_STREAMS }
/** These are no requests of a designer's, so they need not wait to hear of twins. */
/** An unlisted neighbour gets in only to hand over a locked table. */
const GUEST_PROTOCOLS: string[] = [TABLE_PROTOCOLS[2], TABLE_PROTOCOLS[3]]
const UNCHECKED_PROTOCOLS: unknown[] = [PRESENCE_PROTOCOL, ...Object.values(TABLE_PROTOCOLS)]

export interface NetworkOptions {
  readonly key: PrivateKey
  /** Local addresses, and relays' addresses followed by /p2p-circuit. */
  readonly listen: readonly string[]
  /** Whether to load circuit relay and WebSockets, which slows the start. */
  readonly circuits: boolean
  readonly admits: (id: string) => boolean
  readonly relays: () => boolean
  readonly proxy?: () => string | undefined
  readonly turnedAway: (id: string) => void
  readonly warn: (diagnostic: Diagnostic) => void
}

/** A node that a run has named as the one before this. */
export interface Guest {
  readonly id: string
  /** Whether its table has yet to come. After that it may only keep the connection that it has. */
  readonly isAwaited: () => boolean
}

function ownRelayIn(address: string): Destination {
  const relay = address.endsWith(VIA_RELAY) ? relayIn(address) : undefined
  if (relay !== undefined && address.indexOf(VIA_RELAY) === address.lastIndexOf(VIA_RELAY))
    return relay
  throw new InputError(
    `node.yaml cannot listen on ${address}`,
    `Write the address that the relay's node prints, and then ${VIA_RELAY}.`
  )
}

export class Network {
  readonly #options: NetworkOptions
  readonly #ownRelays: Destination[]
  readonly #local: string[]
  readonly #listeners: Listeners
  readonly #twins: Twins
  readonly #localTwin: LocalTwin
  /** One entry for each run that awaits a table from a node which need not be listed. */
  readonly #guests = new Set<Guest>()
  #libp2p!: Libp2p
  #dialler!: Dialler
  #circuits: Circuits | undefined

  private constructor(options: NetworkOptions) {
    this.#options = options
    this.#ownRelays = options.listen.filter(address => address.includes(VIA_RELAY)).map(ownRelayIn)
    this.#local = options.listen.filter(address => !address.includes(VIA_RELAY))
    this.#listeners = new Listeners(this.#local)
    this.#localTwin = new LocalTwin(options.key, options.warn)
    this.#twins = new Twins({
      isDaemon: options.listen.length > 0,
      connections: () => this.#libp2p.getConnections(),
      connectionsTo: id => this.#dialler.connectionsTo(id),
      relaysBetween: (from, to) => this.#relaysBetween(from, to),
      warn: options.warn
    })
  }

  static async create(options: NetworkOptions): Promise<Network> {
    const { proxy = () => undefined } = options
    const network = new Network(options)
    const ownTcp: ReturnType<typeof tcp> = components => {
      const transport = tcp()(components)
      connectWith(transport, async (address, signal) =>
        connectTo(endpointOf(address), proxy(), signal)
      )
      return transport
    }
    const transports = [network.#listeners.watching(ownTcp)]
    const [relay, ws] = options.circuits
      ? await Promise.all([import('./relay.ts'), import('./websockets.ts')])
      : []
    const circuits =
      relay &&
      new relay.Circuits({
        connectionsTo: id => network.#dialler.connectionsTo(id),
        admits: options.admits,
        isOwnRelay: id => network.#isOwnRelay(id)
      })
    const webSockets = ws && network.#listeners.watching(ws.webSocketTransport(proxy))
    network.#circuits = circuits
    network.#libp2p = await createLibp2p({
      start: false,
      privateKey: options.key,
      addresses: { listen: network.#local },
      transports: [
        ...transports,
        ...(webSockets ? [webSockets] : []),
        ...(circuits?.options.transports ?? [])
      ],
      services: circuits?.options.services,
      connectionEncrypters: [noise()],
      // Links have their own heartbeats and window. libp2p's pings abort a connection that is
      // merely busy. Dials at one moment share a connection, so all their streams may come early.
      streamMuxers: [
        yamux({
          enableKeepAlive: false,
          maxEarlyStreams: MAX_STREAMS,
          maxInboundStreams: 2 * MAX_STREAMS,
          maxOutboundStreams: 2 * MAX_STREAMS,
          streamOptions: { initialStreamWindowSize: STREAM_WINDOW_BYTES }
        })
      ],
      connectionMonitor: { enabled: false },
      // The defaults count by host, so a stranger could use up the share of a peer behind the same
      // address.
      connectionManager: {
        inboundConnectionThreshold: Infinity,
        maxIncomingPendingConnections: 512,
        maxConnections: 1024,
        addressDialTimeout: LIBP2P_WAIT_MS,
        inboundUpgradeTimeout: HANDSHAKE_MS,
        inboundStreamProtocolNegotiationTimeout: LIBP2P_WAIT_MS,
        reconnectRetries: 0
      },
      connectionGater: network.#gater()
    })
    network.#dialler = new Dialler(network.#libp2p, options.relays)
    return network
  }

  get id(): string {
    return this.#libp2p.peerId.toString()
  }

  get addresses(): string[] {
    const direct = this.#listeners.addresses.map(address => address.replace(/\/p2p\/\w+$/, ''))
    const relayed = this.#ownRelays.map(relay => relay.address + VIA_RELAY)
    return [...direct, ...relayed].map(address => `${address}/p2p/${this.id}`)
  }

  get problems(): string[] {
    const ofListeners = this.#listeners.problems.map(problem => `${problem}.`)
    const ofTwins = [...this.#localTwin.problems, ...this.#twins.problems]
    return [...ofTwins, ...ofListeners, ...(this.#circuits?.problems.values() ?? [])]
  }

  get lacksRelay(): boolean {
    return (this.#circuits?.problems.size ?? 0) > 0
  }

  async start(): Promise<void> {
    await this.handle(PRESENCE_PROTOCOL, () => {})
    await this.#libp2p.handle(TWIN_PROTOCOL, this.#answerOnTwins, STREAM_LIMITS)
    try {
      await this.#libp2p.start()
    } catch (error) {
      const { problems } = this.#listeners
      if (problems.length === 0) throw error
      throw new InputError(
        problems.join('\n'),
        'Change "listen" in node.yaml, or stop the program that has the port.'
      )
    }
    this.problems.forEach(problem => this.#options.warn(nodeWarning('cannot-listen', problem)))
    this.#twins.start()
    if (this.#options.listen.length > 0) this.#localTwin.start()
    const staying = this.#ownRelays.map(async relay => {
      const open = async (signal: AbortSignal): Promise<Link> =>
        this.open(relay, PRESENCE_PROTOCOL, signal)
      await this.#circuits?.stayOn(relay, open, this.#options.warn)
    })
    await Promise.all(staying)
  }

  async stop(): Promise<void> {
    this.#circuits?.stop()
    this.#twins.stop()
    this.#localTwin.stop()
    for (const connection of this.#libp2p.getConnections())
      connection.abort(new Error('the node is stopping'))
    await this.#libp2p.stop()
  }

  isConnectedTo(id: string): boolean {
    return this.#dialler.connectionsTo(id).length > 0
  }

  /** Lets a node connect and offer a locked table, and nothing else, until this is disposed of. */
  admitGuest(guest: Guest): Disposable {
    this.#guests.add(guest)
    return {
      [Symbol.dispose]: () => {
        this.#guests.delete(guest)
        this.dropUnlisted()
      }
    }
  }

  /** Ends whatever a peer that is no longer listed has under way here. */
  dropUnlisted(): void {
    for (const connection of this.#libp2p.getConnections()) {
      if (connection.direction === 'inbound' && !this.#mayStay(connection.remotePeer.toString()))
        connection.abort(new Error('no longer listed'))
    }
  }

  /** For a change of proxy, which must not leave a link that goes round it. */
  dropOutgoing(): void {
    for (const connection of this.#libp2p.getConnections())
      if (connection.direction === 'outbound') connection.abort(new Error('the proxy has changed'))
  }

  async handle(protocol: string, serve: (link: Link, peer: string) => void): Promise<void> {
    await this.#libp2p.handle(
      protocol,
      (stream, connection) => {
        const peer = connection.remotePeer.toString()
        // A node that we dialled has a connection to us without having passed the gater, and so has
        // one that was listed until now.
        const isLetIn = GUEST_PROTOCOLS.includes(protocol)
          ? this.#mayConnect(peer)
          : this.#options.admits(peer)
        if (isLetIn) serve(borrowedLink(stream, connection), peer)
        else if (this.#mayStay(peer)) stream.abort(new Error('only a guest'))
        else connection.abort(new Error('not listed'))
      },
      STREAM_LIMITS
    )
  }

  /** Of several protocols, the link has the first that the peer speaks. */
  async open(
    destination: Destination,
    protocol: string | string[],
    signal: AbortSignal
  ): Promise<Link> {
    const opening = this.#dialler.open(destination, protocol, signal)
    if (UNCHECKED_PROTOCOLS.includes(protocol)) return opening
    const link = await opening.catch(async (error: unknown) => {
      // A relay that refuses a circuit does not say that twins are why.
      if (error instanceof DialError && error.fault === 'dropped')
        await orAbort(this.#twins.insistOnOne(destination), signal)
      throw error
    })
    await orAbort(this.#twins.insistOnOne(destination), signal).catch((error: unknown) => {
      link.close()
      throw error
    })
    return link
  }

  /** Whether the peer's node answers there, even if only to turn us away. */
  async reaches(destination: Destination, signal: AbortSignal): Promise<boolean> {
    try {
      const link = await this.open(destination, PRESENCE_PROTOCOL, signal)
      link.close()
      return true
    } catch (error) {
      if (!(error instanceof DialError)) return false
      if (error.fault === 'turned-away') return true
      const problem = `cannot reach ${destination.address}: ${error.message}`
      this.#options.warn(nodeWarning('peer-unreachable', problem))
      return false
    }
  }

  readonly #answerOnTwins: StreamHandler = async (stream, { remotePeer }) => {
    const peer = remotePeer.toString()
    if (this.#options.admits(peer) || this.#isOwnRelay(peer)) await this.#twins.serve(stream, peer)
    else stream.abort(new Error('not listed'))
  }

  #relaysBetween(from: string, to: string): boolean {
    const { relays, admits } = this.#options
    return relays() && admits(from) && admits(to)
  }

  #isOwnRelay(id: string): boolean {
    return this.#ownRelays.some(relay => relay.id === id)
  }

  #mayConnect(id: string): boolean {
    return (
      this.#options.admits(id) ||
      this.#guests.values().some(guest => guest.id === id && guest.isAwaited())
    )
  }

  #mayStay(id: string): boolean {
    return this.#options.admits(id) || this.#guests.values().some(guest => guest.id === id)
  }

  #gater(): ConnectionGater {
    const { admits, relays, turnedAway } = this.#options
    return {
      denyInboundEncryptedConnection: (peer, connection) => {
        batchWrites(connection)
        if (this.#mayConnect(peer.toString())) return false
        turnedAway(peer.toString())
        return true
      },
      denyOutboundEncryptedConnection: (peer, connection) => {
        batchWrites(connection)
        this.#dialler.shookHandsWith(peer.toString())
        return false
      },
      denyInboundRelayReservation: peer => !(relays() && admits(peer.toString())),
      denyOutboundRelayedConnection: async (from, to) =>
        !this.#relaysBetween(from.toString(), to.toString()) || this.#twins.has(to.toString()),
      denyInboundRelayedConnection: relay => !this.#isOwnRelay(relay.toString())
    }
  }
}
