import type { Component } from '../../config/components/component.ts'
import {
  type Request,
  type Stated,
  statementOf,
  survivorsOf
} from '../../config/components/contribution.ts'
import type { Method } from '../../protocol/wire/messages.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'

export interface Contribution extends Stated {
  readonly survivors: SurvivorCounts
  /** Of its data, and as secret as they are. */
  readonly hash: Uint8Array
  /** For the owner alone. */
  readonly warnings: readonly Diagnostic[]
}

/** A type that a node offers to designers. Its model may live in another thread. */
export interface Offer extends Method {
  readonly unit?: string
  /** Whether it takes times in any unit. */
  readonly timeless?: boolean
  /** The times are in `unit`. */
  readonly contribute: (count: number, asked: Request) => Promise<Contribution>
}

export function offerOf(component: Component): Offer {
  const { method, smoothing, unit, timeless, hash } = component
  const contribute: Offer['contribute'] = async (count, asked) => ({
    survivors: survivorsOf(component, count, asked),
    ...statementOf(component, asked),
    hash
  })
  return { method, smoothing, unit, timeless, contribute }
}
