import type { Signature } from '../../reliability/signature.ts'
import type { Weibull } from '../example-data/braking-lifetimes.ts'

/**
 * What the curious designer has. To be generous to it, that includes the sample size and each
 * type's true distribution.
 */
export interface View {
  readonly signature: Signature
  readonly times: readonly number[]
  readonly precision: number
  readonly curve: readonly number[]
  /** The lower bound's curve, for the attacks that use it. */
  readonly bound: readonly number[]
  readonly units: number
  readonly distributions: readonly Weibull[]
}

export const CONFIDENCE = 0.9

/** By type and time, how many tested units outlived the time. */
export type Counts = readonly (readonly number[])[]

export const cumulativeHazard = ({ shape, scale }: Weibull, time: number): number =>
  (time / scale) ** shape

/** The likeliest counts for someone who has not seen the curve. */
export function blindGuess({ distributions, times, units }: View): Counts {
  const likeliest = (truth: Weibull, time: number): number => {
    const survival = Math.exp(-cumulativeHazard(truth, time))
    return Math.min(units, Math.floor((units + 1) * survival))
  }
  return distributions.map(truth => times.map(time => likeliest(truth, time)))
}

export function shareRecovered(guess: Counts, truth: Counts): number {
  const guessed = guess.flat()
  return truth.flat().filter((count, index) => count === guessed[index]).length / guessed.length
}
