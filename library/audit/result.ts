/** Whether a result.json says what the evidence gives. */
import { isDeepStrictEqual } from 'node:util'
import { someOf } from '../../config/formats/wording.ts'
import type { Study } from '../../config/study.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import type { Plan } from '../../protocol/planning/plan.ts'
import type { BoundedCurve } from '../../reliability/bound.ts'
import { cautionsOf } from '../cautions.ts'
import { outcomeOf } from '../outcome-of.ts'
import type { Outcome } from '../outcome.ts'
import { resultFields, resultRecord } from '../result-fields.ts'
import { VERSION } from '../version.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { jsonIn } from './untrusted-file.ts'

const FROM_THE_CHAIN = ['title', 'mission']

/** What the designer's own command would have made of this curve. */
export async function trueOutcome(
  evidence: Evidence,
  study: Study,
  plan: Plan,
  curve: BoundedCurve
): Promise<Outcome> {
  const { manifest, terms, methods } = evidence
  const parties = [
    { name: 'designer', id: terms.designer },
    ...manifest.manufacturers.map(({ name, attestation }) => ({
      name,
      id: attestation.terms.manufacturer
    }))
  ]
  const result = {
    ...curve,
    ...manifest.summary,
    errorBound: errorBound(plan.shape),
    methods: methods.flat(),
    protocol: 2 as const,
    run: terms.run,
    parties: parties.map(party => ({ ...party, protocol: 2 as const })),
    hasEvidence: true
  }
  return outcomeOf(study, result, [])
}

/** A simulation's warnings draw on every party's data, and another version words them otherwise. */
export const canRepeatWarnings = ({ manifest }: Evidence): boolean =>
  !manifest.simulated && manifest.survseal === VERSION

function keepsCautions(warnings: unknown, { manifest }: Evidence, outcome: Outcome): boolean {
  if (manifest.survseal !== VERSION) return true
  return Array.isArray(warnings) && cautionsOf(outcome).every(text => warnings.includes(text))
}

/** What --json printed is taken too. It has no "version". */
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
  if (!canRepeatWarnings(evidence) && keepsCautions(given.warnings, evidence, outcome))
    fields.delete('warnings')
  const edited = [...fields].filter(
    field => !isDeepStrictEqual(comparable(given, field), comparable(truth, field))
  )
  if (edited.length === 0) return
  const ofChain = edited.some(field => FROM_THE_CHAIN.includes(field))
  const or = ofChain ? ", unless the chain file's title or mission has changed since" : ''
  throw new AuditFailure(`${file} is not the true result${or}: it differs in ${someOf(edited, 8)}`)
}

/** The order of a manufacturer's types is the chain file's, and says nothing. */
function comparable(result: Record<string, unknown>, field: string): unknown {
  const value = result[field]
  return field === 'methods' && Array.isArray(value) ? [value.length, new Set(value)] : value
}
