/**
 * Opens links to peers: directly, through a relay, or back along a relayed node's own connection.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import type { Connection, Libp2p } from '@libp2p/interface'
import { multiaddr } from '@multiformats/multiaddr'
import { type Destination, relayIn } from './address.ts'
import { ConnectionPool } from './connection-pool.ts'
import { DIAL_SECONDS, DialError, explainDial } from './dial-error.ts'
import { borrowedLink, Link } from './link.ts'
import { CALLER_STRETCH, patience } from './patience.ts'
import { MAX_STREAMS, PRESENCE_PROTOCOL } from './protocols.ts'

/** A kept connection may have died unnoticed, and then a new one is dialled. */
const REUSE_SECONDS = 2
/** A node tries its relay every 2 s, so one that has only now been listed is on its way. */
const REJOIN_POLLS = 30
const POLL_MS = 100

type Protocols = string | string[]

const carries = (connection: Connection, protocol: string): boolean =>
  connection.streams.some(stream => stream.protocol.startsWith(protocol))

export class Dialler {
  readonly #libp2p: Libp2p
  readonly #relays: () => boolean
  /** Dials under way, each to be told when its peer has completed a Noise handshake. */
  readonly #dials = new Set<(id: string) => void>()
  readonly #pool = new ConnectionPool()

  constructor(libp2p: Libp2p, relays: () => boolean) {
    this.#libp2p = libp2p
    this.#relays = relays
  }

  shookHandsWith(id: string): void {
    for (const tell of this.#dials) tell(id)
  }

  /** The newest first, and before all those whose heartbeats show them to be alive. */
  connectionsTo(id: string): Connection[] {
    const isAlive = (connection: Connection): number =>
      Number(carries(connection, PRESENCE_PROTOCOL))
    return this.#libp2p
      .getConnections()
      .filter(({ status, remotePeer }) => status === 'open' && remotePeer.toString() === id)
      .sort(
        (one, other) => isAlive(other) - isAlive(one) || other.timeline.open - one.timeline.open
      )
  }

  /** Of several protocols, the link has the first that the peer speaks. */
  async open(destination: Destination, protocol: Protocols, signal: AbortSignal): Promise<Link> {
    if (destination.relay === this.#libp2p.peerId.toString())
      return this.#openToOwnClient(destination, protocol, signal)
    const kept = this.#pool.idleTo(destination.address)
    if (kept !== undefined) {
      using wait = patience(REUSE_SECONDS, signal, { on: kept, stretch: CALLER_STRETCH })
      const reused = await this.#linkOn(kept, destination, protocol, wait.signal).catch(
        () => undefined
      )
      if (reused !== undefined) return reused
    }
    const carrier = await this.#reachRelayOf(destination, signal)
    try {
      return await this.#dial(destination, protocol, signal)
    } catch (error) {
      // A connection that happens to drop just after the handshake looks like a refusal, but not
      // twice.
      if (!(error instanceof DialError && error.fault === 'turned-away')) throw error
      return await this.#dial(destination, protocol, signal)
    } finally {
      carrier?.close()
    }
  }

  /**
   * By a link of our own, so that the connection is known to work, and a failure is the relay's.
   */
  async #reachRelayOf(destination: Destination, signal: AbortSignal): Promise<Link | undefined> {
    const relay = relayIn(destination.address)
    if (relay === undefined) return undefined
    if (this.connectionsTo(relay.id).some(connection => carries(connection, PRESENCE_PROTOCOL)))
      return undefined
    return this.open(relay, PRESENCE_PROTOCOL, signal).catch((error: unknown) => {
      if (!(error instanceof DialError)) throw error
      throw new DialError('dropped', `its relay is out of reach: ${error.message}`)
    })
  }

  /** A relay reaches a peer on the connection that the peer keeps open to it. */
  async #openToOwnClient(
    { id }: Destination,
    protocol: Protocols,
    cancelled: AbortSignal
  ): Promise<Link> {
    const find = (): Connection | undefined =>
      this.connectionsTo(id).find(({ direction }) => direction === 'inbound')
    for (
      let poll = 0;
      poll < REJOIN_POLLS && this.#relays() && !cancelled.aborted && find() === undefined;
      poll++
    )
      await sleep(POLL_MS)
    const connection = find()
    if (connection === undefined) {
      const why = this.#relays()
        ? ''
        : ', and must have "survseal node" running, with "relay: true"'
      throw new DialError('dropped', `it is not connected to this node, which is its relay${why}`)
    }
    using wait = patience(DIAL_SECONDS, cancelled, { on: connection, stretch: CALLER_STRETCH })
    try {
      const stream = await connection.newStream(protocol, {
        signal: wait.signal,
        maxOutboundStreams: MAX_STREAMS
      })
      return borrowedLink(stream, connection)
    } catch (error) {
      cancelled.throwIfAborted()
      throw explainDial(error, { hungUp: false, timedOut: wait.ranOut(), relayed: false })
    }
  }

  async #dial(
    destination: Destination,
    protocol: Protocols,
    cancelled: AbortSignal
  ): Promise<Link> {
    let shookHands = false
    let connection: Connection | undefined
    const watch = (id: string): void => {
      shookHands ||= id === destination.id
    }
    using wait = patience(DIAL_SECONDS, cancelled, { stretch: CALLER_STRETCH })
    this.#dials.add(watch)
    try {
      connection = await this.#libp2p.dial(multiaddr(destination.address), {
        force: true,
        signal: wait.signal,
        // A dial through a relay takes some ten round trips, so each step has its own time.
        onProgress: wait.renew
      })
      return await this.#linkOn(connection, destination, protocol, wait.signal)
    } catch (error) {
      cancelled.throwIfAborted()
      // A peer that has let us in on this connection or another does list us.
      const isLetIn =
        (connection !== undefined && this.#pool.hasServed(connection)) ||
        this.connectionsTo(destination.id).some(
          other => other.direction === 'outbound' && carries(other, '/survseal/')
        )
      const relayed = destination.relay !== undefined
      throw explainDial(error, { hungUp: shookHands && !isLetIn, timedOut: wait.ranOut(), relayed })
    } finally {
      this.#dials.delete(watch)
    }
  }

  async #linkOn(
    connection: Connection,
    destination: Destination,
    protocol: Protocols,
    signal: AbortSignal
  ): Promise<Link> {
    const release = this.#pool.hold(connection, destination.address)
    try {
      const stream = await connection.newStream(protocol, {
        signal,
        maxOutboundStreams: MAX_STREAMS
      })
      this.#pool.noteServed(connection)
      return new Link(stream, connection, release)
    } catch (error) {
      release(connection.streams.length === 0)
      throw error
    }
  }
}
