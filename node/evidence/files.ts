/** The files of a run's evidence. Each but the manifest is what crossed the wire, or a key. */
import { addsLock, hopPlans, type Plan } from '../../protocol/planning/plan.ts'
import { SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { polynomialBytes, traffic } from '../../protocol/planning/traffic.ts'

export const MANIFEST = 'evidence.json'
export const SECRET_KEY = 'secret-key.bin'
export const PUBLIC_KEY = 'public-key.bin'
export const TABLE = 'table.bin'
export const RESULTS = 'results.bin'
export const sharesFile = (hop: number): string => `shares-${hop + 1}.bin`
/** Of a run in layers: the designer's seed, its layers' integers, and all that each manufacturer sent. */
export const SEED = 'seed.bin'
export const LAYERS = 'layers.bin'
export const receivedFile = (hop: number): string => `received-${hop + 1}.bin`

/** More bytes for the end of a file. A run that is tried again has another id. */
export interface EvidencePiece {
  readonly run: string
  readonly file: string
  readonly bytes: Uint8Array
}

/** Resolves once it can take more. */
export type EvidenceKeeper = (piece: EvidencePiece) => Promise<void>

export const keyPrimesOf = (plan: Plan): bigint[] => [...plan.primes, SPECIAL_PRIME]

/** Each file is `count` records of `each` bytes. */
export function evidenceFiles(plan: Plan): Map<string, { count: number; each: number }> {
  const hops = hopPlans(plan)
  const first = traffic(hops[0])
  const last = traffic(hops[hops.length - 1])
  const shares = { count: last.outputs, each: last.shareBytes }
  return new Map([
    [SECRET_KEY, { count: 1, each: polynomialBytes(plan.degree, keyPrimesOf(plan)) }],
    [PUBLIC_KEY, { count: 1, each: first.keyBytes }],
    [TABLE, { count: first.inputs, each: first.inputBytes }],
    [RESULTS, { count: last.outputs, each: last.outputBytes }],
    ...hops.filter(addsLock).map((_, hop) => [sharesFile(hop), shares] as const)
  ])
}

/** An estimate, where the sizes of the other files are exact. */
export const manifestBytes = (manufacturers: number, times: number): number =>
  manufacturers * (2500 + 25 * times)

export function evidenceBytes(plan: Plan, times: number): number {
  return evidenceFiles(plan)
    .values()
    .reduce((sum, { count, each }) => sum + count * each, manifestBytes(plan.axes.length, times))
}
