import type { Component } from '../../config/components/component.ts'
import { hasDoubts } from '../../config/components/doubts.ts'
import type { Method } from '../../protocol/wire/messages.ts'
import { type Columns, countsByColumn } from '../../reliability/bound.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { timesWithin } from '../../reliability/reach.ts'

export interface Contribution {
  readonly survivors: SurvivorCounts
  /** How many of the times its data support, and how many its test reaches. */
  readonly supported: number
  readonly tested: number
  readonly unsettledWarnings: boolean
  /** Of its data, and as secret as they are. */
  readonly hash: Uint8Array
  /** For the owner alone. */
  readonly warnings: readonly string[]
}

/** A type that a node offers to designers. Its model may live in another thread. */
export interface Offer extends Method {
  readonly unit?: string
  /** Whether it takes times in any unit. */
  readonly timeless?: boolean
  /** The times are in `unit`. */
  readonly contribute: (count: number, columns: Columns) => Promise<Contribution>
}

export function offerOf(component: Component): Offer {
  const { model, method, smoothing, unit, timeless, reach, hash, warningsAt } = component
  const contribute: Offer['contribute'] = async (count, columns) => ({
    survivors: countsByColumn(model, reach, count, columns),
    supported: timesWithin(columns.times, reach.supported),
    tested: timesWithin(columns.times, reach.tested),
    unsettledWarnings: hasDoubts(component),
    hash,
    warnings: warningsAt(columns.times)
  })
  return { method, smoothing, unit, timeless, contribute }
}
