/** What happens in a soak, and when. Times are simulated milliseconds from the start. */
export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR

/** A party is a place in the chain. The designer, which is the relay, is 0. */
export type Deed =
  | { readonly kind: 'run' }
  | { readonly kind: 'restart'; readonly party: number; readonly signal: 'SIGTERM' | 'SIGKILL' }
  | { readonly kind: 'weigh'; readonly party: number }

export type Entry = Deed & { readonly at: number }

export interface Calendar {
  readonly length: number
  /** How far each party's clock is ahead. */
  readonly skews: readonly number[]
  readonly entries: readonly Entry[]
}

const RELAY = 0
/** In the middle of the chain, so it both dials and is dialled. */
const NEVER_RESTARTED = 2

/**
 * The relay is left alone from day 3 to day 29. That is longer than Node's longest timer, of 24.8
 * days, so a reservation cannot last merely by having the longest limit there is.
 */
const RESTARTS: readonly (readonly [party: number, days: readonly number[]])[] = [
  [RELAY, [1, 2, 3, 29]],
  [1, [4, 9, 14, 19, 24]],
  [3, [6, 11, 16, 21, 26]]
]
/** The first is late enough for the relay to have compiled its code and built SEAL's contexts. */
const WEIGHING_DAYS = [8, 29]
const DAYS = 30

const restarts = RESTARTS.flatMap(([party, days]) =>
  days.map((day, turn): Entry => {
    const signal = turn % 2 === 0 ? 'SIGTERM' : 'SIGKILL'
    return { kind: 'restart', at: day * DAY + 7 * HOUR, party, signal }
  })
)
const runs = Array.from({ length: DAYS }, (_, day): Entry => ({
  kind: 'run',
  at: day * DAY + 12 * HOUR
}))
const weighings = WEIGHING_DAYS.flatMap(day =>
  [RELAY, NEVER_RESTARTED].map((party): Entry => ({ kind: 'weigh', at: day * DAY, party }))
)

export const MONTH: Calendar = {
  length: DAYS * DAY,
  skews: [0, HOUR, -HOUR, 5 * HOUR],
  entries: [{ kind: 'run', at: 0 }, ...runs, ...restarts, ...weighings]
}

export function timeText(time: number): string {
  const days = Math.floor(time / DAY)
  const hours = Math.floor((time % DAY) / HOUR)
  const minutes = Math.floor((time % HOUR) / MINUTE)
  return `${days > 0 ? `${days} d ` : ''}${hours} h ${minutes} min`
}
