/** The fields that `--json`, result.json and the library share. */
import type { TypeMethod } from '../node/job.ts'
import type { Protocol } from '../protocol/wire/messages.ts'
import type { Curve } from '../reliability/curve.ts'
import type { GridReach } from '../reliability/reach.ts'
import type { Outcome } from './outcome.ts'

export interface ResultFields extends Curve, Partial<GridReach> {
  readonly lower?: Curve['survival']
  readonly errorBound: number
  readonly bytes: number
  readonly seconds: number
  readonly methods: readonly TypeMethod[]
  readonly protocol: Protocol
}

export function resultFields(outcome: Outcome): ResultFields {
  const { times, survival, failure, bound, supportedUntil, testedUntil } = outcome
  const { errorBound, bytes, seconds, methods, protocol } = outcome
  // Under protocol 1 the reach is unknown, and null would say that no time is reached.
  const reach = protocol === 1 ? {} : { supportedUntil, testedUntil }
  const lower = bound === undefined ? {} : { lower: bound.survival }
  return {
    times,
    survival,
    failure,
    ...lower,
    ...reach,
    errorBound,
    bytes,
    seconds,
    methods,
    protocol
  }
}
