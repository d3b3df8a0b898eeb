/** Whether a result.json says what the evidence gives. */
import { isDeepStrictEqual } from 'node:util'
import { someOf } from '../../config/formats/wording.ts'
import { protocolOf, shapeOf, type Study } from '../../config/study.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import { needsProtocol3 } from '../../node/evidence/documents.ts'
import type { BoundedCurve } from '../../reliability/bound.ts'
import { diagnosticFields } from '../../views/diagnostic-fields.ts'
import { resultDiagnostics } from '../result-diagnostics.ts'
import { outcomeOf } from '../outcome-of.ts'
import { messagesOf, type Outcome } from '../../views/outcome.ts'
import { resultFields, resultRecord } from '../../views/result-fields.ts'
import { VERSION } from '../../node/version.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { jsonIn } from './untrusted-file.ts'

const FROM_THE_CHAIN = ['title', 'mission', 'average']
const FIRST_VERSION = '0.1.0'
/** The releases with that version number wrote none of these. */
const LATER_FIELDS = ['diagnostics', 'measure', 'mode']

/** What the designer's own command would have made of this curve. */
export async function trueOutcome(
  evidence: Evidence,
  study: Study,
  curve: BoundedCurve
): Promise<Outcome> {
  const { manifest, terms, methods } = evidence
  const protocol = protocolOf(study)
  const parties = [
    { name: 'designer', id: terms.designer, protocol },
    ...manifest.manufacturers.map(({ name, attestation }) => ({
      name,
      id: attestation.terms.manufacturer,
      protocol: needsProtocol3(attestation.terms) ? (3 as const) : (2 as const)
    }))
  ]
  const result = {
    ...curve,
    ...manifest.summary,
    errorBound: errorBound(shapeOf(study)),
    methods: methods.flat(),
    protocol,
    run: terms.run,
    parties,
    hasEvidence: true,
    ...(manifest.simulated && { clock: undefined })
  }
  return outcomeOf(study, result, [])
}

/** A simulation's warnings draw on every party's data, and another version words them otherwise. */
export const canRepeatWarnings = ({ manifest }: Evidence): boolean =>
  !manifest.simulated && manifest.survseal === VERSION

/**
 * The fields of warnings that need not equal ours. Another version may word them otherwise.
 * A simulation may have more than we do, but must have all that the evidence and the design give.
 */
function excusedFields(
  given: Record<string, unknown>,
  evidence: Evidence,
  outcome: Outcome
): string[] {
  if (canRepeatWarnings(evidence)) return []
  if (evidence.manifest.survseal !== VERSION) return ['warnings', 'diagnostics']
  const certain = [...outcome.redactedDesignWarnings, ...resultDiagnostics(outcome)]
  const required = {
    warnings: messagesOf(certain, 'warning'),
    diagnostics: certain.map(diagnosticFields)
  }
  return Object.entries(required)
    .filter(([field, items]) => includesAll(given[field], items))
    .map(([field]) => field)
}

function includesAll(list: unknown, items: readonly unknown[]): boolean {
  if (!Array.isArray(list)) return false
  return items.every(item => list.some(listed => isDeepStrictEqual(listed, item)))
}

/** Also takes what --json printed, which has no "version". */
export function checkResult(file: string, evidence: Evidence, outcome: Outcome): void {
  const given = Object(jsonIn(file)) as Record<string, unknown>
  if (!('survival' in given)) throw new AuditFailure(`${file} is not a result of survseal's`)
  const record = { ...resultRecord(outcome), survseal: evidence.manifest.survseal }
  const truth = JSON.parse(
    JSON.stringify('version' in given ? record : resultFields(outcome))
  ) as typeof given
  if ('run' in given && given.run !== truth.run && 'run' in truth)
    throw new AuditFailure(
      `${file} is not the result of this run: it has another run's id, or none`
    )
  const fields = new Set([...Object.keys(truth), ...Object.keys(given)])
  if (evidence.manifest.survseal === FIRST_VERSION)
    for (const field of LATER_FIELDS) if (!(field in given)) fields.delete(field)
  for (const field of excusedFields(given, evidence, outcome)) fields.delete(field)
  const edited = [...fields].filter(
    field => !isDeepStrictEqual(comparable(given, field), comparable(truth, field))
  )
  if (edited.length === 0) return
  const ofChain = edited.some(field => FROM_THE_CHAIN.includes(field))
  const or = ofChain ? ", unless the chain file's title, mission or average has changed since" : ''
  throw new AuditFailure(`${file} is not the true result${or}: it differs in ${someOf(edited, 8)}`)
}

/** The order of a manufacturer's types is the chain file's, and says nothing. */
function comparable(result: Record<string, unknown>, field: string): unknown {
  const value = result[field]
  return field === 'methods' && Array.isArray(value) ? [value.length, new Set(value)] : value
}
