/** Takes real daemons through a calendar, with a check after every leap of their clocks. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Daemon, Daemons } from '../daemons.ts'
import type { Program } from '../programs.ts'
import { writeWorkload } from '../workloads.ts'
import { type Calendar, DAY, type Deed, MINUTE, timeText } from './calendar.ts'
import { Designer } from './designer.ts'
import { Fleet } from './fleet.ts'
import { growthText, isFlat, type Weight } from './memory.ts'

/** In real time, from when a restarted daemon is ready. No other check may fail. */
export const REJOIN_SECONDS = 10
const CHECK_EVERY_MS = 30 * MINUTE
const POLL_MS = 200

export interface Findings {
  /** Simulated milliseconds that passed before any failure. */
  lasted: number
  checks: number
  runs: number
  /** The seconds that each restart took to mend. */
  readonly rejoins: number[]
  /** A line for each daemon that was weighed twice. */
  readonly memory: string[]
  readonly failures: string[]
}

class Soak {
  readonly findings: Findings = {
    lasted: 0,
    checks: 0,
    runs: 0,
    rejoins: [],
    memory: [],
    failures: []
  }
  readonly #daemons: Daemons
  readonly #fleet: Fleet
  readonly #designer: Designer
  readonly #firstWeights = new Map<Daemon, Weight>()

  constructor(daemons: Daemons, fleet: Fleet, designer: Designer) {
    this.#daemons = daemons
    this.#fleet = fleet
    this.#designer = designer
  }

  async passTimeUntil(time: number): Promise<void> {
    const fleet = this.#fleet
    while (fleet.now < time) {
      await fleet.leapTowards(Math.min(time, fleet.now + CHECK_EVERY_MS))
      const problem = await this.#designer.check()
      if (problem !== undefined) throw new Error(await this.#followOutage(problem))
      this.findings.checks++
      this.findings.lasted = fleet.now
    }
  }

  async perform(deed: Deed): Promise<void> {
    if (deed.kind === 'restart') return this.#restart(this.#daemons.all[deed.party], deed.signal)
    if (deed.kind === 'weigh') return this.#weigh(this.#daemons.all[deed.party])
    await this.#designer.run()
    this.findings.runs++
  }

  async #restart(daemon: Daemon, signal: NodeJS.Signals): Promise<void> {
    await this.#fleet.restart(daemon, signal)
    const began = performance.now()
    for (;;) {
      const problem = await this.#checkBothWays()
      const seconds = (performance.now() - began) / 1000
      if (seconds > REJOIN_SECONDS)
        throw new Error(
          `${seconds.toFixed(0)} s after ${daemon.name} came back from ${signal}: ` +
            (problem ?? 'only now has every manufacturer answered')
        )
      if (problem === undefined) {
        this.findings.rejoins.push(seconds)
        return
      }
      await sleep(POLL_MS)
    }
  }

  async #weigh(daemon: Daemon): Promise<void> {
    const weight = await this.#fleet.weigh(daemon)
    const first = this.#firstWeights.get(daemon)
    if (first === undefined) {
      this.#firstWeights.set(daemon, weight)
      return
    }
    this.findings.memory.push(`${daemon.name}: ${growthText(first, weight)}`)
    if (!isFlat(first, weight)) this.findings.failures.push(`${daemon.name}'s memory has grown`)
  }

  /** Its length tells a lost reservation from a moment's mishap. */
  async #followOutage(problem: string): Promise<string> {
    const fleet = this.#fleet
    const began = fleet.now
    const outage = `a check failed at ${timeText(began)}: ${problem}`
    while (fleet.now < began + DAY) {
      await fleet.leapTowards(fleet.now + CHECK_EVERY_MS)
      if ((await this.#checkBothWays()) === undefined)
        return `${outage}. All answered again at ${timeText(fleet.now)}`
    }
    return `${outage}. Checks still failed a day later`
  }

  async #checkBothWays(): Promise<string | undefined> {
    return (await this.#designer.check()) ?? this.#designer.check()
  }
}

/** Stops at the first failure, unless that is only of memory. */
export async function soak(
  program: Program,
  { length, skews, entries }: Calendar,
  onProgress: (findings: Findings) => void = () => {}
): Promise<Findings> {
  using cleanup = new DisposableStack()
  const folder = cleanup.adopt(mkdtempSync(join(tmpdir(), 'survseal-')), made => {
    rmSync(made, { recursive: true, force: true })
  })
  const size = { manufacturers: skews.length - 1, components: 1, times: 5, precision: 4 }
  await using daemons = await Daemons.prepare(writeWorkload(folder, size), program)
  const fleet = new Fleet(daemons, skews)
  await fleet.start()
  const under = new Soak(daemons, fleet, await Designer.of(daemons))
  try {
    for (const entry of entries.toSorted((first, second) => first.at - second.at)) {
      await under.passTimeUntil(entry.at)
      await under.perform(entry)
      onProgress(under.findings)
    }
    await under.passTimeUntil(length)
  } catch (error) {
    under.findings.failures.push((error as Error).message)
  }
  return under.findings
}
