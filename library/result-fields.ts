/** The fields that `--json`, result.json and the library share. */
import type { TypeMethod } from '../node/job.ts'
import type { Protocol } from '../protocol/wire/messages.ts'
import type { Curve } from '../reliability/curve.ts'
import { type LifeMeasures, lifeMeasures } from '../reliability/life-measures.ts'
import type { GridReach } from '../reliability/reach.ts'
import { type Facts, type Outcome, warningsOf } from './outcome.ts'
import { curveUntil } from './shown-curve.ts'
import { VERSION } from './version.ts'

const FORMAT_VERSION = 1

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

export const shownLives = (facts: Facts): LifeMeasures =>
  lifeMeasures(curveUntil(facts, facts.supportedUntil), facts.errorBound)

/** All of result.json. */
export function resultRecord(outcome: Outcome): Record<string, unknown> {
  return {
    version: FORMAT_VERSION,
    survseal: VERSION,
    title: outcome.title ?? null,
    date: outcome.date,
    run: outcome.run ?? null,
    evidence: outcome.hasEvidence === true,
    parties: outcome.parties,
    warnings: warningsOf(outcome),
    ...resultFields(outcome),
    unit: outcome.unit ?? null,
    mission: outcome.mission ?? null,
    confidence: outcome.confidence ?? null,
    hops: outcome.hops,
    life: shownLives(outcome)
  }
}
