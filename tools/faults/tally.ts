/** Faulted runs on several sets of daemons at once, with running totals. */
import type { Case } from './catalogue.ts'
import type { Size } from '../workloads.ts'
import { Rig, type Route, SABOTEUR, type Throttle, type Trial } from './rig.ts'

/** A frozen party is mostly waiting, so several sets of daemons share the work. */
export const RIGS = 10
const TOTALS_EVERY = 10

/** Cases for one set of daemons. Sets that are given the same batch share its cases. */
export interface Batch {
  readonly size: Size
  readonly route: Route
  readonly throttle?: Throttle
  readonly cases: Case[]
}

class Tally {
  readonly #trials: (Trial & { way: string })[] = []
  readonly #began = performance.now()
  #broken = 0

  add(trial: Trial, way: string): void {
    this.#trials.push({ ...trial, way })
    if (this.#trials.length % TOTALS_EVERY === 0) console.log(`  so far ${this.toString()}`)
  }

  addBroken(what: string, error: unknown): void {
    this.#broken++
    process.exitCode = 1
    console.log(`BROKEN: ${what}: ${String(error)}\n  so far ${this.toString()}`)
  }

  toString(): string {
    const countsBy = (key: 'outcome' | 'way'): string[] =>
      [...Map.groupBy(this.#trials, trial => trial[key])].map(
        ([name, group]) => `${group.length} ${name}`
      )
    const runs = this.#trials.length + this.#broken
    const outcomes = [...countsBy('outcome'), `${this.#broken} broken`].join('; ')
    const longest = Math.max(0, ...this.#trials.map(trial => trial.seconds)).toFixed(1)
    const rate = ((60_000 * runs) / (performance.now() - this.#began)).toFixed(0)
    return `${runs} faulted runs: ${outcomes}. Routes: ${countsBy('way').join('; ')}. The longest took ${longest} s; ${rate} a minute`
  }
}

let lastStart: Promise<unknown> = Promise.resolve()

/** One set at a time, as building contexts all at once would starve the runs. */
async function startInTurn(rig: Rig, { route, throttle }: Batch): Promise<void> {
  const started = lastStart.then(async () => {
    await rig.start(route, [SABOTEUR], throttle)
    await rig.run()
  })
  lastStart = started.catch(() => {})
  await started
}

/** Ends at the first broken case, as the daemons may then be unfit for the rest. */
async function runOnOneRig(batch: Batch, goodRunEvery: number, tally: Tally): Promise<void> {
  const { route, throttle, cases } = batch
  const way = throttle === undefined ? route : `${route}, throttled`
  await using rig = await Rig.prepare(batch.size)
  await startInTurn(rig, batch)
  let unproven = 0
  for (let next = cases.pop(); next !== undefined; next = cases.pop()) {
    try {
      const trial = await rig.faultedRun(next.party, next)
      unproven++
      if (unproven === goodRunEvery || cases.length === 0) {
        await rig.run()
        unproven = 0
      }
      tally.add(trial, way)
    } catch (error) {
      const where = `party ${next.party} at ${next.stage.join(' ')}`
      return tally.addBroken(`${next.fault} of ${where}, ${way}`, error)
    }
  }
}

/** Gives the totals. A run with no fault follows every `goodRunEvery` faulted ones, and the last. */
export async function runBatches(
  batches: Batch[],
  goodRunEvery: number,
  rigs = RIGS
): Promise<string> {
  const tally = new Tally()
  const waiting = batches.values()
  const work = async (): Promise<void> => {
    for (const batch of waiting)
      while (batch.cases.length > 0) await runOnOneRig(batch, goodRunEvery, tally)
  }
  await Promise.all(Array.from({ length: rigs }, work))
  return tally.toString()
}
