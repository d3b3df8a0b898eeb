/**
 * The connections that this node has dialled. Each link gets one to itself, so that one run's
 * backlog or failure never touches another's. Afterwards it is kept a while, as a handshake costs
 * more than a small hop.
 */
import type { Connection } from '@libp2p/interface'

const KEEP_MS = 60_000

export class ConnectionPool {
  readonly #idle = new Map<Connection, { address: string; timer: NodeJS.Timeout }>()
  /**
   * libp2p merges simultaneous dials to one peer, so a connection may have several users after all.
   */
  readonly #users = new WeakMap<Connection, number>()

  readonly #served = new WeakSet<Connection>()

  noteServed(connection: Connection): void {
    this.#served.add(connection)
  }

  /** Whether the peer has ever taken a stream on it. */
  hasServed(connection: Connection): boolean {
    return this.#served.has(connection)
  }

  idleTo(address: string): Connection | undefined {
    return this.#idle
      .entries()
      .find(([connection, idle]) => idle.address === address && connection.status === 'open')?.[0]
  }

  /** Marks the connection as in use, and gives the function that lets go of it. */
  hold(connection: Connection, address: string): (dead: boolean) => void {
    const addUsers = (change: number): number => {
      const users = (this.#users.get(connection) ?? 0) + change
      this.#users.set(connection, users)
      return users
    }
    const close = (): void => {
      this.#idle.delete(connection)
      connection.abort(new Error('no link needs the connection'))
    }
    // A connection to a relay may be carrying circuits that are no links of ours.
    const keep = (): void => {
      this.#idle.set(connection, {
        address,
        timer: setTimeout(() => {
          ;(connection.status === 'open' && connection.streams.length > 0 ? keep : close)()
        }, KEEP_MS).unref()
      })
    }
    clearTimeout(this.#idle.get(connection)?.timer)
    this.#idle.delete(connection)
    addUsers(1)
    return dead => {
      if (addUsers(-1) > 0) return
      if (dead || connection.status !== 'open') close()
      else keep()
    }
  }
}
