import { once } from 'node:events'
import type { Socket } from 'node:net'

/** The socket once it has emitted `event`. It is destroyed if that fails or takes too long. */
export async function ready<S extends Socket>(
  socket: S,
  event: string,
  signal: AbortSignal
): Promise<S> {
  // Whoever takes the socket over listens for errors in turn, but not in this same tick.
  socket.on('error', () => {})
  try {
    await once(socket, event, { signal })
    return socket
  } catch (error) {
    socket.destroy()
    throw error
  }
}
