/** Daemons of both versions, which all list each other. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { homeAt } from '../../node/home/home.ts'
import { Daemon, readChain } from '../daemons.ts'
import { type Outcome, printed, type Program } from '../programs.ts'

/** Runs a command as a daemon's owner would: with the same version, on its home. */
export const asOwner = async (daemon: Daemon, ...args: string[]): Promise<Outcome> =>
  daemon.program.run(...args, '--json', '--home', daemon.home.folder)

/** The manufacturers in order, each with the one type that it supplies. */
export type Route = readonly (readonly [manufacturer: Daemon, type: string])[]

export class MixedChain implements AsyncDisposable {
  readonly #folder = mkdtempSync(join(tmpdir(), 'survseal-'))
  readonly #roles = new Map<Daemon, 'designer' | 'manufacturer'>()

  /** Makes a party's home, with its own version's `init`. */
  async add(name: string, role: 'designer' | 'manufacturer', program: Program): Promise<Daemon> {
    const home = homeAt(join(this.#folder, name))
    const { id } = printed<{ id: string }>(
      await program.run('init', '--name', name, '--home', home.folder, '--json')
    )
    const daemon = new Daemon(name, home, id, program)
    this.#roles.set(daemon, role)
    return daemon
  }

  /** Gives each manufacturer on the route its type's entry from a chain file. */
  supply(chainFile: string, route: Route): void {
    const { components } = readChain(chainFile)
    for (const [{ settings }, type] of route)
      settings.components = { ...(settings.components as object), [type]: components[type] }
  }

  async start(): Promise<void> {
    const listed = [...this.#roles].map(([{ name, id }, role]) => ({ name, id, role }))
    const daemons = [...this.#roles.keys()]
    for (const { id, settings } of daemons) settings.peers = listed.filter(peer => peer.id !== id)
    await Promise.all(daemons.map(async daemon => daemon.start()))
  }

  /** Runs `run` or `check` for the study of a chain file, along a route. */
  async ask(
    designer: Daemon,
    command: 'run' | 'check',
    chainFile: string,
    route: Route
  ): Promise<Outcome> {
    const chain = route.map(([{ name, address }, type]) => ({ name, address, types: [type] }))
    const file = join(designer.home.folder, 'chain.yaml')
    writeFileSync(file, stringify({ ...readChain(chainFile), chain }))
    return asOwner(designer, command, file)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#roles.keys().map(async daemon => daemon.stop()))
    rmSync(this.#folder, { recursive: true, force: true })
  }
}
