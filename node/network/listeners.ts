/** Which of node.yaml's addresses are really listened on. libp2p passes over some that are not. */
import type { Listener, Transport } from '@libp2p/interface'
import { listenCause } from './dial-error.ts'

export class Listeners {
  readonly #wanted: readonly string[]
  readonly #outcomes = new Map<string, Listener | Error>()

  constructor(wanted: readonly string[]) {
    this.#wanted = wanted
  }

  /** The same transport, with its listeners watched. */
  watching<Components>(factory: (components: Components) => Transport): typeof factory {
    return components => {
      const transport = factory(components)
      const create = transport.createListener.bind(transport)
      transport.createListener = options => {
        const listener = create(options)
        const listen = listener.listen.bind(listener)
        listener.listen = async address => {
          try {
            await listen(address)
            this.#outcomes.set(address.toString(), listener)
          } catch (error) {
            this.#outcomes.set(address.toString(), error as Error)
            throw error
          }
        }
        return listener
      }
      return transport
    }
  }

  /** A wildcard gives one for each of the machine's own. */
  get addresses(): string[] {
    return this.#wanted.flatMap(address => {
      const outcome = this.#outcomes.get(address)
      return outcome === undefined || outcome instanceof Error ? [] : outcome.getAddrs().map(String)
    })
  }

  get problems(): string[] {
    return this.#wanted.flatMap(address => {
      const outcome = this.#outcomes.get(address)
      const listens = outcome !== undefined && !(outcome instanceof Error)
      return listens ? [] : [`cannot listen on ${address}: ${listenCause(address, outcome)}`]
    })
  }
}
