/**
 * Circuit relay v2, for parties that can only dial out. Noise runs end to end inside it, so a relay
 * reads nothing.
 */
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { circuitRelayServer, circuitRelayTransport } from '@libp2p/circuit-relay-v2'
import { identify } from '@libp2p/identify'
import { peerIdFromString } from '@libp2p/peer-id'
import type { Libp2pOptions } from 'libp2p'
import type { Destination } from './address.ts'
import { type Reservations, reservationsOf } from './internals.ts'
import type { Link } from './link.ts'

const RETRY_MS = 2000

export class Circuits {
  /** Why each relay is out of reach, by its address. */
  readonly problems = new Map<string, string>()
  readonly options: Required<Pick<Libp2pOptions, 'transports' | 'services'>>
  readonly #stopping = new AbortController()
  /** Set when libp2p makes the transport, which is before it starts. */
  #reservations!: Reservations

  constructor() {
    const transport = circuitRelayTransport()
    const capturing: typeof transport = components => {
      const made = transport(components)
      this.#reservations = reservationsOf(made)
      return made
    }
    this.options = {
      transports: [capturing],
      services: {
        // The transport insists on identify. It is never asked for, as that would start a search
        // for relays.
        identify: identify({ runOnConnectionOpen: false }),
        // Always there, so that `relay` can be turned on without a restart. The gater decides.
        relay: circuitRelayServer({
          reservations: { applyDefaultLimit: false, maxReservations: 1024 }
        })
      }
    }
  }

  stop(): void {
    this.#stopping.abort()
  }

  /**
   * Stays reachable through a relay for good, and resolves after the first try. `open` makes a link
   * whose heartbeats keep a firewall's mapping alive, and show both sides when the connection has
   * died.
   */
  async stayOn(
    relay: Destination,
    open: (signal: AbortSignal) => Promise<Link>,
    warn: (text: string) => void
  ): Promise<void> {
    const { signal } = this.#stopping
    const tried = Promise.withResolvers<void>()
    const keep = async (): Promise<void> => {
      while (!signal.aborted) {
        let link: Link | undefined
        try {
          link = await open(signal)
          await this.#reservations.addRelay(peerIdFromString(relay.id), 'configured')
          this.problems.delete(relay.address)
          tried.resolve()
          if (!link.signal.aborted) await once(link.signal, 'abort', { signal })
        } catch (error) {
          const cause =
            link === undefined ? (error as Error).message : 'it does not have "relay: true"'
          const problem = `cannot use the relay ${relay.address}: ${cause}. Still trying.`
          if (!signal.aborted && this.problems.get(relay.address) !== problem) warn(problem)
          this.problems.set(relay.address, problem)
        }
        link?.close()
        tried.resolve()
        await sleep(RETRY_MS, undefined, { signal }).catch(() => {})
      }
    }
    void keep()
    return tried.promise
  }
}
