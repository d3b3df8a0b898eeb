/** Repeats the designer's part of a run in layers, and holds it against what each manufacturer signed for. */
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { setImmediate as breathe } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { type LayersStudy, shapeOf } from '../../config/study.ts'
import { LAYERS, receivedFile, SEED } from '../../node/evidence/files.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import type { Seed } from '../../protocol/kinds.ts'
import { LayersDesigner } from '../../protocol/layers/designer.ts'
import {
  layersBytesByParty,
  type LayersPlan,
  layersPlanOf,
  phasesOf
} from '../../protocol/layers/plan.ts'
import {
  integersOf,
  largestShift,
  type Program,
  programOf,
  withIntegers
} from '../../protocol/layers/program.ts'
import { type Answering, leadPhases, replayManufacturer } from '../../protocol/layers/replay.ts'
import { chancesIn } from '../../protocol/layers/result.ts'
import type { Shape } from '../../protocol/planning/plan.ts'
import { RUN_SEED_BYTES } from '../../protocol/randomness.ts'
import { type BoundedCurve, curveOfColumns } from '../../reliability/bound.ts'
import { weightsOf } from '../../reliability/layered/weighing.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'
import { FILES_INTACT, type Inspection, IS_A_CURVE, SAFE_PARAMETERS } from './inspection.ts'
import type { Tally } from './tally.ts'
import { checkPlansSigned } from './terms.ts'
import { HashedFile, recordsIn } from './untrusted-file.ts'

/** Machines round the laws of own parts differently, by less than this share of the error bound in all. */
const ROUNDING_SHARE = 0.25
const OTHER_LAYERS = "the layers that were evaluated are not this design's"

export async function inspectLayers(
  tally: Tally,
  evidence: Evidence,
  study: LayersStudy,
  onProgress: (fraction: number) => void
): Promise<Inspection | undefined> {
  const plan = (await tally.check(SAFE_PARAMETERS, () => checkedPlan(evidence, study)))?.value
  if (plan === undefined) return undefined
  return {
    curve: await checkWhatWasSent(tally, evidence, study, plan, onProgress),
    replayOf:
      ({ terms }) =>
      (survivors, seed, { fromDesigner }) =>
        replayManufacturer(
          plan,
          terms.manufacturer,
          weightsOf(terms.types, survivors),
          seed,
          fromDesigner
        )
  }
}

function checkedPlan(evidence: Evidence, study: LayersStudy): LayersPlan {
  const { manifest, terms } = evidence
  const ids = manifest.manufacturers.map(({ attestation }) => attestation.terms.manufacturer)
  const plan = layersPlanOf({ ...shapeOf(study), layers: study.layers }, terms.run, ids)
  if (!isDeepStrictEqual(manifest.plan, plan))
    throw new AuditFailure("the run's width, rounds or seed are not those that this design gives")
  checkPlansSigned(evidence, () => plan)
  return plan
}

async function checkWhatWasSent(
  tally: Tally,
  evidence: Evidence,
  study: LayersStudy,
  plan: LayersPlan,
  onProgress: (fraction: number) => void
): Promise<BoundedCurve | undefined> {
  const shape = shapeOf(study)
  const program = await tally.check("the layers were this design's", () =>
    recordedProgram(evidence, study, plan)
  )
  const intact = await tally.check(FILES_INTACT, () => checkReceived(evidence, plan, shape))
  if (program === undefined || intact === undefined) return undefined
  const opened = await tally.check(
    "every manufacturer was sent the manufacturers' own keys, and in each round just what these layers give",
    async () => replayDesigner(evidence, plan, shape, program.value, onProgress)
  )
  if (opened === undefined) return undefined
  const curve = await tally.check(IS_A_CURVE, () =>
    curveOfColumns(study.columns.times, chancesIn(opened.value, errorBound(shape)))
  )
  return curve?.value
}

function wholeFile({ folder, manifest }: Evidence, file: string, bytes: number): Uint8Array {
  const [whole] = recordsIn(join(folder, file), { count: 1, each: bytes }, manifest.files[file])
  return whole
}

/** The replay needs the very integers of the run, so they are recorded, and must be near our own. */
function recordedProgram(evidence: Evidence, study: LayersStudy, plan: LayersPlan): Program {
  const program = programOf(study.diagram, plan.rounds, plan.columns)
  const own = integersOf(program)
  using file = new HashedFile(join(evidence.folder, LAYERS))
  const isAsSigned = file.finalHash() === evidence.manifest.files[LAYERS]
  if (isAsSigned && file.size !== own.byteLength) throw new AuditFailure(OTHER_LAYERS)
  const recorded = new Float64Array(wholeFile(evidence, LAYERS, own.byteLength).buffer)
  const asRun = withIntegers(program, recorded)
  const isNear =
    recorded.every(Number.isSafeInteger) &&
    largestShift(program, asRun) <= ROUNDING_SHARE * errorBound(shapeOf(study))
  if (!isNear) throw new AuditFailure(OTHER_LAYERS)
  return asRun
}

function checkReceived(evidence: Evidence, plan: LayersPlan, { counts }: Shape): void {
  const [, ...sizes] = layersBytesByParty(plan, counts)
  for (const [hop, size] of sizes.entries()) {
    using file = new HashedFile(join(evidence.folder, receivedFile(hop)))
    checkReturned(evidence, hop, file.size === size ? file.finalHash() : undefined)
  }
}

function checkReturned(
  { folder, manifest }: Evidence,
  hop: number,
  hash: string | undefined
): void {
  const { name, attestation } = manifest.manufacturers[hop]
  if (hash === attestation.part.toDesigner && hash === manifest.files[receivedFile(hop)]) return
  throw new AuditFailure(
    `${join(folder, receivedFile(hop))} is not what ${name} returned in this run`
  )
}

/** Gives what the last round of each batch opens. */
async function replayDesigner(
  evidence: Evidence,
  plan: LayersPlan,
  { counts }: Shape,
  program: Program,
  onProgress: (fraction: number) => void
): Promise<number[]> {
  const seed = wholeFile(evidence, SEED, RUN_SEED_BYTES) as Seed
  using cleanup = new DisposableStack()
  const designer = cleanup.use(new LayersDesigner(plan, counts, program, { seed }))
  const files = counts.map((_, hop) =>
    cleanup.use(new HashedFile(join(evidence.folder, receivedFile(hop))))
  )
  const answer: Answering = (hop, { writes }) => files[hop].read(writes)
  const sent = createHash('sha256')
  const phases = phasesOf(plan, []).length
  let done = 0
  for (const bytes of leadPhases(designer, plan, counts, answer)) {
    sent.update(bytes)
    onProgress(++done / phases)
    await breathe()
  }
  // A file is checked at every reading, as it could be swapped between two.
  files.forEach((file, hop) => checkReturned(evidence, hop, file.finalHash()))
  const due = sent.digest('hex')
  const misled = evidence.manifest.manufacturers.filter(
    ({ attestation }) => attestation.part.fromDesigner !== due
  )
  if (misled.length > 0)
    throw new AuditFailure(
      `what the designer sent to ${misled.map(({ name }) => name).join(', ')} is not what this design gives: ` +
        'it evaluated other layers, changed the joint key, or made a round up'
    )
  return designer.failure()
}
