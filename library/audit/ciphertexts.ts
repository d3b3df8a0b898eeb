/** Opens what the designer sent and what came back, a ciphertext at a time, with the run's key. */
import { setImmediate as breathe } from 'node:timers/promises'
import {
  keyPrimesOf,
  PUBLIC_KEY,
  RESULTS,
  SECRET_KEY,
  sharesFile,
  TABLE
} from '../../node/evidence/files.ts'
import { Designer } from '../../protocol/designer.ts'
import { recombine, toProbabilities } from '../../protocol/fixed-point.ts'
import { type Flaw, Inspector } from '../../protocol/inspection.ts'
import type { DesignerKey, RunPublicKey, Share, WireCiphertext } from '../../protocol/kinds.ts'
import {
  addsLock,
  hopPlans,
  type Plan,
  resultPositions,
  sentParts
} from '../../protocol/planning/plan.ts'
import { traffic } from '../../protocol/planning/traffic.ts'
import type { SecretRows } from '../../protocol/seal/seal-format.ts'
import type { Table } from '../../protocol/table-slots.ts'
import { unpacked } from '../../protocol/wire/bit-packing.ts'
import { type BoundedCurve, curveOfColumns } from '../../reliability/bound.ts'
import { AuditFailure } from './failure.ts'
import type { Reader } from './hashes.ts'

const FLAWS: Record<Flaw, string> = {
  values: "the table that was sent is not this design's",
  'unused slots': "the table is this design's, but other numbers were hidden in its unused slots",
  noise: "the table was sent with oversized noise, which can carry the manufacturers' numbers back"
}

function secretIn(read: Reader, plan: Plan): DesignerKey {
  const primes = keyPrimesOf(plan)
  const [wire] = read(SECRET_KEY)
  const rows = unpacked(wire, plan.degree, primes)
  const byPrime: SecretRows = new Map(
    primes.map((prime, row) => [prime, new Uint8Array(rows[row].slice().buffer)])
  )
  return byPrime as DesignerKey
}

export function checkKeys(read: Reader, plan: Plan): void {
  using inspector = new Inspector(plan, secretIn(read, plan))
  if (!inspector.secretKeyIsHonest())
    throw new AuditFailure('the secret key is dishonest: it is not one that survseal makes')
  const [publicKey] = read(PUBLIC_KEY)
  if (!inspector.publicKeyIsHonest(publicKey as RunPublicKey))
    throw new AuditFailure(
      'the public key is dishonest: it was not made from this secret key as survseal makes it, ' +
        "and may have exposed the manufacturers' numbers"
    )
}

export async function checkTable(
  read: Reader,
  plan: Plan,
  table: Table,
  onProgress: (fraction: number) => void
): Promise<void> {
  using inspector = new Inspector(plan, secretIn(read, plan))
  const [first] = hopPlans(plan)
  const { inputs } = traffic(first)
  using ciphertexts = read(TABLE)
  let done = 0
  for (const { position, part } of sentParts(first)) {
    const flaw = inspector.flawIn(table, position, part, nextIn<WireCiphertext>(ciphertexts))
    done++
    if (flaw !== undefined)
      throw new AuditFailure(`${FLAWS[flaw]} (first seen in ciphertext ${done} of ${inputs})`)
    onProgress(done / inputs)
    await breathe()
  }
}

export function decryptedCurve(
  read: Reader,
  plan: Plan,
  table: Table,
  times: readonly number[]
): BoundedCurve {
  const { shape, plainPrimes } = plan
  const hops = hopPlans(plan)
  using cleanup = new DisposableStack()
  const designer = cleanup.use(new Designer(plan, table, secretIn(read, plan)))
  const results = cleanup.use(read(RESULTS))
  const shares = hops.filter(addsLock).map((_, hop) => cleanup.use(read(sharesFile(hop))))
  const sums = plainPrimes.map((): number[] => [])
  for (const position of resultPositions(hops[0])) {
    const result = nextIn<WireCiphertext>(results)
    sums[position.residue].push(...designer.decrypt(position, result, shares.map(nextIn<Share>)))
  }
  return curveOfColumns(times, toProbabilities(shape, recombine(shape, plainPrimes, sums)))
}

/** The plan says how many there are, and the reader holds a file to that. */
const nextIn = <Piece extends WireCiphertext | Share>(records: ReturnType<Reader>): Piece =>
  (records.next().value ?? new Uint8Array()) as Piece
