/** What a run would cost, worked out without asking anyone. */
import { plural } from '../config/formats/wording.ts'
import { withIndependence } from '../config/study-layers.ts'
import { countedAxes, madeAxes, typeCountOf } from '../config/study-axes.ts'
import {
  type LayersStudy,
  type Mode,
  shapeOf,
  type Study,
  type TableStudy
} from '../config/study.ts'
import { evidenceBytes, manifestBytes } from '../node/evidence/files.ts'
import { routesOf } from '../node/job.ts'
import { errorBound } from '../protocol/fixed-point.ts'
import { CONTEXT_MS, predictLayers } from '../protocol/layers/cost.ts'
import {
  batchesOf,
  DEGREE,
  layersBytesByParty,
  PRIMES,
  sizesOf,
  SLOTS
} from '../protocol/layers/plan.ts'
import { cheaperOrder } from '../protocol/planning/chain-order.ts'
import { predict } from '../protocol/planning/cost.ts'
import { hopPlans } from '../protocol/planning/plan.ts'
import { planRun } from '../protocol/planning/planner.ts'
import { bitLength, product, SPECIAL_PRIME } from '../protocol/planning/primes.ts'
import { allReceivedBy, bytesByParty } from '../protocol/planning/traffic.ts'
import { weightCounts } from '../reliability/layered/weighing.ts'
import { rowCount } from '../reliability/signature.ts'

/** Summed over all parties. */
export interface RunCost {
  readonly bytes: number
  readonly workMs: number
}

export interface Forecast extends RunCost {
  readonly mode: Mode
  /** What the manufacturers are asked about. */
  readonly secret: {
    readonly components: number
    readonly types: number
    readonly times: number
    readonly isPadded: boolean
  }
  /** Of the table or the layers, in words. */
  readonly size: string
  /** In words for specialists. */
  readonly encryption: string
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

/** What depends on the mode. */
interface Prediction extends Pick<
  Forecast,
  'size' | 'encryption' | 'setupMs' | 'evidenceBytes' | 'cheaper'
> {
  /** For other counts of the manufacturers' types too. */
  readonly costOf: (made: Study['made']) => RunCost
  /** The designer's, and then each manufacturer's. */
  readonly sent: readonly number[]
  /** By each manufacturer. */
  readonly received: readonly number[]
}

export function forecastRun(study: Study): Forecast {
  const { chain, made, columns, mode } = study
  const { costOf, sent, received, ...predicted } =
    study.mode === 'table' ? tablePrediction(study) : layersPrediction(study)
  const counts = made.flat().map(({ count }) => count)
  const names = chain.manufacturers.map(({ name }) => name)
  const routes = routesOf({ parties: ['designer', ...names, 'designer'], mode })
  const isPadded = chain.pad.size > 0
  return {
    ...predicted,
    ...costOf(made),
    mode,
    secret: {
      components: counts.reduce((sum, count) => sum + count),
      types: new Set(made.flat().map(({ name }) => name)).size,
      times: columns.times.length,
      isPadded
    },
    precision: chain.precision,
    errorBound: errorBound(shapeOf(study)),
    proofs: chain.proofs ? names.map((name, hop) => ({ name, bytes: received[hop] })) : undefined,
    unpadded: isPadded ? costOf(unpadded(study)) : undefined,
    hops: routes.map((route, hop) => ({ ...route, bytes: sent[hop] }))
  }
}

function unpadded({ chain, design }: Study): Study['made'] {
  const bare = { ...chain, pad: new Map<string, never>() }
  return madeAxes(bare, withIndependence(bare, countedAxes(bare, design))).map(axes =>
    axes.map(typeCountOf)
  )
}

function tablePrediction(study: TableStudy): Prediction {
  const shape = shapeOf(study)
  const plan = planRun(shape)
  const cheaper = cheaperOrder(plan)
  const modulusBits = bitLength(product(plan.primes) * SPECIAL_PRIME)
  return {
    size: plural(rowCount(shape.counts.flat()), 'row'),
    encryption: `BFV, degree ${plan.degree}, a ${modulusBits}-bit modulus, ${plan.plainPrimes.length} residues`,
    setupMs: predict(plan).contextMs,
    evidenceBytes: evidenceBytes(plan, study.columns.times.length),
    cheaper: cheaper && {
      ...predict(cheaper.plan),
      order: cheaper.order.map(hop => study.chain.manufacturers[hop].name)
    },
    costOf: made => {
      const counts = made.map(axes => axes.map(({ count }) => count))
      const { bytes, workMs } = predict(planRun({ ...shape, counts }))
      return { bytes, workMs }
    },
    sent: bytesByParty(plan),
    received: hopPlans(plan).map(allReceivedBy)
  }
}

function layersPrediction(study: LayersStudy): Prediction {
  const { diagram, layers, made, columns } = study
  const shape = shapeOf(study)
  const sizes = sizesOf(shape, layers)
  const sent = layersBytesByParty(sizes, shape.counts)
  const [asked, ...returned] = sent
  const values = diagram.layers.flatMap(({ entries }) => entries.map(({ values }) => values.length))
  const integers = values.reduce((sum, length) => sum + (length === 1 ? 1 : SLOTS), 0)
  const ofDesigner =
    8 * batchesOf(sizes) * integers + manifestBytes(made.length, columns.times.length)
  return {
    size: `${layers.rounds} rounds of width ${layers.width}`,
    encryption: `CKKS, degree ${DEGREE}, a ${bitLength(product(PRIMES))}-bit modulus`,
    setupMs: CONTEXT_MS * (made.length + 1),
    evidenceBytes: returned.reduce((sum, bytes) => sum + bytes, ofDesigner),
    costOf: types => predictLayers(sizes, types.map(weightCounts), diagram.layers),
    sent,
    received: made.map(() => asked / made.length)
  }
}
