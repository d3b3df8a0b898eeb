/** One real run of the braking system on simulated tests, with every party's secrets kept. */
import { DEFAULT_SMOOTHING } from '../../config/components/component-entry.ts'
import { shapeOf, type TableStudy } from '../../config/study.ts'
import { toWeights } from '../../protocol/fixed-point.ts'
import type {
  DesignerKey,
  LockKey,
  SecretKey,
  Seed,
  Share,
  WireCiphertext
} from '../../protocol/kinds.ts'
import { blockCount, ciphertextsPerBlock, indexOnAxis } from '../../protocol/planning/layout.ts'
import { addsLock, type Plan } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import type { Signature } from '../../reliability/signature.ts'
import { LocalRun } from '../steps.ts'
import { Experiment } from './experiment.ts'
import { bareShare, minus, openResult, openTable, type Slots } from './openings.ts'

export const UNITS = 100
const SEED = 101

/** By time, a manufacturer's weight for each number of working components. */
export type Weights = readonly Float64Array[]

/** What the designer has by itself. */
export interface DesignerView {
  readonly plan: Plan
  readonly signature: Signature
  readonly times: readonly number[]
  readonly key: DesignerKey
  readonly results: readonly WireCiphertext[]
  readonly shares: readonly (readonly Share[])[]
  /** The curve as decrypted. */
  readonly integers: readonly bigint[]
}

/** What one manufacturer can bring to a coalition. */
export interface Holdings {
  readonly weights?: Weights
  /** The table that it received, by residue. */
  readonly table?: readonly WireCiphertext[]
  readonly lock?: LockKey
  readonly masks?: Slots
  readonly noise?: readonly bigint[]
}

export interface Recording {
  readonly designer: DesignerView
  readonly manufacturers: readonly (Holdings & { readonly weights: Weights; readonly seed: Seed })[]
}

const copyOf = <Key extends SecretKey>(key: Key): Key => structuredClone(key)

/** At every second time, so that the whole table fits one ciphertext. */
export function recordRun(study: TableStudy, protocol: 1 | 2): Recording {
  const [signature] = study.table.signatures
  const times = study.chain.times.filter((_, index) => index % 2 === 1)
  const plan = planRun({ ...shapeOf(study, protocol), timeCount: times.length })
  if (blockCount(plan.layout) * ciphertextsPerBlock(plan.axes) > 1)
    throw new Error('the coalition study needs a plan that packs every axis')
  const { models } = new Experiment(study, UNITS, DEFAULT_SMOOTHING, SEED)
  const survivors = models.map((model, type) => model.survivorCounts(signature.counts[type], times))
  const weights = survivors.map(type => type.map(row => toWeights(row, plan.shape.precision)))

  const types = survivors.map(type => [type])
  using run = new LocalRun(plan, { signature: signature.working, inHouse: [] }, types)
  const locks = run.hops
    .filter(addsLock)
    .map((_, hop) => copyOf(run.manufacturers[hop].lockSecret()))
  const tables = [[...run.encrypt()]]
  for (const hop of run.hops.keys()) tables.push([...run.multiply(hop, tables[hop])])
  const results = tables[run.hops.length]
  const shares = run.unlock(results)
  const integers = run.decrypt(results, shares)
  const key = copyOf(run.designer.secretKey())
  const designer = { plan, signature, times, key, results, shares, integers }

  const last = run.hops.length - 1
  const masks = masksDrawn(designer, locks, tables[last], weights[last])
  const manufacturers = run.secrets.map(({ noise, seed }, hop) => ({
    seed,
    weights: weights[hop],
    table: tables[hop],
    lock: locks.at(hop),
    masks: masks.get(hop),
    noise
  }))
  return { designer, manufacturers }
}

/** By hop. A manufacturer keeps no copy of its masks, so they are worked out with all the keys. */
function masksDrawn(
  { plan, key, results, shares }: DesignerView,
  locks: readonly LockKey[],
  lastTable: readonly WireCiphertext[],
  lastWeights: Weights
): Map<number, Slots> {
  const last = plan.axes.length - 1
  const { packedRows } = plan.layout
  const bare = results.map(result => locks.map(lock => bareShare(plan, result, lock)))
  const withLastMasks = openResult(plan, results, bare, key)
  const masks = new Map<number, Slots>()
  for (const hop of locks.keys()) {
    const oneMasked = bare.map((ofResult, residue) => ofResult.with(hop, shares[residue][hop]))
    masks.set(hop, minus(plan, openResult(plan, results, oneMasked, key), withLastMasks))
  }
  const [incoming] = openTable(plan, last, lastTable, key, locks).slice(-1)
  const products = plan.plainPrimes.map((prime, residue) =>
    incoming[residue].map((value, slot) => {
      const index = indexOnAxis(plan.axes[last], 0, slot % packedRows)
      const weight = lastWeights[Math.floor(slot / packedRows)][index]
      return Number((BigInt(value) * BigInt(weight)) % BigInt(prime))
    })
  )
  return masks.set(last, minus(plan, withLastMasks, products))
}
