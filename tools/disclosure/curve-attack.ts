/**
 * What a coalition gets from the curve alone. With its own weights in place, it scales the
 * outsiders' true hazards by the one factor that explains the curve at each time.
 */
import { toWeights } from '../../protocol/fixed-point.ts'
import { scaleOf } from '../../protocol/planning/scale.ts'
import { jointCounts } from '../../reliability/component.ts'
import { betaBinomial } from '../../reliability/inference/thinning.ts'
import { BRAKING_DISTRIBUTIONS } from '../example-data/braking-lifetimes.ts'
import { type DesignerView, type Holdings, UNITS, type Weights } from './recording.ts'
import { cumulativeHazard } from './view.ts'

const HALVINGS = 30
const LOG_FACTOR_RANGE = 12

export function attackCurve(designer: DesignerView, pooled: readonly Holdings[]): Weights[] {
  const { plan, signature, times, integers } = designer
  const { precision } = plan.shape
  const byTime = times.map((time, at) => {
    const ownNoise = pooled.reduce((sum, { noise }) => sum + (noise?.at(at) ?? 0n), 0n)
    const survival = Number(integers[at] - ownNoise) / Number(scaleOf(plan.shape).one)
    const distributionsAt = (logFactor: number): Float64Array[] =>
      pooled.map(({ weights }, type) => {
        if (weights !== undefined) return weights[at].map(weight => weight / 10 ** precision)
        const hazard = cumulativeHazard(BRAKING_DISTRIBUTIONS[signature.types[type]], time)
        const alive = UNITS * Math.exp(-hazard * Math.exp(logFactor))
        return betaBinomial(signature.counts[type], 1 + alive, 1 + UNITS - alive)
      })
    let [low, high] = [-LOG_FACTOR_RANGE, LOG_FACTOR_RANGE]
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (low + high) / 2
      const types = distributionsAt(middle).map(distribution => [distribution])
      const rows = jointCounts(types, 0)
      const explained = rows.reduce((sum, chance, row) => sum + chance * signature.working[row], 0)
      if (explained > survival) low = middle
      else high = middle
    }
    return distributionsAt(low).map(distribution => toWeights(distribution, precision))
  })
  return pooled.map((_, type) => byTime.map(weights => weights[type]))
}
