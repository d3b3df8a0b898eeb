/** A study's files and its three parties' homes, in one folder that can be copied. */
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { parse, stringify } from 'yaml'
import { type Outcome, outcomeOf, printed, type Program } from '../programs.ts'

export const MANUFACTURERS = ['hydraulics', 'controls'] as const
const PARTIES = ['designer', ...MANUFACTURERS] as const
export type Party = (typeof PARTIES)[number]

/** A chain's precision for each state of its request to `hydraulics`, which approves by hand. */
const PRECISIONS = { approved: 6, pending: 5, rejected: 4 }
type State = keyof typeof PRECISIONS

export interface Requests {
  readonly requests: readonly { id: string; state: State }[]
}

interface Served {
  readonly child: ChildProcess
  readonly ended: Promise<Outcome>
  readonly address: string | undefined
}

export class Site implements AsyncDisposable {
  readonly folder = mkdtempSync(join(tmpdir(), 'survseal-'))
  readonly nodes = new Map<Party, Served>()

  static copyOf(folder: string): Site {
    const site = new Site()
    cpSync(folder, site.folder, { recursive: true })
    // Git does not keep a key's mode.
    for (const party of PARTIES) chmodSync(site.path(party, 'identity.key'), 0o600)
    return site
  }

  /**
   * Sets up the cooling example with the program's own commands, and leaves a request in each state
   * and a result.
   */
  static async usedBy(program: Program): Promise<Site> {
    await using onFailure = new AsyncDisposableStack()
    const site = onFailure.use(new Site())
    await site.#setUp(program)
    await site.#use(program)
    onFailure.move()
    return site
  }

  path(...names: string[]): string {
    return join(this.folder, ...names)
  }

  /** The flags of a party's commands. */
  as(party: Party): string[] {
    return ['--home', this.path(party), '--json']
  }

  /** Starts the daemons that are not yet up. */
  async serve(
    programOf: (party: Party) => Program,
    parties: readonly Party[] = PARTIES
  ): Promise<void> {
    const down = parties.filter(party => !this.nodes.has(party))
    await Promise.all(down.map(async party => this.#start(programOf(party), party)))
  }

  /** Gives each daemon's outcome, the designer's first. */
  async stop(signal?: NodeJS.Signals): Promise<Outcome[]> {
    const nodes = PARTIES.flatMap(party => this.nodes.get(party) ?? [])
    this.nodes.clear()
    for (const { child } of nodes) child.kill(signal)
    return Promise.all(nodes.map(async node => node.ended))
  }

  /** Writes a chain file with the running nodes' addresses. */
  chainFile(state: State, addressOf = (name: Party) => this.nodes.get(name)?.address): string {
    const study = parse(readFileSync(this.path('study/chain.yaml'), 'utf8')) as {
      chain: { name: Party }[]
    }
    const chain = study.chain.map(stop => ({
      ...stop,
      address: addressOf(stop.name)
    }))
    const file = this.path(`study/${state}.yaml`)
    writeFileSync(file, stringify({ ...study, chain, precision: PRECISIONS[state] }))
    return file
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop('SIGKILL')
    rmSync(this.folder, { recursive: true, force: true })
  }

  async #start(program: Program, party: Party): Promise<void> {
    const child = program.spawn(['node', ...this.as(party)])
    const ended = outcomeOf(child)
    const lines = createInterface({ input: child.stdout as NodeJS.ReadableStream })
    const first = await Promise.race([once(lines, 'line'), ended])
    if (!Array.isArray(first)) throw new Error(`${party} did not start: ${first.stderr}`)
    const { addresses } = JSON.parse(String(first[0])) as { addresses: string[] }
    this.nodes.set(party, { child, ended, address: addresses.at(0) })
  }

  #edit(file: string, changes: object): void {
    const before = parse(readFileSync(this.path(file), 'utf8')) as object
    writeFileSync(this.path(file), stringify({ ...before, ...changes }))
  }

  async #setUp(program: Program): Promise<void> {
    const init = async (party: Party): Promise<string> => {
      const listen = party === 'designer' ? [] : ['--listen', '/ip4/127.0.0.1/tcp/0']
      return printed<{ id: string }>(
        await program.run('init', '--name', party, ...listen, ...this.as(party))
      ).id
    }
    printed(await program.run('example', 'cooling', this.path('study'), '--json'))
    const ids = await Promise.all(PARTIES.map(init))
    const peersOf = (party: Party): object[] =>
      PARTIES.map((name, index) => ({
        name,
        id: ids[index],
        role: name === 'designer' ? name : 'manufacturer'
      })).filter(peer => peer.name !== party)
    // Left out, so that the answers pin the default precision.
    const precision = undefined
    // The first release's smoothing could flatter, and has been corrected, so it is turned off.
    const valve = { data: '../study/valve.csv', unit: 'hours', smoothing: 0 }
    const { components } = parse(readFileSync(this.path('study/chain.yaml'), 'utf8')) as {
      components: object
    }
    this.#edit('study/chain.yaml', {
      precision,
      times: { from: 0, to: 10, count: 6 },
      components: { ...components, valve }
    })
    writeFileSync(this.path('study/even.csv'), 'hours\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n')
    this.#edit('hydraulics/node.yaml', {
      peers: peersOf('hydraulics'),
      components: {
        pump: { data: '../study/pump.csv', unit: 'hours', method: 'weibull' },
        valve,
        even: { data: '../study/even.csv', unit: 'hours' }
      },
      policy: { approval: 'manual' }
    })
    this.#edit('controls/node.yaml', {
      peers: peersOf('controls'),
      components: { controller: { distribution: 'exponential', mttf: 400000, unit: 'hours' } }
    })
  }

  async #use(program: Program): Promise<void> {
    await this.serve(() => program)
    for (const state of ['approved', 'pending', 'rejected'] as const) {
      const { code, stderr } = await program.run(
        'run',
        this.chainFile(state),
        ...this.as('designer')
      )
      if (code !== 3) throw new Error(`a run that needs approval ended with ${code}: ${stderr}`)
    }
    const { requests } = printed<Requests>(await program.run('requests', ...this.as('hydraulics')))
    const [toApprove, , toReject] = requests
    printed(await program.run('approve', toApprove.id, ...this.as('hydraulics')))
    printed(await program.run('reject', toReject.id, ...this.as('hydraulics')))
    printed(
      await program.run(
        'run',
        this.chainFile('approved'),
        '--out',
        this.path('result'),
        ...this.as('designer')
      )
    )
    await this.stop()
    for (const state of Object.keys(PRECISIONS)) rmSync(this.path(`study/${state}.yaml`))
  }
}
