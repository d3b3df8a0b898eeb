/**
 * How a command reaches its own daemon: a local socket that only the owner can open, and a token
 * that only the owner can read. One request a connection; hanging up cancels it.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { chmodSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { connect, createServer, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { Uint8ArrayList } from 'uint8arraylist'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { hasServices } from '../../reliability/service/service.ts'
import { InputError } from '../../reliability/input-error.ts'
import { errorCode, type Home } from './home.ts'
import type { EvidenceKeeper, EvidencePiece } from '../evidence/files.ts'
import type { Attendee, Job, RunEvent, RunOptions, RunResult, RunStatus, Verdict } from '../job.ts'
import { fromPortable, type PortableError, toPortable } from '../portable-error.ts'
import type { WaitingDesigner } from '../manufacturer/waiting-designers.ts'
import { RunError } from '../run-error.ts'

const VERSION = 1
/**
 * Rises when a job gains something that an older daemon, still running after an upgrade, would not
 * understand.
 */
const REVISION = 3
const NEWER_COMMANDS = ['queue', 'restart']
const TOKEN_BYTES = 32
const HEARTBEAT_MS = 1000
const SILENT_BEATS = 20
/** Below the least that any platform allows for a socket's path. */
const MAX_SOCKET_PATH = 100

/** What a daemon does for its owner. */
export interface Controls {
  run: (job: Job, options: RunOptions) => Promise<RunResult>
  check: (job: Job, options: RunOptions) => Promise<Verdict[]>
  status: (nothing: undefined) => Promise<Status>
  /** Answers once the daemon is back, with its key and "listen" read anew. */
  restart: (nothing: undefined) => Promise<true>
  /** The library keeps the queue, and so says what may be asked of it. */
  queue: (request: unknown) => Promise<unknown>
}

export interface Status {
  readonly name: string
  readonly id: string
  readonly addresses: readonly string[]
  readonly peers: readonly {
    readonly name: string
    readonly id: string
    readonly role: string
    readonly connected: boolean
    /** Of a designer: what counts towards runsPerDay and maxDesigns. */
    readonly runsToday?: number
    readonly designs?: number
  }[]
  readonly runs: readonly RunStatus[]
  /** This node's own runs that wait. Only a queued one has an id. Older daemons leave out both. */
  readonly waitingRuns?: ReadonlyArray<{
    readonly id?: string
    readonly waitingFor: readonly Attendee[]
  }>
  /** Those that it keeps, and what they take of the disk. */
  readonly proofs?: { readonly count: number; readonly bytes: number }
  readonly waitingDesigners?: readonly WaitingDesigner[]
  readonly problems: readonly string[]
  /** About the data on offer. A daemon of the first release leaves them out. */
  readonly warnings?: readonly {
    readonly type: string
    readonly warning: string
    /** A daemon before version 0.3 gives only the text. */
    readonly diagnostic?: Diagnostic
  }[]
}

interface Request {
  readonly command: keyof Controls
  readonly argument: unknown
}
type Reply =
  | { readonly alive: true }
  | { readonly event: RunEvent }
  | { readonly piece: EvidencePiece }
  | { readonly result: unknown }
  | { readonly error: PortableError }
interface Contact {
  readonly version: number
  readonly revision?: number
  /** Tells the daemon's home from a copy of it, which has this file too. */
  readonly folder?: string
  readonly socket: string
  readonly token: string
}

function write(socket: Socket, value: Request | Reply): void {
  const bytes = serialize(value)
  const length = Buffer.alloc(4)
  length.writeUInt32BE(bytes.length)
  socket.write(Buffer.concat([length, bytes]))
}

/**
 * The values written to a socket. With a token, nothing is parsed unless the socket opens with it.
 */
async function* read<T>(socket: Socket, token?: Buffer): AsyncGenerator<T> {
  const buffer = new Uint8ArrayList()
  let awaited = token
  for await (const chunk of socket) {
    buffer.append(chunk as Buffer)
    if (awaited !== undefined) {
      if (buffer.byteLength < TOKEN_BYTES) continue
      if (!timingSafeEqual(buffer.subarray(0, TOKEN_BYTES), awaited)) return
      buffer.consume(TOKEN_BYTES)
      awaited = undefined
    }
    while (buffer.byteLength >= 4 && buffer.byteLength >= 4 + buffer.getUint32(0)) {
      const end = 4 + buffer.getUint32(0)
      const value = deserialize(buffer.slice(4, end)) as T
      buffer.consume(end)
      yield value
    }
  }
}

function folderNumber({ folder }: Home): string {
  const { dev, ino } = statSync(folder, { bigint: true })
  return `${dev}:${ino}`
}

function socketPath(home: Home): string {
  if (process.platform === 'win32')
    return `\\\\.\\pipe\\survseal-${randomBytes(16).toString('hex')}`
  const inHome = join(home.folder, 'control.sock')
  return Buffer.byteLength(inHome) <= MAX_SOCKET_PATH
    ? inHome
    : join(mkdtempSync(join(tmpdir(), 'survseal-')), 'control.sock')
}

export async function serveControls(home: Home, controls: Controls): Promise<Disposable> {
  const token = randomBytes(TOKEN_BYTES)
  const path = socketPath(home)
  const answer = async (socket: Socket): Promise<void> => {
    const hungUp = new AbortController()
    socket.on('error', () => {})
    socket.on('close', () => {
      hungUp.abort()
    })
    for await (const { command, argument } of read<Request>(socket, token)) {
      const heartbeat = setInterval(() => {
        write(socket, { alive: true })
      }, HEARTBEAT_MS).unref()
      const onEvent = (event: RunEvent): void => {
        write(socket, { event })
      }
      // The command writes the evidence, as a daemon may see other folders, or none.
      const keep: EvidenceKeeper = async piece => {
        write(socket, { piece })
        if (socket.writableNeedDrain) await once(socket, 'drain', { signal: hungUp.signal })
      }
      const work = controls[command](argument as never, { signal: hungUp.signal, onEvent, keep })
      work
        .then(
          result => {
            write(socket, { result })
          },
          (error: unknown) => {
            write(socket, { error: toPortable(error) })
          }
        )
        .finally(() => {
          clearInterval(heartbeat)
        })
    }
  }
  const server = createServer(socket => {
    answer(socket.unref()).catch(() => socket.destroy())
  })
  const onDisk = process.platform !== 'win32'
  const remove = (): void => {
    server.close()
    rmSync(home.controlFile, { force: true })
    if (onDisk && dirname(path) !== home.folder)
      rmSync(dirname(path), { recursive: true, force: true })
  }
  try {
    // A daemon that was killed leaves both behind.
    rmSync(home.controlFile, { force: true })
    if (onDisk) rmSync(path, { force: true })
    await once(server.listen(path), 'listening')
    if (onDisk) chmodSync(path, 0o600)
    const contact: Contact = {
      version: VERSION,
      revision: REVISION,
      folder: folderNumber(home),
      socket: path,
      token: token.toString('hex')
    }
    writeFileSync(home.controlFile, JSON.stringify(contact), { flag: 'wx', mode: 0o600 })
  } catch (error) {
    server.close()
    throw new InputError(
      `cannot make the node's control socket here (${errorCode(error)})`,
      'The home must be a local folder that you may write to.',
      { file: home.folder }
    )
  }
  return { [Symbol.dispose]: remove }
}

async function reach(home: Home, leastRevision = 0): Promise<Socket | undefined> {
  let contact: Contact
  let socket: Socket
  try {
    contact = JSON.parse(readFileSync(home.controlFile, 'utf8')) as Contact
    if ((contact.folder ?? folderNumber(home)) !== folderNumber(home)) return undefined
    socket = connect(contact.socket)
    await once(socket, 'connect')
  } catch (error) {
    if (errorCode(error) !== 'EACCES') return undefined
    throw new InputError('this node belongs to another user', 'Run the command as that user.', {
      file: home.folder
    })
  }
  if (contact.version === VERSION && (contact.revision ?? 0) >= leastRevision) {
    socket.write(Buffer.from(contact.token, 'hex'))
    return socket
  }
  socket.destroy()
  throw new RunError('failed', 'the running node is another version of survseal', 'Restart it.')
}

function revisionFor(job: Job | undefined): number {
  if (job === undefined) return 0
  if ('program' in job || job.proofs === true || job.shape.mayFall === true) return 3
  if (job.stops.some(({ types }) => hasServices(types))) return 3
  if (job.evidence !== undefined) return 2
  return 'columns' in job.table || job.confidence !== undefined ? 1 : 0
}

export async function daemonIsUp(home: Home): Promise<boolean> {
  const socket = await reach(home)
  socket?.destroy()
  return socket !== undefined
}

/** The daemon's answer, or nothing if no daemon is up. */
export async function askDaemon<Command extends keyof Controls>(
  home: Home,
  command: Command,
  argument: Parameters<Controls[Command]>[0],
  { signal, onEvent, keep }: RunOptions = {}
): Promise<Awaited<ReturnType<Controls[Command]>> | undefined> {
  const socket = await reach(
    home,
    NEWER_COMMANDS.includes(command) ? 3 : revisionFor(argument as Job)
  )
  if (socket === undefined) return undefined
  if (signal?.aborted === true) socket.destroy()
  signal?.addEventListener('abort', () => socket.destroy())
  write(socket, { command, argument })
  let failure: Error = new RunError(
    'failed',
    'your own node stopped before it had answered',
    'Start it, and try again.'
  )
  let silentBeats = 0
  using _watch = setInterval(() => {
    silentBeats++
    if (silentBeats < SILENT_BEATS) return
    failure = new RunError(
      'failed',
      'your own node has stopped answering',
      'Restart it, and try again.'
    )
    socket.destroy()
  }, HEARTBEAT_MS)
  try {
    for await (const reply of read<Reply>(socket)) {
      silentBeats = 0
      if ('result' in reply) return reply.result as never
      if ('event' in reply) onEvent?.(reply.event)
      if ('piece' in reply) await keep?.(reply.piece)
      if ('error' in reply) {
        failure = fromPortable(reply.error)
        break
      }
    }
  } catch (error) {
    if (errorCode(error) === undefined) throw error
  }
  signal?.throwIfAborted()
  throw failure
}
