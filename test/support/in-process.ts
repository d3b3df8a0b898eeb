import { Designer } from '../../protocol/designer.ts'
import { toFixedPoint, toWeights } from '../../protocol/fixed-point.ts'
import { hopPlans } from '../../protocol/planning/plan.ts'
import { jointCounts } from '../../reliability/component.ts'
import { rowCount } from '../../reliability/signature.ts'
import { decryptAll, encryptAll, multiplyAll } from '../../simulations/steps.ts'

export const passThrough = (hop, types, publicKey, inputs) => [
  ...multiplyAll(hop, types, publicKey, inputs)
]

/** A whole run, keeping all that is sent. `streams[k]` is what hop k receives, and the last is the result. */
export function runSteps(plan, { table, manufacturers }) {
  const hops = hopPlans(plan)
  using designer = new Designer(plan, table)
  const keys = hops.map((_, hop) => designer.publicKey(hop))
  const streams = [[...encryptAll(plan, designer)]]
  hops.forEach((hop, index) =>
    streams.push(passThrough(hop, manufacturers[index], keys[index], streams[index]))
  )
  return {
    hops,
    keys,
    streams,
    secret: structuredClone(designer.secretKey()),
    integers: decryptAll(plan, designer, streams.at(-1))
  }
}

/** The paper's sum, row by row in BigInt. */
export function exactSums(shape, { table, manufacturers }) {
  return Array.from({ length: shape.timeCount }, (_, time) => {
    const own = jointCounts(table.inHouse, time)
    const weights = manufacturers.map(types => toWeights(jointCounts(types, time), shape.precision))
    let sum = 0n
    for (let row = 0; row < table.signature.length / own.length; row++) {
      let term = BigInt(
        toFixedPoint(
          Math.min(
            1,
            own.reduce(
              (value, p, index) => value + table.signature[row * own.length + index] * p,
              0
            )
          ),
          shape.precision
        )
      )
      for (
        let hop = weights.length - 1, rest = row;
        hop >= 0;
        rest = Math.floor(rest / weights[hop--].length)
      )
        term *= BigInt(weights[hop][rest % weights[hop].length])
      sum += term
    }
    return sum
  })
}

/** A table and probabilities for a shape, with many that are exactly 0 or 1. */
export function randomInputs(shape, random) {
  const counts = count =>
    Array.from({ length: shape.timeCount }, () => {
      const certain = random() < 0.25 ? Math.floor(random() * (count + 1)) : -1
      const row = Float64Array.from({ length: count + 1 }, (_, index) =>
        certain < 0 ? random() : Number(index === certain)
      )
      const total = row.reduce((sum, value) => sum + value)
      return row.map(value => value / total)
    })
  const own = shape.inHouse ? [2] : []
  const signature = Float64Array.from({ length: rowCount([...shape.counts.flat(), ...own]) }, () =>
    Math.min(1, Math.max(0, 2 * random() - 0.5))
  )
  return {
    table: { signature, inHouse: own.map(counts) },
    manufacturers: shape.counts.map(types => types.map(counts))
  }
}
