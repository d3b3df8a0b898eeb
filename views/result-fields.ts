/** The fields that `--json`, result.json and the library share. */
import type { TypeMethod } from '../node/job.ts'
import type { Protocol } from '../protocol/wire/fields.ts'
import type { Curve, Measure } from '../reliability/curve.ts'
import { type LifeMeasures, lifeMeasures } from '../reliability/life-measures.ts'
import type { GridReach } from '../reliability/reach.ts'
import type { Average } from '../reliability/service/average.ts'
import { type DiagnosticFields, diagnosticFields } from './diagnostic-fields.ts'
import { type Facts, messagesOf, type Outcome, shareableDiagnostics } from './outcome.ts'
import { curveUntil } from './shown-curve.ts'

const FORMAT_VERSION = 1

export interface ResultFields extends Curve, Partial<GridReach> {
  readonly measure: Measure
  readonly mode: Facts['mode']
  readonly average?: Average | null
  readonly lower?: Curve['survival']
  readonly errorBound: number
  readonly bytes: number
  readonly seconds: number
  readonly methods: readonly TypeMethod[]
  readonly protocol: Protocol
  readonly diagnostics: readonly DiagnosticFields[]
}

export function resultFields(outcome: Outcome): ResultFields {
  const { times, survival, failure, bound, supportedUntil, testedUntil } = outcome
  const { errorBound, bytes, seconds, methods, protocol, measure, average } = outcome
  // Under protocol 1 the reach is unknown, and null would say that no time is reached.
  const reach = protocol === 1 ? {} : { supportedUntil, testedUntil }
  const lower = bound === undefined ? {} : { lower: bound.survival }
  return {
    times,
    survival,
    failure,
    measure,
    mode: outcome.mode,
    ...(average !== undefined && { average }),
    ...lower,
    ...reach,
    errorBound,
    bytes,
    seconds,
    methods,
    protocol,
    diagnostics: shareableDiagnostics(outcome).map(diagnosticFields)
  }
}

export const shownLives = (facts: Facts): LifeMeasures =>
  lifeMeasures(curveUntil(facts, facts.supportedUntil), facts.errorBound)

/** All of result.json. */
export function resultRecord(outcome: Outcome): Record<string, unknown> {
  return {
    version: FORMAT_VERSION,
    survseal: outcome.version,
    title: outcome.title ?? null,
    date: outcome.date,
    run: outcome.run ?? null,
    evidence: outcome.hasEvidence === true,
    parties: outcome.parties,
    warnings: messagesOf(shareableDiagnostics(outcome), 'warning'),
    ...resultFields(outcome),
    unit: outcome.unit ?? null,
    mission: outcome.mission ?? null,
    confidence: outcome.confidence ?? null,
    hops: outcome.hops,
    life: outcome.measure === 'survival' ? shownLives(outcome) : null
  }
}
