/** Real daemons for a chain file, set up as their owners would: each has a home, a key and a node.yaml, on loopback. */
import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, extname, join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { parse, stringify } from 'yaml'
import { type Home, homeAt } from '../node/home/home.ts'
import { initialiseHome } from '../node/home/identity.ts'

const PROGRAM = join(import.meta.dirname, `../cli/main${extname(import.meta.filename)}`)

/** Starts the `survseal` command. With the IPC channel, it ends when this process does. */
const spawnCommand = (args: readonly string[], preload: readonly string[] = []): ChildProcess =>
  spawn(process.execPath, [...preload.flatMap(module => ['--import', module]), PROGRAM, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc']
  })

export interface Outcome {
  readonly code: number | null
  readonly stdout: string
  readonly stderr: string
  readonly seconds: number
}

export async function runCommand(...args: string[]): Promise<Outcome> {
  const began = performance.now()
  const child = spawnCommand(args)
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.setEncoding('utf8').on('data', (text: string) => {
      output[name] += text
    })
  const [code] = (await once(child, 'close')) as [number | null]
  return { code, ...output, seconds: (performance.now() - began) / 1000 }
}

export class Daemon {
  readonly name: string
  readonly home: Home
  readonly id: string
  /** What its node.yaml says, besides its name. */
  settings: Record<string, unknown> = { listen: ['/ip4/127.0.0.1/tcp/0'] }
  address = ''
  stderr = ''
  child: ChildProcess | undefined

  constructor(name: string, home: Home, id: string) {
    this.name = name
    this.home = home
    this.id = id
  }

  get alive(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null
  }

  async start(preload: readonly string[] = []): Promise<void> {
    writeFileSync(this.home.configFile, stringify({ name: this.name, ...this.settings }))
    const child = (this.child = spawnCommand(['node', '--home', this.home.folder], preload))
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
  chain: { name: string; types: string[] }[]
  components: Record<string, { data?: string }>
}

export class Daemons implements AsyncDisposable {
  readonly folder = mkdtempSync(join(tmpdir(), 'survseal-'))
  readonly all: Daemon[] = []
  readonly #source: ChainFile

  private constructor(chainFile: string) {
    const source = (this.#source = parse(readFileSync(chainFile, 'utf8')) as ChainFile)
    source.design = resolve(dirname(chainFile), source.design)
    for (const entry of Object.values(source.components))
      entry.data &&= resolve(dirname(chainFile), entry.data)
  }

  /** Makes the homes, in which everyone lists everyone. Nothing runs until `start`. */
  static async prepare(chainFile: string): Promise<Daemons> {
    const daemons = new Daemons(chainFile)
    const { chain, components } = daemons.#source
    for (const name of ['designer', ...chain.map(stop => stop.name)]) {
      const home = homeAt(join(daemons.folder, name))
      daemons.all.push(new Daemon(name, home, (await initialiseHome(home, name, [])).id))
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
    writeFileSync(
      file,
      stringify({
        ...this.#source,
        chain: this.#source.chain.map((stop, hop) => ({ ...stop, address: addresses[hop] }))
      })
    )
    return ['run', file, '--json', '--home', this.designer.home.folder]
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.all.map(async daemon => daemon.stop()))
    rmSync(this.folder, { recursive: true, force: true })
  }
}
