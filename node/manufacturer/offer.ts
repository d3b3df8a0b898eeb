import { hash as sha256 } from 'node:crypto'
import type { Component } from '../../config/components/component.ts'
import {
  type Request,
  type Stated,
  statementOf,
  survivorsOf
} from '../../config/components/contribution.ts'
import type { Method } from '../../protocol/wire/answers.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'

export interface Contribution extends Stated {
  readonly survivors: SurvivorCounts
  /** Of its data, and as secret as they are. */
  readonly hash: Uint8Array
  /** SHA-256 of its data as read, and those data themselves if they are wanted for a proof. */
  readonly asReadHash: string
  readonly asRead?: string
  /** For the owner alone. */
  readonly warnings: readonly Diagnostic[]
}

/** A type that a node offers to designers. Its model may live in another thread. */
export interface Offer extends Method {
  readonly unit?: string
  /** Whether it takes times in any unit. */
  readonly timeless?: boolean
  /** The times are in `unit`. */
  readonly contribute: (
    count: number,
    asked: Request,
    isForProof?: boolean
  ) => Promise<Contribution>
}

export function offerOf(component: Component): Offer {
  const { method, smoothing, unit, timeless, hash } = component
  let asReadHash: string | undefined
  const contribute: Offer['contribute'] = async (count, asked, isForProof) => ({
    survivors: survivorsOf(component, count, asked),
    ...statementOf(component, asked),
    hash,
    asReadHash: (asReadHash ??= sha256('sha256', component.asRead())),
    asRead: isForProof ? component.asRead() : undefined
  })
  return { method, smoothing, unit, timeless, contribute }
}
