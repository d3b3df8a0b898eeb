import { rowCount } from '../../reliability/signature.ts'
import { predict } from './cost.ts'
import type { Plan } from './plan.ts'
import { planRun } from './planner.ts'

/** Less than this saving is not worth asking manufacturers to list new neighbours. */
const WORTHWHILE = 0.75

/**
 * A much cheaper order of the manufacturers, as positions in the given one, if one of the likely
 * orders is.
 */
export function cheaperOrder(plan: Plan): { order: number[]; plan: Plan } | undefined {
  const { shape } = plan
  const size = (hop: number): number => rowCount(shape.counts[hop])
  const largestFirst = [...shape.counts.keys()].sort((one, other) => size(other) - size(one))
  const without = (hop: number): number[] => largestFirst.filter(other => other !== hop)
  const likely = [
    largestFirst.toReversed(),
    ...largestFirst.flatMap(hop => [
      [hop, ...without(hop)],
      [...without(hop), hop]
    ]),
    largestFirst
  ]
  let best: { order: number[]; plan: Plan } | undefined
  let toBeat = WORTHWHILE * predict(plan).cost
  const bySizes = new Map(likely.map(order => [order.map(size).join(), order]))
  for (const order of bySizes.values()) {
    let other: Plan
    try {
      other = planRun({ ...shape, counts: order.map(hop => shape.counts[hop]) })
    } catch {
      continue // This order is past a limit.
    }
    const { cost } = predict(other)
    if (cost >= toBeat) continue
    best = { order, plan: other }
    toBeat = cost
  }
  return best
}
