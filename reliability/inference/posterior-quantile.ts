/**
 * A fit's upper confidence limit of failure: a posterior quantile of F(t).
 *
 * Under the estimate's own prior that quantile covers too seldom in small tests. So it is taken under
 * two priors, each exact for one kind of test, and the higher is the limit:
 * - flat in location and log spread, for a test that runs to a set number of failures, or to the last;
 * - flat in the cumulative hazard, for one that stops at a set time. For an exponential this gives
 *   the chi-squared limit with 2d + 2 degrees of freedom.
 */
import { type Chances, chancesOfHazard } from '../law.ts'
import type { Likelihood } from './likelihood.ts'
import { crossing, crossingAnywhere, type Point } from './maximise.ts'
import { integralOf, type Panel } from './quadrature.ts'
import { logRatio } from './sample.ts'

export type Limits = (times: readonly number[], confidence: number) => Chances[]

/** The posterior of the age at one spread. */
export interface Slice {
  readonly spread: number
  readonly weight: number
  readonly logSurvival: (z: number) => number
  /** The prior that the panels include. */
  readonly logPrior: (age: number) => number
  readonly panels: readonly Panel[]
}

/** The posterior probability that Z at a position is below each slice's own value. */
type Belief = (position: number, values: readonly number[]) => number

/** Another prior's density over that of the estimate's. */
type Reweighting = (slice: Slice, age: number) => number

const toFlatHazard: Reweighting = ({ logSurvival }, age) => Math.sqrt(-logSurvival(age))
/** A step in age is a step of `spread` times as much in location. */
const toFlatLocation: Reweighting = ({ spread, logPrior }, age) => spread * Math.exp(-logPrior(age))

function beliefOf(slices: readonly Slice[], reweigh: Reweighting): Belief {
  const integrals = slices.map(slice =>
    integralOf(slice.panels, age => slice.weight * reweigh(slice, age))
  )
  const total = integrals.reduce((sum, integral) => sum + integral(Infinity), 0)
  return (position, values) => {
    let sum = 0
    for (let index = 0; index < slices.length; index++)
      sum += integrals[index](values[index] - position / slices[index].spread)
    return sum / total
  }
}

export function posteriorLimits(all: readonly Slice[], likelihood: Likelihood): Limits {
  const { family, firstFailure, tested, reference } = likelihood
  const slices = all.filter(slice => slice.panels.length > 0)
  const beliefs = [beliefOf(slices, toFlatHazard)]
  // With no failure, a prior that is flat in location has no posterior. With none by the reference
  // time, nothing but that prior would place the failures in their intervals.
  const hasFailure = firstFailure <= 0
  if (hasFailure) beliefs.push(beliefOf(slices, toFlatLocation))
  return (times, confidence) => {
    const curve = new LimitCurve(slices, (position, values) => {
      const least = Math.min(...beliefs.map(belief => belief(position, values)))
      return confidence - least
    })
    // A test with no failure shows no shape, so early times get no better than a success run's limit.
    const showsShape = hasFailure || family.fixedSpread !== undefined
    const leastHazard = showsShape ? 0 : -Math.log1p(-confidence) / tested
    const hazardAt = (time: number): number =>
      Math.max(leastHazard, Math.exp(curve.levelAt(logRatio(time, reference))))
    return times.map(time => chancesOfHazard(time > 0 ? hazardAt(time) : 0))
  }
}

/** A point of the limit's curve. A level is the logarithm of a cumulative hazard. */
interface Knot {
  readonly level: number
  readonly position: number
  /** For each slice, the value of Z that has this level. */
  readonly values: readonly number[]
}

interface Stretch {
  readonly from: Knot
  readonly to: Knot
  readonly isStraight: boolean
  halves?: readonly [Stretch, Stretch]
}

/** Beyond these, failure or survival is below 1e-300. */
const LEVELS = [-691, Math.log(691)] as const
/** How far a stretch's middle may be from its chord, in level, for its halves to count as straight. */
const BEND = 1e-4
const SOLVED_WITHIN = 1e-9

/**
 * The position at which the limit reaches a level is quicker to find than the reverse, so levels are
 * halved until the curve between them is straight. The knots do not depend on the times asked for,
 * and each lies between its neighbours, so the limit never falls.
 */
class LimitCurve {
  readonly #slices: readonly Slice[]
  /** By how much the confidence is missed. It rises with the position. */
  readonly #shortfall: Belief
  readonly #whole: Stretch

  constructor(slices: readonly Slice[], shortfall: Belief) {
    this.#slices = slices
    this.#shortfall = shortfall
    const [from, to] = LEVELS.map(level => this.#knotAt(level))
    this.#whole = { from, to, isStraight: false }
  }

  levelAt(position: number): number {
    let stretch = this.#whole
    if (position <= stretch.from.position) return stretch.from.level
    if (position >= stretch.to.position) return Infinity
    while (!stretch.isStraight) {
      stretch.halves ??= this.#halve(stretch)
      const [earlier, later] = stretch.halves
      stretch = position < later.from.position ? earlier : later
    }
    return onChord(stretch, position)
  }

  #halve(stretch: Stretch): [Stretch, Stretch] {
    const { from, to } = stretch
    const [low, high] = [Math.asinh(from.level), Math.asinh(to.level)]
    const middle = this.#knotAt(Math.sinh((low + high) / 2), stretch)
    const bend = Math.abs(onChord(stretch, middle.position) - middle.level)
    // The middle of a long stretch can be on the chord by chance.
    const isStraight = (bend < BEND && high - low < 0.2) || to.level - from.level < BEND
    return [
      { from, to: middle, isStraight },
      { from: middle, to, isStraight }
    ]
  }

  #knotAt(level: number, between?: Stretch): Knot {
    const values: number[] = []
    for (const [index, { logSurvival }] of this.#slices.entries()) {
      // Only the gamma's Z changes with the spread.
      const isKnown = index > 0 && logSurvival === this.#slices[index - 1].logSurvival
      const excess = (z: number): number => Math.log(Math.abs(logSurvival(z))) - level
      const atKnot = (knot: Knot): Point => ({ at: knot.values[index], value: knot.level - level })
      values.push(isKnown ? values[index - 1] : solve(excess, atKnot, between))
    }
    const shortfall = (position: number): number => this.#shortfall(position, values)
    const atKnot = ({ position }: Knot): Point => ({ at: position, value: shortfall(position) })
    return { level, position: solve(shortfall, atKnot, between), values }
  }
}

function solve(f: (x: number) => number, atKnot: (knot: Knot) => Point, between?: Stretch): number {
  if (between === undefined) return crossingAnywhere(f, SOLVED_WITHIN)
  return crossing(f, atKnot(between.from), atKnot(between.to), SOLVED_WITHIN)
}

function onChord({ from, to }: Stretch, position: number): number {
  const share = (position - from.position) / (to.position - from.position)
  return Math.min(to.level, from.level + share * (to.level - from.level))
}
