/** What a run would cost, worked out without asking anyone. */
import { countedAxes, madeAxes } from '../config/study-axes.ts'
import type { Study } from '../config/study.ts'
import { evidenceBytes } from '../node/evidence/files.ts'
import { shapeOf } from '../node/job.ts'
import { errorBound } from '../protocol/fixed-point.ts'
import { cheaperOrder } from '../protocol/planning/chain-order.ts'
import { predict } from '../protocol/planning/cost.ts'
import { planRun } from '../protocol/planning/planner.ts'
import { bitLength, product, SPECIAL_PRIME } from '../protocol/planning/primes.ts'
import { hopPlans } from '../protocol/planning/plan.ts'
import { allReceivedBy, bytesByParty } from '../protocol/planning/traffic.ts'
import { rowCount } from '../reliability/signature.ts'

/** Summed over all parties. */
export interface RunCost {
  readonly bytes: number
  readonly workMs: number
}

export interface Forecast extends RunCost {
  readonly table: {
    readonly components: number
    readonly types: number
    readonly rows: number
    readonly times: number
    readonly isPadded: boolean
  }
  readonly encryption: {
    readonly degree: number
    readonly modulusBits: number
    readonly residues: number
  }
  readonly precision: number
  readonly errorBound: number
  /** The further work of a first run, in which the nodes prepare their encryption. */
  readonly setupMs: number
  readonly evidenceBytes: number
  /** With `proofs`: what each manufacturer's takes of its disk, but for its data. */
  readonly proofs?: ReadonlyArray<{ readonly name: string; readonly bytes: number }>
  /** With padding: the cost without it. */
  readonly unpadded?: RunCost
  readonly hops: readonly { readonly from: string; readonly to: string; readonly bytes: number }[]
  /** The manufacturers' names in a much cheaper order, if there is one. */
  readonly cheaper?: RunCost & { readonly order: readonly string[] }
}

export function forecastRun(study: Study): Forecast {
  const { chain, made, columns } = study
  const plan = planRun(shapeOf(study))
  const { bytes, workMs, contextMs } = predict(plan)
  const counts = made.flat().map(({ count }) => count)
  const names = chain.manufacturers.map(({ name }) => name)
  const parties = ['designer', ...names, 'designer']
  const cheaper = cheaperOrder(plan)
  return {
    bytes,
    workMs,
    table: {
      components: counts.reduce((sum, count) => sum + count),
      types: counts.length,
      rows: rowCount(counts),
      times: columns.times.length,
      isPadded: chain.pad.size > 0
    },
    encryption: {
      degree: plan.degree,
      modulusBits: bitLength(product(plan.primes) * SPECIAL_PRIME),
      residues: plan.plainPrimes.length
    },
    precision: chain.precision,
    errorBound: errorBound(plan.shape),
    setupMs: contextMs,
    evidenceBytes: evidenceBytes(plan, columns.times.length),
    proofs: chain.proofs
      ? hopPlans(plan).map((hop, at) => ({ name: names[at], bytes: allReceivedBy(hop) }))
      : undefined,
    unpadded: chain.pad.size > 0 ? unpaddedCost(study) : undefined,
    hops: bytesByParty(plan).map((sent, hop) => ({
      from: parties[hop],
      to: parties[hop + 1],
      bytes: sent
    })),
    cheaper: cheaper && { ...predict(cheaper.plan), order: cheaper.order.map(hop => names[hop]) }
  }
}

function unpaddedCost(study: Study): RunCost {
  const chain = { ...study.chain, pad: new Map<string, never>() }
  const made = madeAxes(chain, countedAxes(chain, study.design))
  const counts = made.map(axes => axes.map(({ count }) => count))
  const { bytes, workMs } = predict(planRun({ ...shapeOf(study), counts }))
  return { bytes, workMs }
}
