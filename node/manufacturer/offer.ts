import type { Component } from '../../config/components/component.ts'
import type { Method } from '../../protocol/wire/messages.ts'
import { checkedCounts, type SurvivorCounts } from '../../reliability/component.ts'

export interface Contribution {
  readonly survivors: SurvivorCounts
  /** For the owner alone. */
  readonly warnings: readonly string[]
}

/** A type that a node offers to designers. Its model may live in another thread. */
export interface Offer extends Method {
  readonly unit?: string
  /** Whether it takes times in any unit. */
  readonly timeless?: boolean
  /** The times are in `unit`. */
  readonly contribute: (count: number, times: readonly number[]) => Promise<Contribution>
}

export function offerOf(component: Component): Offer {
  const { model, method, smoothing, unit, timeless, warningsAt } = component
  const contribute: Offer['contribute'] = async (count, times) => ({
    survivors: checkedCounts(model, count, times),
    warnings: warningsAt(times)
  })
  return { method, smoothing, unit, timeless, contribute }
}
