/**
 * One stream to a peer, carrying messages and data both ways. libp2p buffers without bound, so data
 * is sent only against credit, and at the line's pace. Heartbeats tell a slow peer from a frozen
 * one.
 */
import { createHash } from 'node:crypto'
import type { Connection, Stream } from '@libp2p/interface'
import type { z } from 'zod'
import { viewOf } from '../../protocol/wire/bit-packing.ts'
import { encodeFrame, type Frame, FrameDecoder } from '../../protocol/wire/frames.ts'
import { decodeMessage, encodeMessage, type Message } from '../../protocol/wire/messages.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { ByteQueue } from './byte-queue.ts'
import { watchArrivals } from './internals.ts'
import { Pace } from './pace.ts'
import { CALLER_STRETCH, noteBulk, Silence } from './patience.ts'

const WINDOW_BYTES = 4 * 2 ** 20
const MAX_UNREAD_MESSAGES = 64
const HEARTBEAT_MS = 1000
const SILENT_BEATS = 12

export class LinkError extends Error {
  override readonly name = 'LinkError'
  readonly link: Link | undefined
  readonly fault: 'dropped' | 'silent' | 'malformed'

  constructor(link: Link | undefined, fault: LinkError['fault'], detail?: string) {
    super(
      detail ??
        (fault === 'silent'
          ? `nothing came for ${(SILENT_BEATS * HEARTBEAT_MS) / 1000} s`
          : 'the connection dropped')
    )
    this.link = link
    this.fault = fault
  }
}

export class Link {
  bytesSent = 0
  bytesReceived = 0
  /** Whole messages and ciphertexts that have passed. Heartbeats and trickles do not count. */
  moves = 0
  /** Is shown all the data that are read. */
  onRead: ((bytes: Uint8Array) => void) | undefined
  readonly #stream: Stream
  readonly #release: (dead: boolean) => void
  readonly #ended = new AbortController()
  readonly #heartbeat: NodeJS.Timeout
  readonly #messages: Uint8Array[] = []
  readonly #written = createHash('sha256')
  readonly #read = createHash('sha256')
  #data = new ByteQueue(0)
  #changed = Promise.withResolvers<void>()
  #sequence = 0
  readonly #silence: Silence
  readonly #pace = new Pace()
  readonly #bytesOnTheWay: () => number
  /** Data that we may still send. */
  #credit = 0
  /** Data that the peer may still send, and data that the plan expects beyond that. */
  #granted = 0
  #ungranted = 0

  /**
   * `release` is called once, when the link has ended; with true if the peer has stopped answering.
   */
  constructor(stream: Stream, connection: Connection, release: (dead: boolean) => void) {
    this.#stream = stream
    this.#release = release
    const stretch = stream.direction === 'outbound' ? CALLER_STRETCH : undefined
    this.#silence = new Silence({ on: connection, stretch })
    this.#bytesOnTheWay = watchArrivals(stream, () => {
      this.#pace.noteArrived(this.bytesSent - this.#bytesOnTheWay(), performance.now())
      this.#wake()
    })
    this.#heartbeat = setInterval(() => {
      this.#beat()
    }, HEARTBEAT_MS)
    void this.#listen()
  }

  get protocol(): string {
    return this.#stream.protocol
  }

  /** Aborts, with a LinkError, when the link ends for any reason. */
  get signal(): AbortSignal {
    return this.#ended.signal
  }

  /** SHA-256 of all the data so far, each way. Messages are no part of it. */
  get hashes(): { written: string; read: string } {
    return { written: this.#written.copy().digest('hex'), read: this.#read.copy().digest('hex') }
  }

  /** Sending on a link that has ended does nothing; the next wait reports it. */
  send(message: Message): void {
    this.#sendFrame({ kind: 'message', payload: encodeMessage(message) })
  }

  async receive<T>(schema: z.ZodType<T>): Promise<T> {
    await this.#until(() => this.#messages.length > 0)
    this.moves++
    try {
      return decodeMessage(this.#messages.splice(0, 1)[0], schema)
    } catch (error) {
      throw this.#fail(error)
    }
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#written.update(bytes)
    for (let sent = 0; sent < bytes.length;) {
      await this.#until(() => this.#credit > 0 && this.#pace.hasRoom(this.#bytesOnTheWay()))
      this.signal.throwIfAborted()
      const payload = bytes.subarray(sent, sent + Math.min(this.#pace.frameBytes, this.#credit))
      this.#credit -= payload.length
      sent += payload.length
      this.#sendFrame({ kind: 'data', payload })
      this.#pace.noteSent(this.bytesSent, this.#bytesOnTheWay(), performance.now())
      noteBulk()
    }
    this.moves++
  }

  /** Lets the peer send this much data in all. Any more ends the link. To be called once. */
  expect(bytes: number): void {
    this.#data = new ByteQueue(Math.min(bytes, WINDOW_BYTES))
    this.#ungranted = bytes
    this.#grant()
  }

  async read(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length)
    for (let filled = 0; filled < length;) {
      await this.#until(() => this.#data.length > 0)
      filled += this.#data.take(bytes.subarray(filled))
      this.#grant()
    }
    this.#read.update(bytes)
    this.onRead?.(bytes)
    this.moves++
    return bytes
  }

  /** For when the peer says that it has sent everything. Otherwise a reader would wait for ever. */
  checkAllCame(): void {
    if (this.#granted + this.#ungranted > 0)
      throw this.#fail(new ProtocolError('less came than was agreed'))
  }

  /** Waits for the peer to hang up, so that it has read our last word before we do. */
  async linger(milliseconds: number): Promise<void> {
    const timer = setTimeout(() => {
      this.close()
    }, milliseconds)
    await this.#until(() => this.signal.aborted)
    clearTimeout(timer)
  }

  close(): void {
    this.#fail(undefined)
  }

  async #listen(): Promise<void> {
    const decoder = new FrameDecoder()
    try {
      for await (const chunk of this.#stream) {
        this.bytesReceived += chunk.byteLength
        for (const frame of decoder.push(chunk)) this.#take(frame)
        this.#wake()
      }
      this.close()
    } catch (error) {
      this.#fail(error)
    }
  }

  #take({ kind, payload }: Frame): void {
    this.#silence.end()
    if (kind === 'data' || kind === 'credit') noteBulk()
    if (kind === 'credit') this.#credit += viewOf(payload).getUint32(0)
    // Copied, as a view would keep the whole of its network chunk alive.
    if (kind === 'message') this.#messages.push(new Uint8Array(payload))
    if (kind === 'data') this.#granted -= payload.length
    if (
      this.#credit > WINDOW_BYTES ||
      this.#granted < 0 ||
      this.#messages.length > MAX_UNREAD_MESSAGES
    )
      throw new ProtocolError('more came than was agreed')
    if (kind === 'data') this.#data.put(payload)
  }

  #grant(): void {
    const bytes = Math.min(this.#ungranted, WINDOW_BYTES - this.#granted - this.#data.length)
    if (bytes === 0 || bytes < Math.min(this.#ungranted, WINDOW_BYTES / 4)) return
    this.#granted += bytes
    this.#ungranted -= bytes
    const payload = new Uint8Array(4)
    viewOf(payload).setUint32(0, bytes)
    this.#sendFrame({ kind: 'credit', payload })
  }

  #beat(): void {
    if (this.#silence.tick() > SILENT_BEATS) this.#end(new LinkError(this, 'silent'))
    else if (this.#stream.writeBufferLength === 0)
      this.#sendFrame({ kind: 'heartbeat', payload: new Uint8Array() })
  }

  #sendFrame(frame: Frame): void {
    if (this.signal.aborted) return
    const bytes = encodeFrame(frame, this.#sequence++)
    this.bytesSent += bytes.length
    try {
      this.#stream.send(bytes)
    } catch (error) {
      this.#fail(error)
    }
  }

  /** What had arrived before the link ended can still be read. */
  async #until(ready: () => boolean): Promise<void> {
    while (!ready()) {
      this.signal.throwIfAborted()
      await this.#changed.promise
    }
  }

  #wake(): void {
    this.#changed.resolve()
    this.#changed = Promise.withResolvers()
  }

  #fail(cause: unknown): LinkError {
    const error =
      cause instanceof ProtocolError
        ? new LinkError(this, 'malformed', cause.message)
        : new LinkError(this, 'dropped')
    this.#end(error)
    return error
  }

  #end(error: LinkError): void {
    if (this.signal.aborted) return
    clearInterval(this.#heartbeat)
    this.#ended.abort(error)
    this.#wake()
    this.#stream.abort(error)
    this.#release(error.fault === 'silent')
  }
}

/**
 * On a connection that the peer dialled, which is closed from here only if the peer has gone
 * silent.
 */
export function borrowedLink(stream: Stream, connection: Connection): Link {
  return new Link(stream, connection, dead => {
    if (dead) connection.abort(new Error('the peer stopped answering'))
  })
}
