/** Any law of lifetime as straight lines, which can be integrated exactly. */
import { countAtMost } from '../component.ts'

/** The chance of having failed by each of the ascending ages. */
export type Failing = (ages: readonly number[]) => number[]

const FIRST_AGE = 1e-12
const FIRST_RATIO = 1.05
const PIECES = 8
const MOST_ROUNDS = 12
const MOST_POINTS = 400_000
/** How far a line may stray from the law. It is less where few have failed, to keep their digits. */
const toleranceAt = (failing: number): number => 1e-7 * Math.sqrt(failing) + 1e-16

interface Point {
  readonly age: number
  readonly failing: number
}

export class LifeTable {
  readonly ages: Float64Array
  readonly failing: Float64Array
  readonly #areas: Float64Array

  constructor(law: Failing, end: number) {
    const points = pointsOf(law, end)
    this.ages = Float64Array.from(points, ({ age }) => age)
    this.failing = Float64Array.from(points, ({ failing }) => failing)
    this.#areas = new Float64Array(points.length)
    for (let line = 1; line < points.length; line++)
      this.#areas[line] = this.#areaIn(line - 1, this.ages[line])
  }

  /** The line that an age lies on, by the point at which it starts. */
  lineOf(age: number): number {
    return Math.max(0, Math.min(countAtMost(this.ages, age), this.ages.length - 1) - 1)
  }

  slopeOf(line: number): number {
    const { ages, failing } = this
    return (failing[line + 1] - failing[line]) / (ages[line + 1] - ages[line])
  }

  at(age: number, line = this.lineOf(age)): number {
    return this.failing[line] + this.slopeOf(line) * (age - this.ages[line])
  }

  /** The integral from 0. */
  areaTo(age: number): number {
    return age <= 0 ? 0 : this.#areaIn(this.lineOf(age), age)
  }

  #areaIn(line: number, age: number): number {
    const mean = (this.failing[line] + this.at(age, line)) / 2
    return this.#areas[line] + mean * (age - this.ages[line])
  }
}

/** Asks the law for many ages at once, as an inferred one is slow to start. */
function pointsOf(law: Failing, end: number): Point[] {
  const pointsAt = (ages: readonly number[]): Point[] =>
    law(ages).map((failing, index) => ({ age: ages[index], failing }))
  const steps = Math.ceil(-Math.log(FIRST_AGE) / Math.log(FIRST_RATIO))
  const ladder = Array.from({ length: steps + 1 }, (_, step) => end * FIRST_RATIO ** (step - steps))
  const points = pointsAt([0, ...ladder])
  let doubtful = points.slice(2).map((to, index) => [points[index + 1], to])
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (doubtful.length === 0 || points.length + PIECES * doubtful.length > MOST_POINTS) break
    const inner = pointsAt(doubtful.flatMap(([from, to]) => agesBetween(from.age, to.age)))
    doubtful = doubtful.flatMap(([from, to], index) => {
      const added = inner.slice(index * (PIECES - 1), (index + 1) * (PIECES - 1))
      const all = [from, ...added, to]
      const bends = added.map(
        (point, at) => (all[at].failing + all[at + 2].failing) / 2 - point.failing
      )
      // A bend over two pieces is four times the gap within one.
      const gap = Math.max(...bends.map(Math.abs)) / 4
      if (gap * PIECES ** 2 > toleranceAt(to.failing)) points.push(...added)
      return gap > toleranceAt(to.failing) ? all.slice(1).map((next, at) => [all[at], next]) : []
    })
  }
  return points.sort((one, other) => one.age - other.age)
}

const agesBetween = (from: number, to: number): number[] =>
  Array.from({ length: PIECES - 1 }, (_, piece) => from + ((to - from) * (piece + 1)) / PIECES)
