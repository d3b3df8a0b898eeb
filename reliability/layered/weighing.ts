/**
 * Which weights a manufacturer gives in layers. A type with several services has an axis for each,
 * and those are weighed together, as they share what one test leaves unknown.
 */
import { jointCounts, MOST_JOINT_ROWS, type SurvivorCounts } from '../component.ts'
import { rowCount } from '../signature.ts'

/** The parts of an independent type are weighed so many at a time, whatever their number. */
export const MOST_INDEPENDENT = 4

export interface WeighedAxis {
  readonly name: string
  readonly count: number
  readonly independent?: true
}

/** For how many parts the chances are given that 0, 1, … of them work. */
export const weighedCount = ({ count, independent }: Omit<WeighedAxis, 'name'>): number =>
  independent ? Math.min(count, MOST_INDEPENDENT) : count

/** The places of the axes, in the groups that are weighed together. */
export function weighingsOf(axes: readonly WeighedAxis[]): number[][] {
  const byType = Map.groupBy(axes.keys(), at => axes[at].name)
  return [...byType.values()].flatMap(places => {
    const rows = rowCount(places.map(at => axes[at].count))
    const isJoint = rows <= MOST_JOINT_ROWS && !places.some(at => axes[at].independent)
    return isJoint ? [places] : places.map(at => [at])
  })
}

/** For each weighing, how many weights are sent. They sum to 1, so the last is left out. */
export const weightCounts = (axes: readonly WeighedAxis[]): number[] =>
  weighingsOf(axes).map(places => rowCount(places.map(at => weighedCount(axes[at]))) - 1)

/** For each weighing, from the counts of each axis. */
export const weightsOf = (
  axes: readonly WeighedAxis[],
  survivors: readonly SurvivorCounts[]
): SurvivorCounts[] =>
  weighingsOf(axes).map(places => {
    const ofAxes = places.map(at => survivors[at])
    return ofAxes[0].map((_, column) => jointCounts(ofAxes, column))
  })
