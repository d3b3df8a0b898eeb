// The made-up truth behind the braking example's data.
import { type Random, seededRandom } from '../seeded-random.ts'

export interface Weibull {
  readonly shape: number
  readonly scale: number
}

/** In years, chosen so that the system's curve falls from about 1 to about 0 in five. */
export const BRAKING_DISTRIBUTIONS: Readonly<Record<string, Weibull>> = {
  C: { shape: 2.2, scale: 3.2 },
  H: { shape: 1.6, scale: 2.6 },
  M: { shape: 1.9, scale: 3.8 },
  P: { shape: 2.6, scale: 2.9 }
}

const EXAMPLE_SEED = 1
const EXAMPLE_UNITS = 100

export function sampleWeibull({ shape, scale }: Weibull, random: Random): number {
  return scale * (-Math.log(random())) ** (1 / shape)
}

/** A life test of `units` components of each type, run until all have failed. */
export function simulateBrakingTests(units: number, random: Random): Map<string, number[]> {
  return new Map(
    Object.entries(BRAKING_DISTRIBUTIONS).map(([type, truth]) => [
      type,
      Array.from({ length: units }, () => sampleWeibull(truth, random))
    ])
  )
}

/** The text of the bundled data files, by file name. */
export function brakingExampleFiles(): Map<string, string> {
  const tests = simulateBrakingTests(EXAMPLE_UNITS, seededRandom(EXAMPLE_SEED))
  return new Map(
    [...tests].map(([type, lifetimes]) => [
      `${type}.csv`,
      `years\n${lifetimes.map(lifetime => lifetime.toFixed(4)).join('\n')}\n`
    ])
  )
}
