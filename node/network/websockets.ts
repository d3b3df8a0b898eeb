/** libp2p's WebSocket transport, for parties whose firewalls pass nothing but HTTPS. */
import { once } from 'node:events'
import type { Socket } from 'node:net'
import type { Transport, Upgrader } from '@libp2p/interface'
import { webSockets } from '@libp2p/websockets'
import { WebSocket } from 'ws'
import { DialError } from './dial-error.ts'
import { connectWith, webSocketOf, webSocketServersOf } from './internals.ts'
import { HANDSHAKE_MS } from './protocols.ts'
import { connectTo, endpointOf } from './sockets.ts'
import { secured } from './tls.ts'

/** The same as libp2p's TCP. Heartbeats keep a connection that is in use from idling. */
const IDLE_MS = 120_000
const MAX_MESSAGE_BYTES = 2 ** 20
const MAX_SOCKETS = 2048

type Factory = ReturnType<typeof webSockets>

export function webSocketTransport(proxy: () => string | undefined): Factory {
  return components => {
    const transport: Transport = webSockets()(components)
    connectWith(transport, async (address, signal) => {
      const endpoint = endpointOf(address)
      const plain = await connectTo(endpoint, proxy(), signal)
      const socket = endpoint.secure ? await secured(plain, endpoint.host, signal) : plain
      const webSocket = new WebSocket(
        `${endpoint.secure ? 'wss' : 'ws'}://${endpoint.authority}/`,
        {
          createConnection: () => socket,
          perMessageDeflate: false,
          maxPayload: MAX_MESSAGE_BYTES
        }
      )
      await opened(tamed(webSocket), signal)
      socket.setTimeout(IDLE_MS, () => socket.destroy())
      return webSocket
    })
    const { createListener, listenFilter } = transport
    // It has no certificate. TLS ends at the company's reverse proxy.
    transport.dialFilter = addresses => listenFilter.call(transport, addresses)
    transport.listenFilter = addresses =>
      transport.dialFilter(addresses).filter(address => !endpointOf(address).secure)
    transport.createListener = ({ upgrader }) => {
      const listener = createListener.call(transport, { upgrader: taming(upgrader) })
      const { server, wsServer } = webSocketServersOf(listener)
      const deadlines = new Map<Socket, NodeJS.Timeout>()
      wsServer.options.maxPayload = MAX_MESSAGE_BYTES
      server.maxConnections = MAX_SOCKETS
      // libp2p waits for ever on a socket that sends no request, and so would the node's stopping.
      server.on('connection', socket => {
        deadlines.set(
          socket,
          setTimeout(() => socket.destroy(), HANDSHAKE_MS)
        )
        socket.on('error', () => {})
        socket.once('close', () => {
          clearTimeout(deadlines.get(socket))
          deadlines.delete(socket)
        })
      })
      wsServer.on('headers', (_, { socket }) => {
        clearTimeout(deadlines.get(socket))
        // After ws has cleared the socket's own limit.
        queueMicrotask(() => socket.setTimeout(IDLE_MS, () => socket.destroy()))
      })
      const close = listener.close.bind(listener)
      listener.close = async () => {
        for (const socket of deadlines.keys()) socket.destroy()
        await close()
      }
      return listener
    }
    return transport
  }
}

async function opened(webSocket: WebSocket, signal: AbortSignal): Promise<void> {
  try {
    await once(webSocket, 'open', { signal })
  } catch (error) {
    webSocket.terminate()
    const status = /^Unexpected server response: (\d+)$/.exec((error as Error).message)?.[1]
    if (status === undefined) throw error
    if (Number(status) >= 500)
      throw new DialError('dropped', `its reverse proxy cannot reach it (HTTP ${status})`)
    throw new DialError(
      'unreachable',
      `a web server answers there, and passes no WebSocket on (HTTP ${status})`,
      'Its reverse proxy must pass on the Upgrade header, and if it has TLS, so must the address'
    )
  }
}

function taming(upgrader: Upgrader): Upgrader {
  const upgradeInbound: Upgrader['upgradeInbound'] = async (connection, options) => {
    tamed(webSocketOf(connection))
    await upgrader.upgradeInbound(connection, options as never).catch((error: unknown) => {
      // The listener would close it gently, and leave a failure of that unhandled.
      connection.abort(error as Error)
    })
  }
  return Object.assign(Object.create(upgrader) as Upgrader, { upgradeInbound })
}

/**
 * libp2p aborts with a close code that ws refuses, which leaves the socket open. It does not listen
 * for errors, so a bad frame would end the process. And it sends each header as a message of its
 * own.
 */
function tamed(webSocket: WebSocket): WebSocket {
  const send = webSocket.send.bind(webSocket)
  let pending: Uint8Array[] = []
  const flush = (): void => {
    const bytes = Buffer.concat(pending)
    pending = []
    for (let at = 0; at < bytes.length; at += MAX_MESSAGE_BYTES / 4)
      send(bytes.subarray(at, at + MAX_MESSAGE_BYTES / 4))
  }
  webSocket.binaryType = 'arraybuffer'
  webSocket.on('error', () => {})
  webSocket.send = (bytes: Uint8Array) => {
    if (pending.push(bytes) === 1) process.nextTick(flush)
  }
  webSocket.close = () => {
    flush()
    webSocket.terminate()
  }
  return webSocket
}
