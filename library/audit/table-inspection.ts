/** Holds what was sent in a run with a table against the design's own table. */
import { shapeOf, type TableStudy } from '../../config/study.ts'
import { tableToEncrypt } from '../../node/job.ts'
import type { Signer } from '../../protocol/kinds.ts'
import { isSoundChain } from '../../protocol/planning/chain-check.ts'
import { hopPlan, MAX_RUN_BYTES, type Plan } from '../../protocol/planning/plan.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { replayStep } from '../../protocol/replay.ts'
import type { BoundedCurve } from '../../reliability/bound.ts'
import { checkKeys, checkTable, decryptedCurve } from './ciphertexts.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { checkHashes, readerOf } from './hashes.ts'
import { FILES_INTACT, type Inspection, IS_A_CURVE, SAFE_PARAMETERS } from './inspection.ts'
import type { Tally } from './tally.ts'
import { checkPlansSigned } from './terms.ts'

export async function inspectTable(
  tally: Tally,
  evidence: Evidence,
  study: TableStudy,
  onProgress: (fraction: number) => void
): Promise<Inspection | undefined> {
  const plan = (await tally.check(SAFE_PARAMETERS, () => checkedPlan(evidence, study)))?.value
  if (plan === undefined) return undefined
  return {
    curve: await checkWhatWasSent(tally, evidence, study, plan, onProgress),
    replayOf:
      ({ hop, proof }) =>
      (weights, seed, received) =>
        replayStep(hopPlan(plan, hop), weights, seed, {
          ...received,
          signer: proof.signer as Signer | null,
          signatures: proof.signatures
        })
  }
}

/** The plan need not be the one that today's planner would make, only a safe one. */
function checkedPlan(evidence: Evidence, study: TableStudy): Plan {
  const { plan: listed } = evidence.manifest
  const plan = 'primes' in listed && {
    ...listed,
    primes: listed.primes.map(BigInt),
    shape: shapeOf(study)
  }
  if (
    !plan ||
    !isSoundChain(plan) ||
    bytesByParty(plan).reduce((sum, bytes) => sum + bytes) > MAX_RUN_BYTES
  )
    throw new AuditFailure(
      "the encryption parameters do not fit this design, or would not have hidden the manufacturers' numbers"
    )
  checkPlansSigned(evidence, hop => hopPlan(plan, hop))
  return plan
}

async function checkWhatWasSent(
  tally: Tally,
  evidence: Evidence,
  study: TableStudy,
  plan: Plan,
  onProgress: (fraction: number) => void
): Promise<BoundedCurve | undefined> {
  const read = readerOf(evidence, plan)
  const table = tableToEncrypt(study.table)
  const isSound =
    (await tally.check(FILES_INTACT, () => checkHashes(evidence, plan))) &&
    (await tally.check("the designer's keys were honest", () => checkKeys(read, plan)))
  if (!isSound) return undefined
  await tally.check(
    "the table was this design's in every slot, with no more than the usual noise",
    async () => checkTable(read, plan, table, onProgress)
  )
  const curve = await tally.check(IS_A_CURVE, () =>
    decryptedCurve(read, plan, table, study.columns.times)
  )
  return curve?.value
}
