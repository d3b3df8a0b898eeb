/** Real daemons, each with a saboteur inside, and the true curve to judge their runs by. */
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { askDaemon } from '../../node/home/control.ts'
import { makeJob, type RunResult } from '../../node/job.ts'
import { RunError } from '../../node/run-error.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import { type Daemon, Daemons } from '../daemons.ts'
import { type Size, writeWorkload } from '../workloads.ts'
import type { Fault, Order } from './catalogue.ts'
import { type Line, slowWayTo } from './line.ts'

export const SABOTEUR = new URL('./saboteur.ts', import.meta.url).href
export const SMALL: Size = { manufacturers: 3, components: 1, times: 5, precision: 4 }
export const SMALL_LAYERS: Size = { ...SMALL, manufacturers: 2, mode: 'layers' }
/** Two tries, each of which may wait out a silence and a dial, on a machine that is busy. */
const LIMIT_SECONDS = 60

/** Relayed, every manufacturer is behind the designer. */
export const ROUTES = ['direct', 'relayed', 'websockets', 'relayed-websockets'] as const
export type Route = (typeof ROUTES)[number]

/** Relayed, these manufacturers share one line. Otherwise each is dialled over its own. */
export interface Throttle {
  readonly line: Line
  readonly parties: readonly number[]
}

export interface Trial {
  readonly outcome: 'right curve' | 'failed, naming the party' | 'failed on a bad frame'
  readonly seconds: number
}

export class Rig implements AsyncDisposable {
  readonly daemons: Daemons
  readonly #folder: string
  readonly #plain: Curve
  readonly #lines = new DisposableStack()
  #addresses: string[] | undefined

  private constructor(daemons: Daemons, folder: string, plain: Curve) {
    this.daemons = daemons
    this.#folder = folder
    this.#plain = plain
  }

  /** The daemons are yet to be started. */
  static async prepare(size: Size): Promise<Rig> {
    const folder = mkdtempSync(join(tmpdir(), 'survseal-'))
    const chainFile = writeWorkload(folder, size)
    const { curve } = await plainCurve(await loadStudy(chainFile))
    return new Rig(await Daemons.prepare(chainFile), folder, curve)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.daemons[Symbol.asyncDispose]()
    this.#lines.dispose()
    rmSync(this.#folder, { recursive: true, force: true })
  }

  /** Each keeps its address when it is restarted. */
  async start(route: Route, preload: readonly string[] = [], throttle?: Throttle): Promise<void> {
    const { designer, manufacturers, all } = this.daemons
    const startAt = async (daemon: Daemon, listen: string): Promise<void> => {
      daemon.settings.listen = [listen]
      await daemon.start(preload)
      daemon.settings.listen = [daemon.address.replace(/\/p2p\/\w+$/, '')]
    }
    const isSlow = (hop: number): boolean => throttle?.parties.includes(hop + 1) === true
    const slowed = async ({ address }: Daemon): Promise<string> =>
      throttle === undefined ? address : slowWayTo(address, throttle.line, this.#lines)
    const anyPort = `/ip4/127.0.0.1/tcp/0${route.endsWith('websockets') ? '/ws' : ''}`
    if (!route.startsWith('relayed')) {
      await Promise.all(all.map(async daemon => startAt(daemon, anyPort)))
      this.#addresses = await Promise.all(
        manufacturers.map(async (daemon, hop) => (isSlow(hop) ? slowed(daemon) : daemon.address))
      )
      return
    }
    designer.settings.relay = true
    await startAt(designer, anyPort)
    const slowWay = await slowed(designer)
    await Promise.all(
      manufacturers.map(async (daemon, hop) =>
        startAt(daemon, `${isSlow(hop) ? slowWay : designer.address}/p2p-circuit`)
      )
    )
  }

  async order(daemon: Daemon, order: Order): Promise<void> {
    if (daemon.child === undefined) throw new Error(`${daemon.name} has not been started`)
    daemon.child.send(order)
    await once(daemon.child, 'message')
  }

  /** Throws unless the run ends in the right curve. */
  async run(addresses = this.#addresses, signal?: AbortSignal): Promise<RunResult> {
    const [, chainFile] = this.daemons.runArguments(addresses)
    const job = makeJob(await loadStudy(chainFile), [])
    const result = await askDaemon(this.daemons.designer.home, 'run', job, { signal })
    if (result === undefined) throw new Error("the designer's daemon is down")
    checkedDifference(result, this.#plain)
    return result
  }

  /** One faulted run, and a good one after it. */
  async trial(party: number, fault: Fault): Promise<Trial> {
    const trial = await this.faultedRun(party, fault)
    await this.run()
    return trial
  }

  /**
   * Leaves the daemons mended and idle. Throws on a wrong curve, a hang, a crash, a run that is not
   * freed, a failure that names nobody, or a restart that is taken for a twin.
   */
  async faultedRun(party: number, fault: Fault): Promise<Trial> {
    const victim = this.daemons.all[party]
    victim.stderr = ''
    await this.order(victim, { arm: fault })
    const began = performance.now()
    const error = await this.run(undefined, AbortSignal.timeout(1000 * LIMIT_SECONDS)).then(
      () => undefined,
      (failure: unknown) => failure
    )
    const seconds = (performance.now() - began) / 1000
    if (error !== undefined && !(error instanceof RunError && error.outcome === 'failed'))
      throw error
    const aboutFrames = !['kill', 'freeze', 'cut', 'drop'].includes(fault.fault)
    if (error !== undefined && !aboutFrames) {
      if (fault.fault === 'drop')
        throw new Error(`one dropped link was not made good: ${error.message}`)
      if (party > 0 && !error.message.includes(victim.name))
        throw new Error(`the failure does not name the party: ${error.message}`)
    }

    if (fault.fault === 'freeze') victim.child?.kill('SIGCONT')
    if (fault.fault === 'kill') await victim.stop().then(async () => victim.start([SABOTEUR]))
    const crashed = this.daemons.all.find(daemon => !daemon.alive)
    if (crashed !== undefined) {
      const how = crashed.child?.signalCode ?? crashed.child?.exitCode
      throw new Error(`${crashed.name} crashed (${how}): ${crashed.stderr}`)
    }
    await this.order(victim, { mend: true })
    if (!victim.stderr.includes('SABOTAGED')) throw new Error('the run never came to that stage')
    await this.#awaitIdle()
    const misled = this.daemons.all.find(({ stderr }) => /running with th.* key/.test(stderr))
    if (misled !== undefined) throw new Error(`${misled.name} saw a twin: ${misled.stderr}`)
    if (error === undefined) return { outcome: 'right curve', seconds }
    return { outcome: aboutFrames ? 'failed on a bad frame' : 'failed, naming the party', seconds }
  }

  /** Until no run is left, and every node is back on its relay. */
  async #awaitIdle(): Promise<void> {
    const signal = AbortSignal.timeout(1000 * LIMIT_SECONDS)
    for (const { home } of this.daemons.all) {
      for (;;) {
        const status = await askDaemon(home, 'status', undefined, { signal })
        if (status?.runs.length === 0 && status.problems.length === 0) break
        await sleep(100)
      }
    }
  }
}
