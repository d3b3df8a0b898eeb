/**
 * Finds two daemons that run with one key. Each process has a random mark, and a peer with several
 * connections is asked for it on each. Only different marks from connections that were all open
 * before the question count, so a process that has ended is never taken for a twin.
 */
import { randomUUID } from 'node:crypto'
import type { Connection, Stream } from '@libp2p/interface'
import { lpStream } from '@libp2p/utils'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { nodeWarning } from '../node-warning.ts'
import { sharedController } from '../waiting.ts'
import type { Destination } from './address.ts'
import { DIAL_SECONDS, DialError } from './dial-error.ts'
import { CALLER_STRETCH, patience } from './patience.ts'
import { MAX_STREAMS, TWIN_PROTOCOL } from './protocols.ts'

const SURVEY_MS = 2000
/** A peer that no longer says that we have a twin may have gone away itself. */
const NOTICE_MS = 60_000
const MAX_TEXT_BYTES = 128
/** Stands for the mark of any earlier release. */
const OLDER = 'older'
/** From a command's own node, of which there may be many at once. */
const NO_MARK = 'none'

export const TWIN_MEND =
  'They may answer from different data. Stop one, and delete its identity.key.'

export interface Surroundings {
  readonly isDaemon: boolean
  readonly connections: () => Connection[]
  readonly connectionsTo: (id: string) => Connection[]
  /** Whether this node would carry a circuit from one to the other. */
  readonly relaysBetween: (from: string, to: string) => boolean
  readonly warn: (diagnostic: Diagnostic) => void
}

const ofPeer = (id: string): string =>
  `two nodes are running with the key of ${id}. It is given no run from here, or through this relay, until its owner stops one.`
const ofOurs = (witness: string): string =>
  `another node is running with this node's key, says the peer ${witness}. ${TWIN_MEND}`

export class Twins {
  readonly #around: Surroundings
  readonly #mark: string
  readonly #marks = new WeakMap<Connection, string>()
  readonly #surveys = new Map<string, Promise<boolean>>()
  /** The peers that have a twin. */
  readonly #found = new Set<string>()
  /** The peers that say that this node has one, each with the timer that forgets it. */
  readonly #witnesses = new Map<string, NodeJS.Timeout>()
  readonly #stopping = sharedController()
  #timer: NodeJS.Timeout | undefined

  constructor(around: Surroundings) {
    this.#around = around
    this.#mark = around.isDaemon ? randomUUID() : NO_MARK
  }

  get problems(): string[] {
    return [...this.#witnesses.keys().map(ofOurs), ...this.#found.values().map(ofPeer)]
  }

  start(): void {
    this.#timer = setInterval(() => {
      const connected = this.#around.connections().map(({ remotePeer }) => remotePeer.toString())
      for (const id of new Set([...connected, ...this.#found])) void this.has(id)
    }, SURVEY_MS).unref()
  }

  stop(): void {
    clearInterval(this.#timer)
    this.#stopping.abort()
  }

  /** Whether two of the peer's daemons are connected to this node now. */
  async has(id: string): Promise<boolean> {
    const connections = this.#around.connectionsTo(id)
    // A survey under way is shared only if it covers the same connections.
    const key = [id, ...connections.map(connection => connection.id).sort()].join()
    const survey =
      this.#surveys.get(key) ??
      this.#survey(id, connections).finally(() => this.#surveys.delete(key))
    this.#surveys.set(key, survey)
    return survey
  }

  /** Throws if this node or the peer's relay sees two of it. */
  async insistOnOne({ id, relay }: Destination): Promise<void> {
    const toRelay = relay === undefined ? undefined : this.#around.connectionsTo(relay).at(0)
    const [seenHere, saidByRelay] = await Promise.all([
      this.has(id),
      toRelay && this.#ask(toRelay, `about ${id}`)
    ])
    if (seenHere || saidByRelay === 'twins')
      throw new DialError(
        'unreachable',
        'two nodes are running with its key, and may answer from different data',
        'Ask its owner to stop one'
      )
  }

  async serve(stream: Stream, peer: string): Promise<void> {
    using wait = patience(DIAL_SECONDS, this.#stopping.signal)
    try {
      const texts = lpStream(stream, { maxDataLength: MAX_TEXT_BYTES })
      const question = Buffer.from((await texts.read(wait)).subarray()).toString()
      await texts.write(Buffer.from(await this.#answer(question, peer)), wait)
      await stream.close(wait)
    } catch (error) {
      stream.abort(error as Error)
    }
  }

  async #answer(question: string, peer: string): Promise<string> {
    const [kind, id = ''] = question.split(' ')
    if (kind === 'about')
      return this.#around.relaysBetween(peer, id) && (await this.has(id)) ? 'twins' : 'alone'
    if (kind === 'twins' || kind === 'alone') this.#takeNotice(peer, kind === 'twins')
    return this.#mark
  }

  /** A notice stops nothing here, or one peer could shut this node to all the others. */
  #takeNotice(witness: string, hasTwin: boolean): void {
    const isNews = !this.#witnesses.has(witness)
    const forget = (): boolean => this.#witnesses.delete(witness)
    clearTimeout(this.#witnesses.get(witness))
    forget()
    if (!hasTwin) return
    this.#witnesses.set(witness, setTimeout(forget, NOTICE_MS).unref())
    if (isNews) this.#around.warn(nodeWarning('twin', ofOurs(witness)))
  }

  async #survey(id: string, connections: readonly Connection[]): Promise<boolean> {
    const hasTwin = await this.#differ(connections)
    const hadTwin = this.#found.delete(id)
    if (hasTwin) this.#found.add(id)
    if (hasTwin && !hadTwin) this.#around.warn(nodeWarning('twin', ofPeer(id)))
    if (hasTwin || hadTwin)
      for (const connection of connections) void this.#ask(connection, hasTwin ? 'twins' : 'alone')
    return hasTwin
  }

  async #differ(connections: readonly Connection[]): Promise<boolean> {
    const known = new Set(connections.map(connection => this.#marks.get(connection)))
    const isOneProcess = known.size === 1 && !known.has(undefined)
    if (connections.length < 2 || isOneProcess) return false
    const marks = await Promise.all(connections.map(async connection => this.#markOn(connection)))
    return new Set(marks.filter(mark => mark !== undefined && mark !== NO_MARK)).size > 1
  }

  async #markOn(connection: Connection): Promise<string | undefined> {
    const mark = await this.#ask(connection, 'mark')
    if (mark !== undefined) this.#marks.set(connection, mark)
    // A kept connection has no heartbeats to end it, and would hold up each run until it lapsed.
    else if (connection.direction === 'outbound' && connection.streams.length === 0)
      connection.abort(new Error('the peer stopped answering'))
    return mark
  }

  /** Nothing, if no answer comes. */
  async #ask(connection: Connection, question: string): Promise<string | undefined> {
    using wait = patience(DIAL_SECONDS, this.#stopping.signal, { stretch: CALLER_STRETCH })
    const { signal } = wait
    let stream: Stream | undefined
    try {
      stream = await connection.newStream(TWIN_PROTOCOL, {
        signal,
        maxOutboundStreams: MAX_STREAMS
      })
      const texts = lpStream(stream, { maxDataLength: MAX_TEXT_BYTES })
      await texts.write(Buffer.from(question), { signal })
      return Buffer.from((await texts.read({ signal })).subarray()).toString()
    } catch (error) {
      return (error as Error).name === 'UnsupportedProtocolError' ? OLDER : undefined
    } finally {
      stream?.abort(new Error('the question is over'))
    }
  }
}
