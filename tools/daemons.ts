/** Real daemons for a chain file, on loopback. Each has a home, a key and a node.yaml. */
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { parse, stringify } from 'yaml'
import { type Home, homeAt } from '../node/home/home.ts'
import { initialiseHome } from '../node/home/identity.ts'
import { type Program, SOURCE } from './programs.ts'

export class Daemon {
  readonly name: string
  readonly home: Home
  readonly id: string
  readonly program: Program
  /** What its node.yaml says, besides its name. */
  settings: Record<string, unknown> = { listen: ['/ip4/127.0.0.1/tcp/0'] }
  address = ''
  stderr = ''
  child: ChildProcess | undefined

  constructor(name: string, home: Home, id: string, program: Program) {
    this.name = name
    this.home = home
    this.id = id
    this.program = program
  }

  get alive(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null
  }

  writeSettings(): void {
    writeFileSync(this.home.configFile, stringify({ name: this.name, ...this.settings }))
  }

  async start(preload: readonly string[] = []): Promise<void> {
    this.writeSettings()
    const child = this.program.spawn(['node', '--home', this.home.folder], preload)
    this.child = child
    child.stderr?.on('data', (text: Buffer) => {
      this.stderr = (this.stderr + text.toString()).slice(-10_000)
    })
    const lines = createInterface({ input: child.stdout as NodeJS.ReadableStream })
    const [first] = (await Promise.race([once(lines, 'line'), once(child, 'close')])) as unknown[]
    if (typeof first !== 'string') throw new Error(`${this.name} did not start: ${this.stderr}`)
    this.address = first
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    if (this.child === undefined || !this.alive) return
    const exited = once(this.child, 'exit')
    this.child.kill(signal)
    await exited
  }
}

interface ChainFile {
  design: string
  mode?: string
  chain: { name: string; types: string[] }[]
  components: Record<string, { data?: string }>
}

/** With its paths made absolute, so that its parts can be written elsewhere. */
export function readChain(file: string): ChainFile {
  const chain = parse(readFileSync(file, 'utf8')) as ChainFile
  chain.design = resolve(dirname(file), chain.design)
  for (const entry of Object.values(chain.components))
    entry.data &&= resolve(dirname(file), entry.data)
  return chain
}

export class Daemons implements AsyncDisposable {
  readonly folder = mkdtempSync(join(tmpdir(), 'survseal-'))
  readonly all: Daemon[] = []
  readonly #source: ChainFile

  private constructor(chainFile: string) {
    this.#source = readChain(chainFile)
  }

  /** Makes the homes, in which everyone lists everyone. Nothing runs until `start`. */
  static async prepare(chainFile: string, program = SOURCE): Promise<Daemons> {
    const daemons = new Daemons(chainFile)
    const { chain, components, mode } = daemons.#source
    for (const name of ['designer', ...chain.map(stop => stop.name)]) {
      const home = homeAt(join(daemons.folder, name))
      const { id } = await initialiseHome(home, name, [])
      daemons.all.push(new Daemon(name, home, id, program))
    }
    for (const daemon of daemons.all) {
      daemon.settings.peers = daemons.all
        .filter(other => other !== daemon)
        .map(other => ({
          name: other.name,
          id: other.id,
          role: other === daemons.designer ? 'designer' : 'manufacturer'
        }))
    }
    daemons.manufacturers.forEach((daemon, hop) => {
      if (mode === 'layers') daemon.settings.policy = { layers: true }
      daemon.settings.components = Object.fromEntries(
        chain[hop].types.map(type => [type, components[type]])
      )
    })
    return daemons
  }

  get designer(): Daemon {
    return this.all[0]
  }

  get manufacturers(): Daemon[] {
    return this.all.slice(1)
  }

  async start(preload: readonly string[] = []): Promise<void> {
    await Promise.all(this.all.map(async daemon => daemon.start(preload)))
  }

  /** Writes the designer's chain file, and gives the arguments that run it. */
  runArguments(addresses = this.manufacturers.map(daemon => daemon.address)): string[] {
    const file = join(this.designer.home.folder, 'chain.yaml')
    const chain = this.#source.chain.map((stop, hop) => ({ ...stop, address: addresses[hop] }))
    writeFileSync(file, stringify({ ...this.#source, chain }))
    return ['run', file, '--json', '--home', this.designer.home.folder]
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.all.map(async daemon => daemon.stop()))
    rmSync(this.folder, { recursive: true, force: true })
  }
}
