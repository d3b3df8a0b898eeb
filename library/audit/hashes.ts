/** Whether the files are those that the designer listed, and that the manufacturers signed for. */
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { evidenceFiles, PUBLIC_KEY, RESULTS, sharesFile, TABLE } from '../../node/evidence/files.ts'
import { splitResult } from '../../protocol/challenge.ts'
import type { WireCiphertext } from '../../protocol/kinds.ts'
import { addsLock, hopPlans, type Plan } from '../../protocol/planning/plan.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { recordsIn } from './untrusted-file.ts'

export type Reader = (file: string) => Generator<Uint8Array, undefined>

export function readerOf({ folder, manifest }: Evidence, plan: Plan): Reader {
  const files = evidenceFiles(plan)
  return file =>
    recordsIn(join(folder, file), files.get(file) ?? { count: 0, each: 0 }, manifest.files[file])
}

function hashOf(...streams: Iterable<Uint8Array>[]): string {
  const hash = createHash('sha256')
  for (const stream of streams) for (const bytes of stream) hash.update(bytes)
  return hash.digest('hex')
}

export function checkHashes(evidence: Evidence, plan: Plan): void {
  const { folder, manifest } = evidence
  const read = readerOf(evidence, plan)
  // Reading a file to its end checks it.
  for (const file of evidenceFiles(plan).keys()) read(file).forEach(() => {})
  const hops = hopPlans(plan)
  const last = hops[hops.length - 1]
  manifest.manufacturers.forEach(({ name, attestation: { part } }, hop) => {
    const isLocker = addsLock(hops[hop])
    const returned = isLocker ? sharesFile(hop) : RESULTS
    if (manifest.files[returned] !== part.toDesigner)
      throw new AuditFailure(`${join(folder, returned)} is not what ${name} returned in this run`)
    const supplies = hop === 0 ? [read(PUBLIC_KEY), read(TABLE)] : []
    const challenges = isLocker
      ? read(RESULTS).map(result => splitResult(last, result as WireCiphertext).challenge)
      : []
    if (hashOf(...supplies, challenges) !== part.fromDesigner)
      throw new AuditFailure(
        `what the evidence says was sent to ${name} is not what it received in this run`
      )
  })
}
