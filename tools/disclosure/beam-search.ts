/** Looks along the time grid for the falling whole counts that best explain each value of the curve. */
import { toFixedPoint, toWeights } from '../../protocol/fixed-point.ts'
import { betaBinomial } from '../../reliability/inference/thinning.ts'
import { type Counts, cumulativeHazard, type View } from './view.ts'

/** A step is tried if its prior probability is within e^-this of the likeliest's. */
const STEP_RANGE = 15

interface Path {
  readonly counts: readonly number[]
  /** Minus the log of its posterior probability. */
  readonly cost: number
  readonly before?: Path
}

/** For each number of failures among `alive` units, its cost and how far that is above the least. */
function stepsFrom(
  alive: number,
  hazard: number
): { failed: number; cost: number; excess: number }[] {
  const costs = [alive * hazard]
  for (let failed = 1; failed <= alive; failed++)
    costs.push(costs[failed - 1] - Math.log(((alive - failed + 1) / failed) * Math.expm1(hazard)))
  const least = Math.min(...costs)
  return costs
    .map((cost, failed) => ({ failed, cost, excess: cost - least }))
    .filter(step => step.excess < STEP_RANGE)
}

/**
 * `tolerance` is how far, beyond step 9's noise, a value may lie from what the counts give.
 * `contribution` is that of `count` components when `alive` tested units are left.
 */
export function beamSearch(
  view: View,
  width: number,
  tolerance: number,
  contribution = (count: number, alive: number): Float64Array =>
    betaBinomial(count, 1 + alive, 1 + view.units - alive)
): Counts {
  const { signature, times, precision, units, distributions } = view
  const unit = 10 ** -precision
  // With the protocol's own rounding, so that true counts explain a value exactly.
  const table = signature.working.map(value => toFixedPoint(value, precision) * unit)
  const weightsOf = (count: number, alive: number): Float64Array => {
    const probabilities = contribution(count, alive)
    return toWeights(probabilities, precision).map(weight => weight * unit)
  }
  const weights = signature.counts.map(count =>
    Array.from({ length: units + 1 }, (_, alive) => weightsOf(count, alive))
  )
  const remaining = [table]
  for (const count of signature.counts)
    remaining.push(new Float64Array(remaining[remaining.length - 1].length / (count + 1)))

  let beam: Path[] = [{ counts: distributions.map(() => units), cost: 0 }]
  times.forEach((time, at) => {
    const steps = distributions.map(truth => {
      const hazard = cumulativeHazard(truth, time) - cumulativeHazard(truth, times[at - 1] ?? 0)
      return Array.from({ length: units + 1 }, (_, alive) => stepsFrom(alive, hazard))
    })
    const found = new Map<number, Path>()
    const counts = distributions.map(() => 0)
    let best = Infinity
    const extend = (
      before: Path,
      type: number,
      key: number,
      cost: number,
      excess: number
    ): void => {
      if (type === counts.length) {
        const miss = Math.max(0, Math.abs(remaining[type][0] - view.curve[at]) - 0.5 * unit)
        const total = cost + 0.5 * (miss / tolerance) ** 2
        if (total > best + 2 * STEP_RANGE || total >= (found.get(key)?.cost ?? Infinity)) return
        best = Math.min(best, total)
        found.set(key, { counts: [...counts], cost: total, before })
        return
      }
      const [from, to] = [remaining[type], remaining[type + 1]]
      for (const step of steps[type][before.counts[type]]) {
        if (excess + step.excess > STEP_RANGE) continue
        counts[type] = before.counts[type] - step.failed
        const own = weights[type][counts[type]]
        for (let row = 0; row < to.length; row++) {
          let sum = 0
          for (let working = 0; working < own.length; working++)
            sum += own[working] * from[working * to.length + row]
          to[row] = sum
        }
        const nextKey = key * (units + 1) + counts[type]
        extend(before, type + 1, nextKey, cost + step.cost, excess + step.excess)
      }
    }
    for (const path of beam) extend(path, 0, 0, path.cost, 0)
    beam = [...found.values()].sort((one, other) => one.cost - other.cost).slice(0, width)
  })

  const byTime: (readonly number[])[] = []
  for (let path = beam[0]; path.before !== undefined; path = path.before)
    byTime.unshift(path.counts)
  return distributions.map((_, type) => byTime.map(counts => counts[type]))
}
