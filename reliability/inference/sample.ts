/** Units at points in log time, condensed so that a sum over them costs little however many they are. */
import { chebyshevPoints, chebyshevWeights } from './chebyshev.ts'

/** Ascending values of log(time / reference time), with the units at each. */
export interface Sample {
  readonly positions: readonly number[]
  readonly weights: readonly number[]
}

/** Makes something once for each width of stretch, and gives the one that suits a spread. */
export function byWidth<Made>(make: (width: number) => Made): (spread: number) => Made {
  const levels = new Map<number, Made>()
  return spread => {
    const width = 2 ** Math.min(1, Math.ceil(Math.log2(spread)))
    const made = levels.get(width) ?? make(width)
    levels.set(width, made)
    return made
  }
}

export function sampleOf(times: Float64Array, counts: Float64Array, reference: number): Sample {
  const positions: number[] = []
  const weights: number[] = []
  times.forEach((time, index) => {
    if (time === 0 || counts[index] === 0) return
    positions.push(logRatio(time, reference))
    weights.push(counts[index])
  })
  return { positions, weights }
}

export function logRatio(time: number, reference: number): number {
  const ratio = time / reference
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(time) - Math.log(reference)
}

export function sumOver(
  { positions, weights }: Sample,
  term: (z: number) => number,
  spread: number,
  age: number
): number {
  let sum = 0
  for (let index = 0; index < positions.length; index++)
    sum += weights[index] * term(age + positions[index] / spread)
  return sum
}

const POINTS = 12

/**
 * Replaces the units in each stretch of `width` by a few points that give the same sum for any
 * polynomial of low degree. Long before the first failure every term is nearly 0, so stretches can
 * be longer there.
 */
export function condense(sample: Sample, width: number, firstFailure: number): Sample {
  const positions: number[] = []
  const weights: number[] = []
  let to = 0
  while (to < sample.positions.length) {
    const from = to
    const start = sample.positions[from]
    const limit = start + Math.max(width, (firstFailure - start) / 3)
    while (to < sample.positions.length && sample.positions[to] <= limit) to++
    const stretch = onFewPoints({
      positions: sample.positions.slice(from, to),
      weights: sample.weights.slice(from, to)
    })
    for (const position of stretch.positions) positions.push(position)
    for (const weight of stretch.weights) weights.push(weight)
  }
  return { positions, weights }
}

function onFewPoints(stretch: Sample): Sample {
  const { positions, weights } = stretch
  const start = positions[0]
  const end = positions[positions.length - 1]
  if (positions.length <= POINTS || end === start) return stretch
  return {
    positions: chebyshevPoints(POINTS, start, end),
    weights: chebyshevWeights(POINTS, start, end, positions, weights)
  }
}
