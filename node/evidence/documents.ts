/** What the parties of a run sign. docs/specs/audits.md describes each. */
import * as z from 'zod'
import { MAX_MANUFACTURERS, MAX_PRIMES } from '../../protocol/planning/plan.ts'
import type { DeepReadonly } from '../../protocol/wire/messages.ts'
import { statement } from '../../protocol/wire/answers.ts'
import {
  hopPlan,
  type Invitation,
  layersInvitation,
  layersPlan,
  layout2
} from '../../protocol/wire/invitations.ts'
import { hex, label, peerId, signature } from '../../protocol/wire/fields.ts'
import { hasServices } from '../../reliability/service/service.ts'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'

export const FORMAT_VERSION = 2
const version = z.literal([1, FORMAT_VERSION])

/** Version 2 has what protocol 3 adds. Any other run keeps version 1, which earlier releases read. */
export const versionFor = (all: ReadonlyArray<{ terms: RunTerms; part: Part | null }>): 1 | 2 =>
  all.some(({ terms, part }) => needsProtocol3(terms) || part?.commitment) ? 2 : 1

export const needsProtocol3 = ({
  types,
  proofs,
  keyHolders
}: Pick<RunTerms, 'types' | 'proofs' | 'keyHolders'>): boolean =>
  hasServices(types) || proofs === true || keyHolders !== undefined

const sha256 = hex(32)
const date = z.iso.datetime({ precision: 3 })
const { run, types, times, unit, confidence, fingerprint, proofs } = layersInvitation.shape

/** The designer's word to one manufacturer, for one run. */
const runTerms = z.strictObject({
  run,
  date,
  designer: peerId,
  manufacturer: peerId,
  types,
  times,
  unit,
  precision: hopPlan.shape.precision,
  confidence: confidence.unwrap().nullable(),
  previous: peerId.nullable(),
  next: peerId.nullable(),
  fingerprint,
  /** Whether the designer says that it keeps evidence of the run. */
  evidence: z.boolean(),
  proofs,
  /** In layers: the other manufacturers, with whom this one shares the run's key. */
  keyHolders: z.array(peerId).max(LAYER_LIMITS.manufacturers).optional()
})
export type RunTerms = DeepReadonly<z.infer<typeof runTerms>>

/** A manufacturer's word on its part. The hashes are of all the keys and ciphertexts on a link. */
const part = z.strictObject({
  plan: sha256,
  methods: z.array(statement).min(1).max(LAYER_LIMITS.types),
  fromDesigner: sha256,
  toDesigner: sha256,
  fromPrevious: sha256.nullable(),
  toNext: sha256.nullable(),
  /** To its data, methods and weights, which only its proof opens. From protocol 3 on. */
  commitment: sha256.optional()
})
export type Part = DeepReadonly<z.infer<typeof part>>

/** The manufacturer signs `terms` and `part` together. */
const attestation = z.strictObject({ terms: runTerms, part, signature })
export type Attestation = DeepReadonly<z.infer<typeof attestation>>

export const receiptSchema = z.strictObject({
  version,
  terms: runTerms,
  designerSignature: signature,
  /** By the manufacturer's clock. */
  started: date,
  /** Null until it has done its part. */
  part: part.nullable(),
  /** The manufacturer's, on all the above. */
  signature
})
export type Receipt = DeepReadonly<z.infer<typeof receiptSchema>>

const amount = z.number().nonnegative()

const tablePlan = z.strictObject({
  degree: hopPlan.shape.degree,
  primes: z
    .array(z.string().regex(/^[1-9]\d{0,18}$/))
    .min(2)
    .max(MAX_PRIMES),
  plainPrimes: hopPlan.shape.plainPrimes,
  layout: layout2,
  axes: z.array(hopPlan.shape.axis).min(1).max(MAX_MANUFACTURERS),
  levels: z.array(hopPlan.shape.outLevel).min(1).max(MAX_MANUFACTURERS),
  repeated: z.boolean()
})

/** evidence.json, which lists the rest of the folder. */
export const manifestSchema = z.strictObject({
  version,
  survseal: label,
  simulated: z.boolean(),
  plan: z.union([tablePlan, layersPlan]),
  manufacturers: z
    .array(z.strictObject({ name: label, fingerprintKey: hex(32), attestation }))
    .min(1)
    .max(LAYER_LIMITS.manufacturers),
  /** What result.json says of the run, on the designer's word alone. */
  summary: z.strictObject({
    date,
    bytes: amount,
    seconds: amount,
    hops: z
      .array(z.strictObject({ from: label, to: label, bytes: amount, seconds: amount }))
      .max(LAYER_LIMITS.manufacturers + 1),
    clock: z.strictObject({ tickMs: amount, overruns: amount }).optional()
  }),
  files: z.record(label, sha256),
  /** The designer's, on all the above. */
  signature
})
export type Manifest = DeepReadonly<z.infer<typeof manifestSchema>>

export const documentText = (document: object): string => `${JSON.stringify(document, null, 2)}\n`

export function runTermsOf(
  {
    designer,
    manufacturer,
    fingerprint,
    date,
    evidence
  }: Pick<RunTerms, 'designer' | 'manufacturer' | 'fingerprint' | 'date' | 'evidence'>,
  { run, types, times, unit, plan, confidence, previous, next, proofs }: DeepReadonly<Invitation>
): RunTerms {
  return {
    run,
    date,
    designer,
    manufacturer,
    types,
    times,
    unit,
    precision: plan.precision,
    confidence: confidence ?? null,
    previous,
    next: next?.id ?? null,
    fingerprint,
    evidence,
    ...(proofs && { proofs }),
    ...('manufacturers' in plan && {
      keyHolders: plan.manufacturers.filter(id => id !== manufacturer)
    })
  }
}

/** The first manufacturer whose account does not join up with the one before it, or −1. */
export function firstDisagreement(attestations: readonly Attestation[]): number {
  return attestations.findIndex(
    ({ terms, part }, hop) =>
      part.fromPrevious !== (terms.previous === null ? null : attestations[hop - 1]?.part.toNext) ||
      (part.toNext === null) !== (terms.next === null)
  )
}
