/**
 * A layer takes longer the more parts its type has, which would show the manufacturers the order of
 * the layers. So every round leaves a whole tick after the last answer, however soon it is ready.
 */
import { setTimeout as sleep } from 'node:timers/promises'

const SHORTEST_TICK_MS = 50
/** Ticks go up in steps of this factor, so that a tick shows the costliest layer only roughly. */
const TICK_STEP = 2 ** (1 / 4)
/** For a machine whose speed wavers. */
const MARGIN = 1.4
/** The first is slow, as SEAL's code has yet to be compiled. */
const REHEARSALS = 3

export function tickFor(costliestMs: number): number {
  const steps = Math.log((MARGIN * costliestMs) / SHORTEST_TICK_MS) / Math.log(TICK_STEP)
  return Math.round(SHORTEST_TICK_MS * TICK_STEP ** Math.max(0, Math.ceil(steps)))
}

export class RoundClock {
  readonly tickMs: number
  overruns = 0

  constructor(tickMs: number) {
    this.tickMs = tickMs
  }

  /** Times a round on this machine. That too takes a whole number of ticks. */
  static async setBy(rehearse: () => Promise<void>): Promise<RoundClock> {
    const began = performance.now()
    const durations: number[] = []
    while (durations.length < REHEARSALS) {
      const start = performance.now()
      await rehearse()
      durations.push(performance.now() - start)
    }
    const clock = new RoundClock(tickFor(Math.min(...durations)))
    await clock.#untilTick(began, REHEARSALS + 1)
    return clock
  }

  /** Gives the work's result one tick after `since`. Work that takes longer waits for the next tick. */
  async onTheTick<Result>(since: number, work: Promise<Result>): Promise<Result> {
    const result = await work
    if ((await this.#untilTick(since, 1)) > 1) this.overruns++
    return result
  }

  /** Gives how many ticks have then passed. */
  async #untilTick(since: number, least: number): Promise<number> {
    const ticks = Math.max(least, Math.ceil((performance.now() - since) / this.tickMs))
    await sleep(Math.max(0, since + ticks * this.tickMs - performance.now()))
    return ticks
  }
}
