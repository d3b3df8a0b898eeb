// Simulated life tests of the kinds that strain smoothing.
import { tally } from '../../reliability/inference/life-data.ts'

export const weibull = (random, shape) => (-Math.log(random())) ** (1 / shape)

/** Each gives one unit's life, and when it would be withdrawn. */
export const KINDS = {
  complete: random => [weibull(random, 2), Infinity],
  'infant mortality': random => [weibull(random, 0.4), 2],
  'a weak batch': random => [random() < 0.15 ? random() / 1000 : weibull(random, 6), 1.1],
  'four inspections': random => [Math.ceil(4 * weibull(random, 2)) / 4, 1],
  'twenty inspections': random => [Math.ceil(20 * weibull(random, 2)) / 20, 1],
  'heavy early withdrawal': random => [weibull(random, 1), random() < 0.9 ? 0.05 : 2],
  'random withdrawal': random => [weibull(random, 1.5), 2 * random()],
  'a few late failures': random => [weibull(random, 20), 0.9],
  'a young fleet': random => [1.5 * weibull(random, 3), random()],
  'no failure': random => [Infinity, random() ** 3]
}

export const drawTest = (units, draw) =>
  tally(
    Array.from({ length: units }, draw).map(([life, end]) => ({
      time: Math.min(life, end),
      failed: life <= end,
      quantity: 1
    }))
  )
