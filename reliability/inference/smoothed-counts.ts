/** When the summaries' failures and withdrawals are taken to have happened. */
import { countAtMost } from '../component.ts'
import type { Group, Summaries } from './summaries.ts'

/** A count that rises in straight lines between knots, and in a step where two share a time. */
class Ramp {
  readonly #times = [0]
  readonly #counts = [0]

  get lastTime(): number {
    return this.#times[this.#times.length - 1]
  }

  add(units: number, by: number): void {
    this.#times.push(Math.max(by, this.lastTime))
    this.#counts.push(this.#counts[this.#counts.length - 1] + units)
  }

  /** Nothing says when the early units went, so they are gone by halfway to the tie. */
  addTie(units: number, early: number, time: number): void {
    this.add(early, (this.lastTime + time) / 2)
    this.add(0, time)
    this.add(units - early, time)
  }

  /** Steps up to `stepsBy` count, which lets a caller put a step at `time` on either side. */
  at(time: number, stepsBy: number): number {
    const next = countAtMost(this.#times, stepsBy)
    if (next === 0) return 0
    const count = this.#counts[next - 1]
    if (next === this.#times.length) return count
    const from = this.#times[next - 1]
    const share = Math.min(1, Math.max(0, (time - from) / (this.#times[next] - from)))
    return count + share * (this.#counts[next] - count)
  }
}

/** A time, moved by the rounding of a change of unit, so that a tie at it is not missed. */
export const justAfter = (time: number): number => time * (1 + 1e-12)
export const justBefore = (time: number): number => time * (1 - 1e-12) - Number.MIN_VALUE

/**
 * When a group's second half has failed. It shares the time to the next group evenly with that
 * one's first half, but a burst is not drawn out over a quiet spell after it.
 */
function finishOf(groups: readonly Group[], index: number, end: number): number {
  const { time, failed, halfBy } = groups[index]
  if (halfBy !== undefined) return time
  const before = index === 0 ? { time: 0, failed: 0 } : groups[index - 1]
  const lead = time - before.time
  const next = groups.at(index + 1)
  if (next === undefined) return Math.min(end, time + (lead * failed) / (before.failed + failed))
  const gap = (next.halfBy ?? next.time) - time
  return time + Math.min(lead, (gap * failed) / (failed + next.failed))
}

/** Half of a group has failed by its mean time, and all of a tied group at its time. */
export function failuresBy({ groups, end }: Summaries): (time: number) => number {
  const ramp = new Ramp()
  groups.forEach(({ time, failed, early, halfBy }, index) => {
    if (early !== undefined) {
      ramp.addTie(failed, early, time)
      return
    }
    ramp.add(failed / 2, halfBy ?? time)
    ramp.add(failed / 2, finishOf(groups, index, end))
  })
  return time => ramp.at(time, justAfter(time))
}

/** All of a group has left by its time, so that it lends no confidence to later ones. */
export function withdrawalsBefore({ withdrawals }: Summaries): (time: number) => number {
  const ramp = new Ramp()
  for (const { time, withdrawn, early } of withdrawals) {
    if (early === undefined) ramp.add(withdrawn, time)
    else ramp.addTie(withdrawn, early, time)
  }
  return time => ramp.at(time, justBefore(time))
}
