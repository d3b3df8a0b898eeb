/**
 * The manufacturers of a simulation, each a process of its own that is given only its own entries.
 */
import { type ChildProcess, fork } from 'node:child_process'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Chain } from '../config/chain.ts'
import { entryOf } from '../config/local-types.ts'
import { fromPortable } from '../node/portable-error.ts'
import { RunError } from '../node/run-error.ts'
import type { Briefing, PartyMessage } from './party-process.ts'

const PROGRAM = fileURLToPath(
  new URL(`./party-process${extname(import.meta.url)}`, import.meta.url)
)

class Party {
  readonly name: string
  readonly #child: ChildProcess
  readonly #exited: Promise<void>
  readonly listening: Promise<{ id: string; address: string }>

  constructor(name: string) {
    this.name = name
    this.#child = fork(PROGRAM, {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc']
    })
    this.#exited = new Promise(resolve => this.#child.once('exit', resolve).once('error', resolve))
    this.listening = this.#nextMessage()
    this.listening.catch(() => {})
  }

  async brief(briefing: Briefing): Promise<void> {
    this.#child.send(briefing)
    await this.#nextMessage()
  }

  async end(): Promise<void> {
    this.#child.kill('SIGKILL')
    await this.#exited
  }

  async #nextMessage<T extends PartyMessage>(): Promise<T> {
    const message = await Promise.race([
      new Promise<PartyMessage>(resolve => this.#child.once('message', resolve)),
      this.#exited
    ])
    if (message === undefined)
      throw new RunError(
        'failed',
        `the process of ${this.name} ended early`,
        'Check that this machine has memory to spare.'
      )
    if ('error' in message) throw fromPortable(message.error)
    return message as T
  }
}

export class Parties implements AsyncDisposable {
  readonly #chain: Chain
  readonly #parties: Party[]

  constructor(chain: Chain) {
    this.#chain = chain
    this.#parties = chain.manufacturers.map(({ name }) => new Party(name))
  }

  /** Has each list the designer and the other manufacturers, and gives their addresses. */
  async introduce(designer: string, proofFolders: readonly string[] = []): Promise<string[]> {
    const nodes = await Promise.all(this.#parties.map(async party => party.listening))
    await Promise.all(
      this.#parties.map(async (party, hop) => {
        const others = [...nodes.keys()].filter(other => other !== hop)
        await party.brief({
          proofFolder: proofFolders.at(hop),
          peers: [
            { name: 'designer', id: designer, role: 'designer' },
            ...others.map(other => ({
              name: this.#parties[other].name,
              id: nodes[other].id,
              role: 'manufacturer' as const
            }))
          ],
          entries: this.#chain.manufacturers[hop].types.map(type => [
            type,
            entryOf(this.#chain, type)
          ])
        })
      })
    )
    return nodes.map(node => node.address)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#parties.map(async party => party.end()))
  }
}
