/** How far in time the evidence behind a curve goes. */
import { isLater } from './component.ts'
import { ageAt, type Service } from './service/service.ts'

/** In a component's own unit, and Infinity where there is no limit. `tested` is never the later. */
export interface Reach {
  /** Past this the curve is no estimate at all. */
  readonly supported: number
  /** Past this it is extrapolated. */
  readonly tested: number
}

export const UNLIMITED: Reach = { supported: Infinity, tested: Infinity }

/** The same for a grid, as the last of its times within each limit, or null if none is. */
export interface GridReach {
  readonly supportedUntil: number | null
  readonly testedUntil: number | null
}

/** How many of the ascending times come before the first at which a part's age passes a limit. */
export function timesWithin(times: readonly number[], limit: number, service?: Service): number {
  const first = times.findIndex(time => isLater(ageAt(time, service), limit))
  return first === -1 ? times.length : first
}

/** `supported` and `tested` are numbers of times. */
export function gridReach(times: readonly number[], supported: number, tested: number): GridReach {
  return { supportedUntil: times[supported - 1] ?? null, testedUntil: times[tested - 1] ?? null }
}

/** What all of them reach. One that states no reach sets no limit. */
export function commonReach(
  times: readonly number[],
  reaches: readonly Partial<GridReach>[]
): GridReach {
  const earliest = (key: keyof GridReach): number | null => {
    const limits = reaches.map(reach => reach[key]).filter(limit => limit !== undefined)
    if (limits.includes(null)) return null
    return limits.reduce<number>(
      (least, limit) => Math.min(least, limit ?? least),
      times[times.length - 1]
    )
  }
  return { supportedUntil: earliest('supportedUntil'), testedUntil: earliest('testedUntil') }
}
