// Simulated life tests of the kinds that strain smoothing.
import { tally } from '../../reliability/inference/life-data.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { InputError } from '../../reliability/input-error.ts'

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

/** Found at the first of the inspections, `step` apart, that follows the failure. */
const inspected = (life, step, entry, end) => {
  const found = Math.ceil(life / step)
  if (found * step > end) return { life, entry, time: end, failed: false }
  return { life, entry, time: found * step, lastWorking: (found - 1) * step, failed: true }
}
const watched = (life, entry, end) => ({
  life,
  entry,
  time: Math.min(life, end),
  failed: life <= end
})
const quarters = (random, most) => Math.floor(random() * (most + 1)) / 4

/** Each gives a Weibull shape, and what is recorded of a unit with a given life. */
export const FIELD_KINDS = {
  'a common schedule': [2, life => inspected(life, 0.25, 0, 1.5)],
  'inspected infant mortality': [0.5, life => inspected(life, 0.5, 0, 2)],
  'units added and withdrawn at inspections': [
    1.5,
    (life, random) => {
      const entry = random() < 0.5 ? 0 : quarters(random, 3)
      return inspected(life, 0.25, entry, entry + 0.25 + quarters(random, 4))
    }
  ],
  'half entering late': [
    1,
    (life, random) => {
      const entry = random() < 0.5 ? 0 : random()
      return watched(life, entry, entry + 1.5 * random())
    }
  ],
  'a few from new, and many later': [
    0.7,
    (life, random) => watched(life, random() < 0.1 ? 0 : 0.5, 2)
  ],
  'staggered entry': [
    2,
    (life, random) => {
      const entry = 0.8 * random()
      return watched(life, entry, entry + 0.8)
    }
  ]
}

/** A unit that failed before it would have entered is never seen. */
export function drawFieldTest(units, kind, random) {
  const [shape, record] = FIELD_KINDS[kind]
  const seen = []
  while (seen.length < units) {
    const unit = record(weibull(random, shape), random)
    if (unit.life > unit.entry) seen.push({ ...unit, quantity: 1 })
  }
  return seen
}

/** Those of so many tests, of each size in turn, that smoothing in fives does not refuse. */
export function* usableFieldTests(kind, trials, sizes, random) {
  for (let trial = 0; trial < trials; trial++) {
    const data = tally(drawFieldTest(sizes[trial % sizes.length], kind, random))
    try {
      summarise(data, 5)
    } catch (error) {
      if (error instanceof InputError) continue
      throw error
    }
    yield data
  }
}
