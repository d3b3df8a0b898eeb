/**
 * Circuit relay v2, for parties that can only dial out. Noise runs end to end inside it, so a relay
 * reads nothing.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import {
  circuitRelayServer,
  circuitRelayTransport,
  RELAY_V2_HOP_CODEC
} from '@libp2p/circuit-relay-v2'
import { identify } from '@libp2p/identify'
import type { Connection, PeerId } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import type { Libp2pOptions } from 'libp2p'
import { follow, orAbort, sharedController } from '../waiting.ts'
import type { Destination } from './address.ts'
import { DIAL_SECONDS, DialError } from './dial-error.ts'
import { keepReservations, reserverOf } from './internals.ts'
import type { Link } from './link.ts'
import { patience } from './patience.ts'
import { LIBP2P_WAIT_MS, MAX_STREAMS } from './protocols.ts'
import { nodeWarning } from '../node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'

const RETRY_MS = 2000
/**
 * A relay of the first release drops a reservation every two hours, however often it is renewed.
 */
const RENEW_MS = 30_000

type Components = Parameters<ReturnType<typeof circuitRelayTransport>>[0] &
  Parameters<ReturnType<typeof circuitRelayServer>>[0]

export interface Peers {
  /** The surest first. */
  readonly connectionsTo: (id: string) => Connection[]
  readonly admits: (id: string) => boolean
  readonly isOwnRelay: (id: string) => boolean
}

function overriding<T extends object>(target: T, overrides: Partial<T>): T {
  return new Proxy(target, {
    get: (_, name) => {
      const value: unknown = Reflect.get(name in overrides ? overrides : target, name)
      return typeof value === 'function' ? (value.bind(target) as unknown) : value
    }
  })
}

/**
 * Both ends of a circuit take a peer's oldest connection, which may have died unnoticed. These
 * components give them the one that is known to be alive, and keep libp2p from redialling a relay.
 * Only peers that `mayAsk` reach the service, as others can have a connection too.
 */
function steered<Given extends object>(
  given: Given,
  { connectionsTo }: Peers,
  mayAsk: (id: string) => boolean
): Given {
  const { connectionManager, peerStore, registrar } = given as Components
  const overrides: Partial<Components> = {
    connectionManager: overriding(connectionManager, {
      getConnections: peer => connectionsTo(String(peer)),
      openConnection: async peer => {
        const [connection] = connectionsTo(String(peer))
        if (connection === undefined) throw new Error('the connection to the relay has ended')
        return connection
      }
    }),
    registrar: overriding(registrar, {
      handle: async (protocol, handler, options) => {
        const guarded: typeof handler = (stream, connection) =>
          mayAsk(connection.remotePeer.toString())
            ? handler(stream, connection)
            : stream.abort(new Error('not listed'))
        return registrar.handle(protocol, guarded, options)
      }
    }),
    peerStore: overriding(peerStore, { merge: async () => undefined as never })
  }
  return overriding(given, overrides as Partial<Given>)
}

function reservationProblem(error: unknown): string {
  const text = String(error)
  if (text.includes('PERMISSION_DENIED')) return 'it does not have "relay: true"'
  if (text.includes('UnsupportedProtocol')) return 'it is not a node that can relay'
  if (text.includes('RESERVATION_REFUSED')) return 'it has no room for another node'
  if (text.includes('Timeout')) return `it did not answer in ${DIAL_SECONDS} s`
  return 'the connection to it dropped'
}

function mendFor(error: unknown): string {
  if (!(error instanceof DialError) || error.mend !== undefined) return ''
  if (error.fault === 'turned-away')
    return ' This ends once its owner, usually the designer, has accepted your reply.'
  return ' Ask its owner, usually the designer, whether its node is on, and your IT staff whether you need a proxy.'
}

export class Circuits {
  /** Why each relay is out of reach, by its address. */
  readonly problems = new Map<string, string>()
  readonly options: Required<Pick<Libp2pOptions, 'transports' | 'services'>>
  readonly #peers: Peers
  readonly #stopping = sharedController()
  /** Set when libp2p makes the transport, which is before it starts. */
  #reserve!: (relay: PeerId) => Promise<void>

  constructor(peers: Peers) {
    this.#peers = peers
    const transport = circuitRelayTransport({
      maxInboundStopStreams: MAX_STREAMS,
      maxOutboundStopStreams: MAX_STREAMS,
      // A reservation that waited its turn would be thrown away when another succeeds.
      reservationConcurrency: Infinity,
      reservationCompletionTimeout: LIBP2P_WAIT_MS
    })
    const server = circuitRelayServer({
      maxInboundHopStreams: MAX_STREAMS,
      maxOutboundHopStreams: MAX_STREAMS,
      maxOutboundStopStreams: MAX_STREAMS,
      hopTimeout: LIBP2P_WAIT_MS
    })
    const ownTransport: typeof transport = components => {
      const made = transport(steered(components, peers, peers.isOwnRelay))
      this.#reserve = reserverOf(made)
      return made
    }
    const ownServer: typeof server = components => {
      const made = server(steered(components, peers, peers.admits))
      keepReservations(made)
      return made
    }
    const identifier = identify({ runOnConnectionOpen: false })
    const ownIdentifier: typeof identifier = components =>
      identifier(steered(components, peers, () => false))
    this.options = {
      transports: [ownTransport],
      services: {
        // The transport insists on identify. It is never asked for, as that would start a search
        // for relays, and never answers.
        identify: ownIdentifier,
        // Always there, so that `relay` can be turned on without a restart. The gater decides.
        relay: ownServer
      }
    }
  }

  stop(): void {
    this.#stopping.abort()
  }

  /**
   * Stays reachable through a relay for good, and resolves after the first try. `open` makes a link
   * whose heartbeats keep a firewall's mapping alive, and show both sides when the connection has
   * died.
   */
  async stayOn(
    relay: Destination,
    open: (signal: AbortSignal) => Promise<Link>,
    warn: (diagnostic: Diagnostic) => void
  ): Promise<void> {
    const { signal } = this.#stopping
    const tried = Promise.withResolvers<void>()
    const report = (cause: string, mend = ''): void => {
      const problem = `cannot use the relay ${relay.address}: ${cause}. Still trying.${mend}`
      if (!signal.aborted && this.problems.get(relay.address) !== problem)
        warn(nodeWarning('relay-unusable', problem))
      this.problems.set(relay.address, problem)
    }
    const keep = async (): Promise<void> => {
      while (!signal.aborted) {
        const link = await open(signal).catch((error: unknown) =>
          report((error as Error).message, mendFor(error))
        )
        if (link !== undefined) {
          await this.#renewOn(link, relay, tried.resolve).catch((error: unknown) =>
            report(reservationProblem(error))
          )
          link.close()
          this.#endRefusedStreams(relay)
        }
        tried.resolve()
        await sleep(RETRY_MS, undefined, { signal }).catch(() => {})
      }
    }
    void keep()
    return tried.promise
  }

  /**
   * A relay leaves the stream of a refused reservation half open, and there is room for only so
   * many.
   */
  #endRefusedStreams(relay: Destination): void {
    for (const stream of this.#peers.connectionsTo(relay.id).flatMap(({ streams }) => streams))
      if (stream.protocol === RELAY_V2_HOP_CODEC && stream.writeStatus !== 'writable')
        stream.abort(new Error('refused'))
  }

  /** Ends only by throwing. */
  async #renewOn(link: Link, relay: Destination, onReserved: () => void): Promise<never> {
    const ended = new AbortController()
    using _link = follow(link.signal, ended)
    using _stop = follow(this.#stopping.signal, ended)
    for (;;) {
      {
        const [on] = this.#peers.connectionsTo(relay.id)
        using wait = patience(DIAL_SECONDS, ended.signal, { on })
        await orAbort(this.#reserve(peerIdFromString(relay.id)), wait.signal)
      }
      this.problems.delete(relay.address)
      onReserved()
      await sleep(RENEW_MS, undefined, { signal: ended.signal })
    }
  }
}
