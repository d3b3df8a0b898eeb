/** Repair and cold spares for any law of lifetime, by integrals on an even grid. */
import { refusal } from '../diagnostic.ts'
import type { LifeTable } from './life-table.ts'

/** The chance that a position is down at a time. */
export type Down = (time: number) => number
/** Solves for the times up to `horizon`, on a grid of so many steps. */
type Solver = (horizon: number, steps: number) => Down

export const RENEWAL_ERROR = { absolute: 1e-5, relative: 1e-3 }
const FEWEST_STEPS = 256
const USUAL_STEPS = 4096
const MOST_STEPS = 32_768
const MOST_WORK = 2 ** 31
const PROBES = 24

/**
 * Alternating renewal. A cycle of a life and a repair has the distribution G = F − K, where K is
 * the chance that the first repair is under way. The mean number of cycles, M, solves
 * ∫ (1 − G(t − s)) dM(s) = G(t), and the position is down with K(t) + ∫ K(t − s) dM(s).
 */
export function underRepair(life: LifeTable, repair: number): Down {
  const atPoints = Float64Array.from(life.failing)
  const inFirstRepair = (time: number, line = life.lineOf(time)): number => {
    const waited = (time - life.ages[line]) / repair
    return atPoints[line] * Math.exp(-waited) - life.slopeOf(line) * repair * Math.expm1(-waited)
  }
  for (let line = 1; line < atPoints.length; line++)
    atPoints[line] = inFirstRepair(life.ages[line], line - 1)
  const cycleBy = (time: number): number => {
    if (time <= 0) return 0
    const line = life.lineOf(time)
    return life.at(time, line) - inFirstRepair(time, line)
  }
  // With an exponential repair, the integral of K is the mean repair time × G.
  const areaOfK = (time: number): number => repair * cycleBy(time)
  const areaOfG = (time: number): number => life.areaTo(time) - areaOfK(time)

  return refined(life, 1, (horizon, steps) => {
    const step = horizon / steps
    const unfinished = cellMeans(areaOfG, step, steps).map(mean => 1 - mean)
    const cycles = new Float64Array(steps)
    for (let cell = 0; cell < steps; cell++) {
      const earlier = convolved(cycles, unfinished, cell)
      cycles[cell] = (cycleBy((cell + 1) * step) - earlier) / unfinished[0]
    }
    return time => inFirstRepair(time) + integral(cycles, step, areaOfK, time)
  })
}

/** One position and its cold spares are down once the sum of all their lives has passed. */
export function withColdSpares(life: LifeTable, spares: number): Down {
  const areaTo = (time: number): number => life.areaTo(time)
  const atStart = life.at(0)
  return refined(life, spares, (horizon, steps) => {
    const step = horizon / steps
    const means = cellMeans(areaTo, step, steps)
    const single = Float64Array.from({ length: steps + 1 }, (_, point) => life.at(point * step))
    const massesOf = (sums: Float64Array): Float64Array =>
      sums.slice(1).map((sum, cell) => sum - sums[cell])
    let masses = massesOf(single)
    for (let lives = 1; lives < spares; lives++) {
      const before = masses
      const oneMore = (failing: number, point: number): number =>
        atStart ** lives * failing + convolved(before, means, point - 1)
      masses = massesOf(single.map(oneMore))
    }
    return time => atStart ** spares * life.at(time) + integral(masses, step, areaTo, time)
  })
}

const cellMeans = (areaTo: Down, step: number, steps: number): Float64Array =>
  Float64Array.from(
    { length: steps },
    (_, cell) => (areaTo((cell + 1) * step) - areaTo(cell * step)) / step
  )

function convolved(masses: Float64Array, means: Float64Array, last: number): number {
  let sum = 0
  for (let cell = 0; cell <= last; cell++) sum += masses[cell] * means[last - cell]
  return sum
}

/** ∫ f(time − s) dm(s), from the integral of f, with each mass of m spread evenly over its cell. */
function integral(masses: Float64Array, step: number, areaTo: Down, time: number): number {
  let sum = 0
  let outer = areaTo(time)
  for (let cell = 0; cell < masses.length && cell * step < time; cell++) {
    const inner = areaTo(time - (cell + 1) * step)
    sum += (masses[cell] * (outer - inner)) / step
    outer = inner
  }
  return sum
}

/** Early times get a horizon of their own, so that every time has a grid that is fine beside it. */
function refined(life: LifeTable, passes: number, solve: Solver): Down {
  const end = life.ages[life.ages.length - 1]
  const solved = new Map<number, Down>()
  return time => {
    if (time <= 0) return solve(end, 1)(0)
    const horizon = end / 4 ** Math.max(0, Math.floor(Math.log(end / time) / Math.log(4)))
    const down = solved.get(horizon) ?? converged(horizon, passes, solve)
    solved.set(horizon, down)
    return Math.min(1, Math.max(0, down(time)))
  }
}

/** Halves the step until that no longer changes the answer. */
function converged(horizon: number, passes: number, solve: Solver): Down {
  const probes = Array.from({ length: PROBES }, (_, at) => horizon * 4 ** (-at / PROBES))
  let coarse = probes.map(solve(horizon, FEWEST_STEPS))
  for (let steps = 2 * FEWEST_STEPS; ; steps *= 2) {
    const down = solve(horizon, steps)
    const fine = probes.map(down)
    const change = Math.max(...fine.map((value, at) => Math.abs(value - coarse[at])))
    const { absolute, relative } = RENEWAL_ERROR
    const keepsDigits = change <= (relative / 20) * Math.max(...fine) || steps >= USUAL_STEPS
    if (change <= absolute / 10 && keepsDigits) return down
    if (steps >= MOST_STEPS || passes * steps ** 2 > MOST_WORK) {
      if (change <= absolute / 2) return down
      const problem = `with this law, repair or spares cannot be worked out to within ${absolute}`
      const hint =
        'Its failures come too abruptly. Use a smoother law, such as a fit, or earlier times.'
      throw refusal('unusable-service', problem, hint)
    }
    coarse = fine
  }
}
