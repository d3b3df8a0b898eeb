/**
 * Loaded into an otherwise unchanged daemon with --import. It does the damage that the simulation
 * orders, from below our own code.
 */
import { subscribe } from 'node:diagnostics_channel'
import { writeSync } from 'node:fs'
import { Socket } from 'node:net'
import { Worker } from 'node:worker_threads'
import { AbstractStream } from '@libp2p/utils'
import { decode } from 'cborg'
import { TWIN_PROTOCOL } from '../../node/network/protocols.ts'
import type { Fault, Order, Stage } from './catalogue.ts'

const HEADER_BYTES = 9
const sockets = new Set<Socket>()
const seen = new Map<string, number>()
const heldBack = new WeakMap<object, Uint8Array>()
let armed: Fault | undefined
let cutOff = false
let stalledUntil = 0

const isTcp = (socket: Socket): boolean => socket.remotePort !== undefined
const dropAll = (): void => {
  for (const socket of sockets) if (isTcp(socket)) socket.resetAndDestroy()
}

for (const channel of ['net.client.socket', 'net.server.socket']) {
  subscribe(channel, message => {
    const { socket } = message as { socket: Socket }
    sockets.add(socket.once('close', () => sockets.delete(socket)))
  })
}

// Cut off: nothing gets out or in, and nobody is told.
const socketMethods = Socket.prototype as unknown as Record<
  '_write' | '_writev' | 'push',
  (this: Socket, ...args: unknown[]) => unknown
>
for (const name of ['_write', '_writev', 'push'] as const) {
  const original = socketMethods[name]
  socketMethods[name] = function (...args) {
    if (!cutOff || !isTcp(this)) return original.apply(this, args)
    if (name !== 'push') (args.at(-1) as () => void)()
    return true
  }
}

// A busy hop: its threads get to their work late.
const { postMessage } = Worker.prototype
const stalled: (() => void)[] = []
function postStalled(): void {
  for (const post of stalled.splice(0)) post()
}
Worker.prototype.postMessage = function (request: { call?: string }) {
  if (stalled.length === 0 && (request.call !== 'multiply' || Date.now() >= stalledUntil))
    return postMessage.call(this, request)
  stalled.push(() => {
    postMessage.call(this, request)
  })
  if (stalled.length === 1) setTimeout(postStalled, stalledUntil - Date.now())
}

/** The frames to send in place of this one. */
function damage(fault: Fault['fault'], frame: Buffer, stream: object): Uint8Array[] {
  if (fault === 'kill' || fault === 'freeze')
    process.kill(process.pid, fault === 'kill' ? 'SIGKILL' : 'SIGSTOP')
  if (fault === 'cut') cutOff = true
  if (fault === 'drop') dropAll()
  if (fault === 'oversize') frame.writeUInt32BE(2 ** 31, 5)
  if (fault === 'flip') frame[HEADER_BYTES] ^= 1
  if (fault === 'repeat') return [frame, frame]
  if (fault === 'truncate') return [frame.subarray(0, Math.ceil(frame.length / 2))]
  if (fault !== 'reorder') return [frame]
  heldBack.set(stream, frame)
  return []
}

function kindOfData(): string {
  if (seen.has('unlock')) return 'challenge'
  return seen.has('done') ? 'share' : 'data'
}

/** A message's own kind, or else the frame's. */
function kindOf(frame: Uint8Array): string {
  if (frame[0] !== 0) return [kindOfData(), 'credit', 'heartbeat'][frame[0] - 1]
  return (decode(frame.subarray(HEADER_BYTES)) as { kind: string }).kind
}

const isDue = ([stage, nth]: Stage, kind: string): boolean =>
  stage === 'megabyte' ? (seen.get(stage) ?? 0) >= nth : stage === kind && seen.get(kind) === nth

const { send } = AbstractStream.prototype
AbstractStream.prototype.send = function (this: AbstractStream, data: Uint8Array) {
  const hasFrames = this.protocol.startsWith('/survseal/') && this.protocol !== TWIN_PROTOCOL
  if (!hasFrames) return send.call(this, data)
  const earlier = heldBack.get(this)
  heldBack.delete(this)
  let frames = earlier === undefined ? [data] : [data, earlier]
  const kind = kindOf(data)
  seen.set(kind, (seen.get(kind) ?? 0) + 1)
  if (kind === 'data') seen.set('megabyte', (seen.get('megabyte') ?? 0) + data.length / 1e6)
  if (armed !== undefined && isDue(armed.stage, kind)) {
    const { fault } = armed
    armed = undefined
    writeSync(2, 'SABOTAGED\n')
    frames = damage(fault, Buffer.from(data), this)
  }
  return frames.map(frame => send.call(this, frame)).every(Boolean)
}

process.on('message', (order: Order) => {
  if (cutOff) dropAll()
  cutOff = false
  seen.clear()
  armed = 'arm' in order ? order.arm : undefined
  stalledUntil = 'stallSeconds' in order ? Date.now() + 1000 * order.stallSeconds : 0
  process.send?.('ready')
})
