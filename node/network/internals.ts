/**
 * All that we take from libp2p beyond its published interface. Its versions are fixed in
 * package.json, and each function here throws if what it needs has gone.
 */
import { Socket } from 'node:net'
import type { MultiaddrConnection, PeerId, Transport } from '@libp2p/interface'

const SOCKET_BUFFER_BYTES = 2 ** 20

export interface Reservations {
  addRelay: (relay: PeerId, type: 'configured') => Promise<unknown>
}

/**
 * The relay transport reserves a place only once, at the start. Its store is how we do so again
 * after a drop.
 */
export function reservationsOf(transport: Transport): Reservations {
  const { reservationStore } = transport as { reservationStore?: Partial<Reservations> }
  if (typeof reservationStore?.addRelay !== 'function') {
    throw new Error("libp2p's relay transport no longer has a store of reservations")
  }
  return reservationStore as Reservations
}

/**
 * libp2p writes a frame's length, header, body and tag to the socket one by one. This makes them
 * one system call.
 */
export function batchWrites(connection: MultiaddrConnection): void {
  // A relayed connection is a stream within another.
  if (connection.remoteAddr.toString().includes('/p2p-circuit')) return
  const { socket } = connection as { socket?: unknown }
  if (!(socket instanceof Socket)) throw new Error("libp2p's TCP connection no longer has a socket")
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
