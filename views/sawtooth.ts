/** The outline of a curve that drops at tests. Teeth too narrow to draw apart become a band. */

export interface Point {
  readonly time: number
  readonly value: number
}

/** The two edges are the same line, except along a band. */
export interface Outline {
  readonly upper: readonly Point[]
  readonly lower: readonly Point[]
  readonly hasBand: boolean
}

type Tooth = Point[]

const lastOf = (points: readonly Point[]): Point => points[points.length - 1]
const widthOf = (teeth: readonly Tooth[]): number =>
  lastOf(teeth[teeth.length - 1]).time - teeth[0][0].time

/** No value is computed just after a test, so the rise that follows is carried back to `time`. */
function footAt(time: number, first: Point, second: Point | undefined): Point {
  const slope = second ? (second.value - first.value) / (second.time - first.time) : 0
  const rise = Math.max(0, slope) * (first.time - time)
  return { time, value: Math.max(0, first.value - rise) }
}

/** Each tooth starts straight below the peak of the one before, so that a drop is upright. */
function teethOf(points: readonly Point[], noise: number): Tooth[] {
  const teeth: Tooth[] = [points.slice(0, 1)]
  let wasFalling = false
  for (const [index, point] of points.slice(1).entries()) {
    const before = points[index]
    const isFalling = point.value < before.value - noise
    if (isFalling && !wasFalling) teeth.push([footAt(before.time, point, points.at(index + 2))])
    teeth[teeth.length - 1].push(point)
    wasFalling = isFalling
  }
  return teeth
}

/** Narrow teeth are gathered until they are wide enough together. */
function gathered(teeth: readonly Tooth[], narrowest: number): Tooth[][] {
  const groups: Tooth[][] = []
  for (const tooth of teeth) {
    const last = groups.at(-1)
    const joinsLast = last !== undefined && Math.max(widthOf(last), widthOf([tooth])) < narrowest
    if (joinsLast) last.push(tooth)
    else groups.push([tooth])
  }
  return groups
}

function edgeOf(group: readonly Tooth[], extreme: (one: number, other: number) => number): Point[] {
  const points = group.flat()
  if (group.length === 1) return points
  const value = points.reduce((found, point) => extreme(found, point.value), points[0].value)
  return [points[0], lastOf(points)].map(({ time }) => ({ time, value }))
}

/** A fall within `noise` is no drop. `narrowest` is the span of time that a tooth needs. */
export function sawtoothOf(points: readonly Point[], noise: number, narrowest: number): Outline {
  const groups = gathered(teethOf(points, noise), narrowest)
  return {
    upper: groups.flatMap(group => edgeOf(group, Math.max)),
    lower: groups.flatMap(group => edgeOf(group, Math.min)),
    hasBand: groups.some(group => group.length > 1)
  }
}
