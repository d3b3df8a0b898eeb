/**
 * All that we take from libp2p beyond its published interface. Its versions are fixed in
 * package.json, and each function here throws if what it needs has gone.
 */
import { Server, Socket } from 'node:net'
import type {
  Connection,
  Listener,
  MultiaddrConnection,
  PeerId,
  Stream,
  Transport
} from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { WebSocket, WebSocketServer } from 'ws'
import { sharedController } from '../waiting.ts'

/**
 * yamux's own is 256 KiB. Neither side announces this one, so it is part of our protocol: each
 * assumes it of the other, and it can change only with a new id for the muxer.
 */
export const STREAM_WINDOW_BYTES = 8 * 2 ** 20
const SOCKET_BUFFER_BYTES = 2 ** 20
const YEAR_SECONDS = 365 * 24 * 3600

function insist(present: boolean, what: string): asserts present {
  if (!present) throw new Error(`libp2p's ${what}`)
}

/** Neither transport has a way to choose an address's family, or to go through a proxy. */
export function connectWith(
  transport: Transport,
  connect: (address: Multiaddr, signal: AbortSignal) => Promise<Socket | WebSocket>
): void {
  insist('_connect' in transport, 'transport no longer connects in a step of its own')
  transport._connect = async (address: Multiaddr, { signal }: { signal: AbortSignal }) =>
    connect(address, signal)
}

export function webSocketOf(connection: object): WebSocket {
  insist('websocket' in connection, 'WebSocket connection no longer has a socket')
  return connection.websocket as WebSocket
}

export function webSocketServersOf(listener: Listener): {
  server: Server
  wsServer: WebSocketServer
} {
  const { server, wsServer } = listener as { server?: unknown; wsServer?: WebSocketServer }
  insist(
    server instanceof Server && wsServer !== undefined,
    'WebSocket listener no longer has its servers'
  )
  return { server, wsServer }
}

interface ClientStore {
  addRelay: (relay: PeerId, type: 'configured') => Promise<unknown>
  getReservation: (relay: PeerId) => { expire: bigint } | undefined
  hasReservation: () => boolean
  relayFilter: { has: () => boolean; add: () => void }
}

/**
 * Gives a function that reserves a place on a relay, each time that it is called. By itself the
 * transport does so once, renews by comparing two clocks, and gives a relay up after one bad dial.
 */
export function reserverOf(transport: Transport): (relay: PeerId) => Promise<void> {
  const { reservationStore } = transport as { reservationStore?: Partial<ClientStore> }
  const needed = ['addRelay', 'getReservation', 'hasReservation', 'relayFilter']
  insist(
    needed.every(name => name in Object(reservationStore)),
    'relay transport no longer has a store of reservations'
  )
  const store = reservationStore as ClientStore
  store.relayFilter = { has: () => false, add: () => {} }
  // Otherwise it would start to listen on any peer that offers it a circuit. The gater decides.
  store.hasReservation = () => true
  return async relay => {
    const held = store.getReservation(relay)
    if (held !== undefined) held.expire = 0n
    await store.addRelay(relay, 'configured')
  }
}

interface ServerStore {
  reserve: (peer: PeerId) => object
  reservations: Map<PeerId, object>
}

/**
 * Makes a relay's reservations last. Their timer fires though it has been reset, which ends the
 * reservation and its circuits. Only listed peers get one, and it serves only while they are
 * connected.
 */
export function keepReservations(server: object): void {
  const { reservationStore } = server as { reservationStore?: Partial<ServerStore> }
  insist(
    typeof reservationStore?.reserve === 'function' && reservationStore.reservations !== undefined,
    'relay no longer has a store of reservations'
  )
  const { reservations } = reservationStore
  const { signal } = sharedController()
  reservationStore.reserve = peer => {
    reservations.set(peer, { signal })
    // A node of the first release holds this against its own clock.
    return { status: 'OK', expire: Math.round(Date.now() / 1000) + YEAR_SECONDS }
  }
}

/**
 * libp2p writes a frame's length, header, body and tag to the socket one by one. This makes them
 * one system call.
 */
export function batchWrites(connection: MultiaddrConnection): void {
  // A relayed connection is a stream within another, and a WebSocket has its own batching.
  if (/\/(p2p-circuit|wss?)(\/|$)/.test(connection.remoteAddr.toString())) return
  const { socket } = connection as { socket?: unknown }
  insist(socket instanceof Socket, 'TCP connection no longer has a socket')
  const write = socket.write.bind(socket)
  socket.write = (chunk: Uint8Array) => {
    if (socket.writableCorked === 0) {
      socket.cork()
      process.nextTick(() => {
        socket.uncork()
      })
    }
    write(chunk)
    return socket.writableLength < SOCKET_BUFFER_BYTES || !socket.writableNeedDrain
  }
}

const receivedBytes = new WeakMap<Connection, number>()

/** Since this was first asked. It counts parts of frames too, and circuits that we only carry. */
export function bytesReceivedOn(connection: Connection): number {
  if (!receivedBytes.has(connection)) {
    const { maConn } = connection as { maConn?: MultiaddrConnection }
    insist(maConn !== undefined, 'connection no longer has its transport')
    receivedBytes.set(connection, 0)
    maConn.addEventListener('message', ({ data }) => {
      receivedBytes.set(connection, bytesReceivedOn(connection) + data.byteLength)
    })
  }
  return receivedBytes.get(connection) ?? 0
}

interface YamuxStream {
  sendWindowCapacity: number
  handleWindowUpdate: (frame: unknown) => void
}

/**
 * Gives a function that counts the bytes which have yet to reach the far end, through any relay.
 * yamux there gives each frame's room back as it arrives, in every release, and `onArrival` is
 * then called.
 */
export function watchArrivals(stream: Stream, onArrival: () => void): () => number {
  insist(
    'sendWindowCapacity' in stream && 'handleWindowUpdate' in stream,
    'stream no longer has a window'
  )
  const yamux = stream as YamuxStream
  const update = yamux.handleWindowUpdate.bind(yamux)
  yamux.handleWindowUpdate = frame => {
    update(frame)
    onArrival()
  }
  return () => STREAM_WINDOW_BYTES - yamux.sendWindowCapacity + stream.writeBufferLength
}
