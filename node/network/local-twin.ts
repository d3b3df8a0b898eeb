/**
 * Finds another daemon with this key on this machine, though no peer sees both. The first holds a
 * named socket, and any other stays connected to it. The system frees the name when its holder
 * ends, however it ends. Only Linux and Windows have such names.
 */
import { hash } from 'node:crypto'
import { connect, createServer, type Socket } from 'node:net'
import type { PrivateKey } from '@libp2p/interface'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { nodeWarning } from '../node-warning.ts'
import { TWIN_MEND } from './twins.ts'

const PREFIXES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', win32: '\\\\.\\pipe\\' }
const RETRY_MS = 1000
const MAX_TWINS = 16
const PROBLEM = `another node on this machine is running with this node's key, from a copy of its home. ${TWIN_MEND}`

export class LocalTwin {
  readonly #name: string | undefined
  readonly #warn: (diagnostic: Diagnostic) => void
  readonly #twins = new Set<Socket>()
  readonly #server = createServer(socket => this.#meet(socket)).unref()
  #stopped = false

  constructor(key: PrivateKey, warn: (diagnostic: Diagnostic) => void) {
    const prefix = PREFIXES[process.platform]
    // Every user of the machine can list the name, so it must tell nothing of the key or the id.
    const digest = hash('sha256', Buffer.concat([Buffer.from('survseal twin'), key.raw]))
    this.#name = prefix && `${prefix}survseal-${digest.slice(0, 32)}`
    this.#warn = warn
    this.#server.maxConnections = MAX_TWINS
    this.#server.on('error', ({ code }: NodeJS.ErrnoException) => {
      if (code === 'EADDRINUSE') this.#callHolder()
    })
  }

  get problems(): string[] {
    return this.#twins.size > 0 ? [PROBLEM] : []
  }

  start(): void {
    if (this.#name !== undefined && !this.#stopped) this.#server.listen(this.#name)
  }

  stop(): void {
    this.#stopped = true
    this.#server.close()
    for (const socket of this.#twins) socket.destroy()
  }

  #callHolder(): void {
    const socket = connect(this.#name ?? '', () => this.#meet(socket))
    socket.on('error', () => {})
    socket.once('close', () => setTimeout(() => this.start(), RETRY_MS).unref())
  }

  #meet(socket: Socket): void {
    if (this.#stopped) return void socket.destroy()
    if (this.#twins.size === 0) this.#warn(nodeWarning('twin', PROBLEM))
    this.#twins.add(socket)
    socket.on('error', () => {})
    socket.once('close', () => this.#twins.delete(socket))
    socket.resume().unref()
  }
}
