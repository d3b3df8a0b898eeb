/** The bound steps at each group's mean time, so the beam search can count groups as it counts units. */
import { binomial } from '../../reliability/inference/binomial.ts'
import { beamSearch } from './beam-search.ts'
import { completeTestModel } from './least-squares.ts'
import { CONFIDENCE, type View } from './view.ts'

const WIDTH = 300
const TOLERANCE = 1e-7

/** By type, the middle of the step of the grid in which each group's mean time seems to lie. */
export function meansFromBound(view: View, groupSize: number): number[][] {
  const { times, units, bound } = view
  const groups = units / groupSize
  // A limit depends only on how many groups have passed, so any mean times will do.
  const passed = Array.from({ length: groups + 1 }, (_, group) => group)
  const limits = completeTestModel(passed.slice(1), groupSize).limits?.(passed, CONFIDENCE) ?? []
  const contribution = (count: number, groupsLeft: number): Float64Array => {
    const { working, failing } = limits[groups - groupsLeft]
    return binomial(count, working / failing)
  }
  const left = beamSearch({ ...view, curve: bound, units: groups }, WIDTH, TOLERANCE, contribution)
  return left.map(counts =>
    counts.slice(1).flatMap((count, step) => {
      const middle = (times[step] + times[step + 1]) / 2
      return new Array<number>(counts[step] - count).fill(middle)
    })
  )
}
